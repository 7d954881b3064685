import { TextDocument } from 'langium';
import { expect, test } from 'vitest';
import { formatText } from '../../grammar/syntax/layout.ts';
import { standaloneParser } from '../../grammar/syntax/module.ts';
import { complete } from '../../language-server/features/completion.ts';
import { definition } from '../../language-server/features/definition.ts';
import { hover } from '../../language-server/features/hover.ts';
import { rename } from '../../language-server/features/rename.ts';
import { analyse, folderWith } from './support.ts';

const PLATE = `let pin = circle((2, 2), 1)
let tip = (8, 0)
patch plate = region { outline: [(0, 0), tip, (8, 4), (0, 4)], holes: [pin] }
patch far = rectangle { from: (20, 0), to: (23, 1) }
`;

function offered(marked: string, file?: string) {
  const { analysis, position } = analyse(marked, { file });
  return complete(analysis, position).map(({ label }) => label);
}

function hovered(marked: string) {
  const { analysis, position } = analyse(marked);
  return (hover(analysis, position)!.contents as { value: string }).value;
}

test('completion knows the names of a region, and the items of an outline', () => {
  expect(offered(`${PLATE}boundary b on plate.‸`)).toEqual(['tip', 'pin', 'outline', 'holes']);
  expect(offered(`${PLATE}boundary b on ‸`)).toEqual(expect.arrayContaining(['plate.pin', 'far.u0']));
  expect(offered(`${PLATE}boundary b on ‸`)).not.toContain('plate.u0');
  const solid = 'patch p = region { outline: circle((0, 0), 1), extrude: 1 }\n';
  expect(offered(`${solid}boundary b on p.outline.‸`)).toEqual(['w0', 'w1']);
  expect(offered('patch p = region { outline: [(0, 0), ‸] }')[0]).toBe('fillet');
});

test('completion knows drawings and their layers', () => {
  const circle = (layer: string) => `0\nCIRCLE\n8\n${layer}\n10\n0\n20\n0\n40\n${layer.length}\n`;
  const dxf = `0\nSECTION\n2\nENTITIES\n${circle('edge')}${circle('in')}0\nENDSEC\n0\nEOF\n`;
  const model = folderWith({ 'a.dxf': dxf, 'b.svg': '', 'c.csv': '' })('model.iga');
  expect(offered('patch p = drawing { file: "‸" }', model)).toEqual(['a.dxf', 'b.svg']);
  expect(offered('patch p = drawing { file: "a.dxf", layers: ["‸"] }', model)).toEqual(['edge', 'in']);
  expect(offered('patch p = drawing { file: "a.dxf" }\nboundary b on p.‸', model)).toContain('edge');
});

test('hovers speak of the region, and of the right patch after it', () => {
  expect(hovered(PLATE.replace('plate', 'pl‸ate'))).toContain('A region. Its area is 28.8584.');
  expect(hovered(`${PLATE}boundary b on plate.p‸in`)).toMatch(/let pin = circle.*length is 6\.28319/s);
  expect(hovered(`${PLATE}boundary b on plate.t‸ip`)).toContain('(8, 0)');
  expect(hovered(`${PLATE}boundary b‸ on plate.outline`)).toContain('On `plate`. Its length is 24.');
  expect(hovered(PLATE.replace('far', 'f‸ar'))).toContain('Its area is 3.');
  expect(hovered(`${PLATE}boundary b on far.u‸1`)).toContain('From (23, 0) to (23, 1)');
});

test('the name in `P.NAME` is that of its let', () => {
  const { analysis, position } = analyse(`${PLATE}boundary b on plate.p‸in`);
  expect(definition(analysis, position)[0].targetRange.start.line).toBe(0);
  const [edits] = Object.values(rename(analysis, position, 'bore')!.changes!);
  const { document } = analysis;
  expect(TextDocument.applyEdits(document, edits)).toBe(document.getText().replaceAll('pin', 'bore'));
  expect(() => rename(analysis, position, 'holes')).toThrow(/in use/);
});

test('a long outline gets a line for each item', () => {
  const format = (text: string) => formatText(standaloneParser().parseModel(text));
  const items = [0, 1, 2, 3, 4].map((n) => `fillet((${n}00, ${n * n}), 5)`);
  const formatted = format(`patch p = region { outline: [${items.join(',')}], holes: [pin] }`);
  expect(formatted).toBe(
    `patch p = region {\n  outline: [\n    ${items.join(',\n    ')}\n  ],\n  holes: [pin]\n}\n`,
  );
  expect(format(formatted)).toBe(formatted);
  expect(format(PLATE)).toBe(PLATE);
});
