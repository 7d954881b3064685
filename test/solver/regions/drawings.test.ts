import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { geometryFileOf } from '../../../grammar/lowering/export.ts';
import { ignore } from '../../../solver/diagnostics/diagnostic.ts';
import { writableFormatOf } from '../../../solver/formats/write-geometry.ts';
import { partMeasure } from '../../../solver/geometry/parts.ts';
import { checkText, modelOf, outputsOf } from '../../support/models.ts';

const { PI } = Math;
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-drawings-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

let files = 0;
function shapeOf(contents: string | Uint8Array, settings = '') {
  const file = path.join(folder, `${files++}`);
  fs.writeFileSync(file, contents);
  return `patch part = drawing { file: "${file}" ${settings} }`;
}

function read(contents: string | Uint8Array, settings = '') {
  const { geometry, diagnostics } = checkText(shapeOf(contents, settings));
  const found = diagnostics.filter(({ code }) => code !== 'geometry-only');
  return { area: geometry?.measure, centre: geometry?.centre, codes: found.map(({ code }) => code), found };
}

/** Groups are written as `code value`, with commas between. */
const groupsOf = (text: string) => text.split(',').map((group) => group.trim().split(/ (.*)/).slice(0, 2));
const section = (name: string, body: string) => `0 SECTION, 2 ${name}, ${body}, 0 ENDSEC`;
const whole = (entities: string, before?: string) =>
  [before, section('ENTITIES', entities), '0 EOF'].filter(Boolean).join();
const dxf = (entities: string, before?: string) => groupsOf(whole(entities, before)).flat().join('\r\n');

function binaryDxf(entities: string, codeBytes: 1 | 2) {
  const parts = groupsOf(whole(entities)).flatMap(([text, value]) => {
    const code = Number(text);
    const head = codeBytes === 1 ? Buffer.of(code) : Buffer.from(Uint16Array.of(code).buffer);
    if (code < 10) return [head, Buffer.from(`${value}\0`)];
    const numbers =
      code >= 90 && code < 100 ? Int32Array : code >= 60 && code < 80 ? Int16Array : Float64Array;
    return [head, Buffer.from(numbers.of(Number(value)).buffer)];
  });
  return Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0', 'latin1'), ...parts]);
}

const line = (x1, y1, x2, y2, more = '8 0') => `0 LINE, ${more}, 10 ${x1}, 20 ${y1}, 11 ${x2}, 21 ${y2}`;
const circle = (x, y, r, more = '8 0') => `0 CIRCLE, ${more}, 10 ${x}, 20 ${y}, 40 ${r}`;
const SQUARE = '0 LWPOLYLINE, 90 4, 70 1, 10 0, 20 0, 10 10, 20 0, 10 10, 20 10, 10 0, 20 10';
const sides = (gap: number) =>
  [line(0, 0, 10, 0), line(10, 10, 10, gap), line(10, 10, 0, 10), line(0, 0, 0, 10)].join();
const svg = (body: string) =>
  `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20">${body}</svg>`;
const RECT = '<rect width="10" height="10"/>';
const dot = (x: number, more = '') => `<circle cx="${x}" cy="5" r="1" ${more}/>`;

const PLATE = `0 LWPOLYLINE, 90 4, 70 1, 10 0, 20 0, 10 10, 20 0, 42 1, 10 10, 20 4, 10 0, 20 4, ${circle(2, 2, 1)}`;
const BOLTS = dxf(
  `${SQUARE}, 0 INSERT, 2 BOLT, 10 8, 20 2, 41 0.5, 42 1, 50 90, 70 2, 71 3, 44 5, 45 3`,
  section('BLOCKS', `0 BLOCK, 2 bolt, 10 50, 20 50, ${circle(50, 50, 1)}, 0 ENDBLK`),
);
const TRUSS = svg(
  '<g transform="rotate(30) scale(2,-1)"><path d="M0 0h10v10H0z m2 2 h2 a1 2 0 0 1 -2 0"/></g>',
);

describe('a drawing has the area of', () => {
  const weight = Math.SQRT1_2;
  test.each([
    ['a polyline with a bulge', dxf(PLATE), 40 + PI],
    ['a binary file', binaryDxf(PLATE, 2), 40 + PI],
    ['a binary file of R12', binaryDxf(PLATE, 1), 40 + PI],
    [
      'an old polyline',
      dxf('0 POLYLINE, 70 1, 0 VERTEX, 10 0, 20 0, 42 -1, 0 VERTEX, 10 2, 20 0, 0 SEQEND'),
      PI / 2,
    ],
    ['an arc through 0 degrees', dxf(`0 ARC, 10 0, 20 0, 40 1, 50 270, 51 90, ${line(0, 1, 0, -1)}`), PI / 2],
    [
      'a mirrored arc',
      dxf(`0 ARC, 10 -1, 20 0, 40 1, 230 -1, 50 90, 51 180, ${line(1, 1, 1, 0)}, ${line(1, 0, 2, 0)}`),
      PI / 4,
    ],
    [
      'a mirrored ellipse',
      dxf(
        `0 ELLIPSE, 10 0, 20 0, 11 2, 21 0, 230 -1, 40 0.5, 41 0, 42 ${PI / 2}, ${line(0, -1, 0, 0)}, ${line(0, 0, 2, 0)}`,
      ),
      PI / 2,
    ],
    [
      'a rational spline',
      dxf(
        `0 SPLINE, 71 2, 40 3, 40 3, 40 3, 40 5, 40 5, 40 5, 41 2, 41 ${4 * weight}, 41 8, 10 1, 20 0, 10 1, 20 1, 10 0, 20 1, ${line(0, 1, 0, 0)}, ${line(0, 0, 1, 0)}`,
      ),
      PI / 4,
    ],
    ['an array of blocks, turned and stretched', BOLTS, 100 - 3 * PI],
    [
      'what is drawn twice',
      dxf(`${sides(0)}, ${line(10, 0, 0, 0)}, ${circle(5, 5, 1)}, ${circle(5, 5, 1)}`),
      100 - PI,
    ],
    [
      'what is neither annotation, broken, frozen nor on paper',
      dxf(
        `${SQUARE}, 0 MTEXT, 1 note, 0 DIMENSION, ${circle(5, 5, 1, '6 CENTER')}, ${circle(5, 5, 2, '8 old')}, ${circle(5, 5, 3, '67 1')}`,
        section('TABLES', '0 LAYER, 2 OLD, 70 1'),
      ),
      100,
    ],
    ['a path, transformed', TRUSS, 2 * (100 - PI)],
    [
      'basic shapes',
      svg(
        '<rect width="10" height="10" rx="1"/><ellipse cx="3" cy="3" rx="2" ry="1"/><polygon points="6,6 8,6 8,8"/>',
      ),
      94 - PI,
    ],
    ['a parabola, filled but not closed', svg('<path d="M-1 0Q0 2 1 0"/>'), 4 / 3],
    ['cubics', svg('<path d="M0 0C0 1 1 1 1 0S0-1 0 0"/>'), 1.2],
    [
      'a reference',
      svg(
        `${RECT}<defs><circle id="c" r="1"/></defs><use href="#c" x="3" y="3"/><use xlink:href="#c" transform="translate(7 7)"/>`,
      ),
      100 - 2 * PI,
    ],
    [
      'what is neither hidden nor dashed',
      svg(
        `<style>.axis { stroke: red; stroke-dasharray: 1 1 }</style>${RECT}<circle class="axis" r="3"/><g style="display:none"><circle r="1"/></g>`,
      ),
      100,
    ],
    ['what stands on a white page', svg(`<path d="M0 0H20V20H0z" fill="#FFF"/>${RECT}`), 100],
    [
      'a radius from a style',
      svg(`<style>circle { r: 2px }</style>${RECT}<circle cx="5" cy="5" r="1"/>`),
      100 - 4 * PI,
    ],
    [
      'the first branch of a switch',
      svg(`${RECT}<switch><g requiredExtensions="x"/>${dot(3)}${dot(7)}</switch>`),
      100 - PI,
    ],
    [
      'what is painted',
      svg(`${RECT}<g opacity="0">${dot(2)}</g>${dot(5, 'fill="none"')}${dot(8, 'fill-opacity="0"')}`),
      100,
    ],
    ['dashes without gaps', svg(`${RECT}${dot(5, 'stroke="red" stroke-dasharray="1,0"')}`), 100 - PI],
  ])('%s', (_, contents, area) => {
    const found = read(contents);
    expect(found.codes).toEqual([]);
    expect(found.area).toBeCloseTo(area, 9);
  });
});

test('an SVG has y negated, and `scale` comes before `inside` and `move`', () => {
  const { area, centre } = read(
    svg(`${RECT}<rect x="20" width="1" height="1"/>`),
    'scale: 2, inside: (41, -1), move: (0, 5)',
  );
  expect([area, ...centre!]).toEqual([4, 41, 4].map((value) => expect.closeTo(value, 12)));
});

test('layers choose curves, and name them', async () => {
  const contents = dxf(`${SQUARE}, ${circle(3, 3, 1, '8 Pins')}, ${circle(7, 7, 1, '8 marks')}`);
  const shape = shapeOf(contents, 'layers: ["0", "pins"]');
  const outputs = await outputsOf(`${shape}
    material elastic { E: 1, nu: 0 }
    mesh { degree: 2 }
    boundary pins on part.Pins
    output area = integral(1)
    output rim = integral(1, pins)`);
  expect(outputs).toEqual({ area: expect.closeTo(100 - PI, 6), rim: expect.closeTo(2 * PI, 6) });
  expect(read(contents, 'layers: ["cut"]').found).toMatchObject([
    { code: 'drawing-layer', message: expect.stringContaining('"marks"') },
  ]);
});

describe('a layer', () => {
  function lengthOn(name: string, contents: string, settings = '') {
    const { geometry, boundaries, diagnostics } = checkText(
      `${shapeOf(contents, settings)}\nboundary b on part.${name}`,
    );
    const length = boundaries?.[0].reduce((sum, part) => sum + partMeasure(geometry!, part), 0);
    return { length, faults: diagnostics.filter(({ severity }) => severity !== 'info') };
  }
  const drilled = (...layers: string[]) =>
    dxf([SQUARE, ...layers.map((layer, k) => circle(3 + 4 * k, 5, 1, `8 ${layer}`))].join());
  const inkscape = (label: string, body: string) =>
    `<g inkscape:groupmode="layer" inkscape:label="${label}">${body}</g>`;

  test.each([
    [
      'a circle drawn twice',
      'load',
      dxf(`${SQUARE}, ${circle(5, 5, 1, '8 bore')}, ${circle(5, 5, 1, '8 load')}`),
      2 * PI,
    ],
    ['a line drawn twice', 'load', dxf(`${sides(0)}, ${line(0, 10, 10, 10, '8 load')}`), 10],
    [
      'a stretch of a line',
      'load',
      dxf(`${sides(0)}, ${line(0, 0, 4, 0, '8 load')}, ${line(4, 0, 10, 0, '8 held')}`),
      4,
    ],
    [
      'a stretch of a circle',
      'load',
      dxf(`${circle(0, 0, 1)}, 0 ARC, 8 load, 10 0, 20 0, 40 1, 50 30, 51 150`),
      (2 * PI) / 3,
    ],
    ['every spelling', 'Bore', drilled('bore', 'BORE'), 4 * PI],
    ['a label with a space', 'bolt_holes', drilled('bolt holes'), 2 * PI],
    ['a label that is a number', 'b0', drilled(), 40],
    ['a label that is taken', 'holes_', drilled('holes', 'pins'), 2 * PI],
  ])('has %s', (_, name, contents, length) => {
    expect(lengthOn(name, contents)).toEqual({ length: expect.closeTo(length, 6), faults: [] });
  });

  test('has its sublayers', () => {
    const contents = svg(inkscape('Part', RECT + inkscape('sub', dot(3))) + inkscape('marks', dot(7)));
    expect(lengthOn('Part', contents, 'layers: ["Part"]').length).toBeCloseTo(40 + 2 * PI, 6);
  });

  test('called `holes` warns only if it is not every hole', () => {
    expect(lengthOn('holes', drilled('HOLES', 'pins')).faults).toMatchObject([{ code: 'name-clash' }]);
    expect(lengthOn('holes', drilled('HOLES')).faults).toEqual([]);
  });

  test('is offered by a name that can be typed', () => {
    expect(lengthOn('nothing', drilled('bolt holes')).faults[0].message).toMatch(
      /`part.b0`.*`part.bolt_holes`/,
    );
  });

  test('is exported as a boundary', () => {
    const { text } = geometryFileOf(
      modelOf(shapeOf(drilled('bolt holes'))),
      [],
      writableFormatOf('a.xml')!,
      ignore,
    )!;
    expect(text).toContain('name="bolt_holes"');
  });
});

test('several regions are listed, and each quick fix chooses its own', () => {
  const contents = dxf(`${SQUARE}, ${circle(5, 5, 4.9)}, ${circle(5, 5, 1)}, ${circle(20, 0, 2)}`);
  const [fault] = read(contents).found;
  expect(fault.code).toBe('drawing-several');
  const areas = fault.fixes!.map(({ edits }) => read(contents, edits[0].text).area);
  expect(areas).toEqual([100 - 4.9 ** 2 * PI, 4 * PI, PI].map((area) => expect.closeTo(area, 9)));
});

describe('nothing is left out in silence:', () => {
  test.each([
    ['a small gap', dxf(sides(1e-3)), 'info', 'drawing-gaps'],
    ['a wide gap, around a closed hole', dxf(`${sides(0.1)}, ${circle(5, 5, 1)}`), 'error', 'drawing-open'],
    ['a hole with a gap', dxf(`${SQUARE}, 0 ARC, 10 5, 20 5, 40 1, 50 0, 51 350`), 'warning', 'drawing-open'],
    ['a line across the part', dxf(`${sides(0)}, ${line(0, 0, 10, 10)}`), 'error', 'drawing-several'],
    ['a line across a polyline', dxf(`${SQUARE}, ${line(0, 0, 10, 10)}`), 'warning', 'drawing-open'],
    [
      'a coloured page',
      svg(`<rect width="20" height="20" fill="grey"/>${dot(5)}`),
      'warning',
      'drawing-negative',
    ],
    [
      'a rule that is not applied',
      svg(`<style>g > .k { display: none }</style>${RECT}`),
      'warning',
      'drawing-incomplete',
    ],
    ['a hole that touches', dxf(`${SQUARE}, ${circle(5, 1, 1)}`), 'error', 'outline-crossing'],
    ['a solid', dxf(`${SQUARE}, 0 REGION`), 'warning', 'drawing-incomplete'],
    ['a missing block', dxf(`${SQUARE}, 0 INSERT, 2 gone`), 'warning', 'drawing-incomplete'],
    ['a tilted circle', dxf(`${SQUARE}, ${circle(5, 5, 1, '210 1, 230 1')}`), 'error', 'file-unsupported'],
    [
      'a file cut short',
      dxf(`${SQUARE}, ${circle(5, 5, 1)}`).replace(/0\r\nCIRCLE[^]*/, ''),
      'error',
      'file-malformed',
    ],
    [
      'a block in itself',
      dxf('0 INSERT, 2 a', section('BLOCKS', '0 BLOCK, 2 a, 0 INSERT, 2 a, 0 ENDBLK')),
      'error',
      'file-malformed',
    ],
    [
      'a billion copies',
      dxf('0 INSERT, 2 a, 70 32000, 71 32000', section('BLOCKS', '0 BLOCK, 2 a, 0 ENDBLK')),
      'error',
      'file-size',
    ],
    ['a broken path', svg('<path d="M0 0 L 1"/>'), 'error', 'file-malformed'],
    [
      'a broken transform',
      svg('<rect width="1" height="1" transform="scale(2"/>'),
      'error',
      'file-malformed',
    ],
    [
      'a clipped shape',
      svg('<rect width="1" height="1" clip-path="url(#c)"/>'),
      'warning',
      'drawing-incomplete',
    ],
  ])('%s', (_, contents, severity, code) => {
    expect(read(contents).found).toMatchObject([{ severity, code }]);
  });

  test('a loop that crosses the chosen region', () => {
    expect(read(dxf(`${SQUARE}, ${circle(10, 5, 2)}`), 'inside: (1, 1)').codes).toEqual(['drawing-crossed']);
  });

  test('sides that overshoot, around a closed hole', () => {
    const lines = [line(-1, 0, 11, 0), line(10, -1, 10, 11), line(11, 10, -1, 10), line(0, 11, 0, -1)];
    expect(read(dxf(`${lines.join()}, ${circle(5, 5, 1)}`)).found).toMatchObject([
      { severity: 'error', message: expect.stringContaining('run past one another') },
    ]);
  });

  test('a point in a bore, whose quick fix takes the plate', () => {
    const contents = dxf(`${SQUARE}, ${circle(5, 5, 1)}`);
    const { area, found } = read(contents, 'inside: (5, 5)');
    expect([area, found]).toMatchObject([
      expect.closeTo(PI, 9),
      [{ severity: 'warning', code: 'drawing-negative' }],
    ]);
    expect(read(contents, `inside: ${found[0].fixes![0].edits[0].text}`).area).toBeCloseTo(100 - PI, 9);
  });

  test('the quick fix closes a gap', () => {
    const [{ point, fixes }] = read(dxf(sides(0.1))).found;
    expect(point).toEqual([10, 0]);
    expect(read(dxf(sides(0.1)), fixes![0].edits[0].text).area).toBeCloseTo(100, 9);
  });
});

test('`smooth` makes arcs of facets, and leaves true corners', () => {
  const facets = (x: number, y: number, from: number, count: number) =>
    Array.from(
      { length: count },
      (_, k) => `${x + Math.cos((PI * (from + k)) / 12)},${y + Math.sin((PI * (from + k)) / 12)}`,
    ).join(' ');
  const contents = svg(
    `<polygon points="0,0 10,0 ${facets(9, 9, 0, 7)} 0,10"/><polygon points="${facets(5, 5, 1, 24)}"/>`,
  );
  expect(read(contents).codes).toEqual(['drawing-faceted']);
  const { area, found } = read(contents, 'smooth: true');
  expect(area).toBeCloseTo(99 + PI / 4 - PI, 9);
  // The sagitta of a facet is 1 - cos(7.5 deg).
  expect(found[0].message).toMatch(/2 arcs were fitted to 30 lines.*0.0086/);
  const trapezoid = svg('<polygon points="0,0 100,0 100,10 70,14 30,14 0,10"/>');
  expect(read(trapezoid, 'smooth: true').area).toBeCloseTo(1280, 9);
});

// IGA_RANDOM_RUNS=6000 damages many more.
const DAMAGED = Number(process.env.IGA_RANDOM_RUNS ?? 150);

test('a damaged file gives an area or an error, and never throws', { timeout: 800 * DAMAGED }, () => {
  const samples = [dxf(PLATE), BOLTS, TRUSS].map((text) => Buffer.from(text)).concat(binaryDxf(PLATE, 2));
  const edit = fc.record({
    at: fc.nat(),
    drop: fc.nat(4),
    text: fc.constantFrom('', '0', '9', '-', 'e9', 'e-9', '.', '\n', '"', 'z'),
  });
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (sample, edits) => {
      const damaged = edits.reduce((bytes, { at, drop, text }) => {
        const start = at % bytes.length;
        return Buffer.concat([bytes.subarray(0, start), Buffer.from(text), bytes.subarray(start + drop)]);
      }, sample);
      const { area, found } = read(damaged);
      expect(found.map(({ message }) => message).join()).not.toContain('NaN');
      return area! > 0 || found.some(({ severity }) => severity === 'error');
    },
  );
  fc.assert(property, { seed: 7, numRuns: DAMAGED });
});
