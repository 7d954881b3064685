import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ModelError } from '../../../solver/diagnostics/diagnostic.ts';
import { readPointsCsv } from '../../../solver/formats/points-csv.ts';
import { faultOf } from '../geometry/support.ts';

const read = (text) => readPointsCsv(Buffer.from(text));

it.each([
  '0.5,1\n-2,3.25',
  'x, y\r\n0.5, 1\r\n\u22122,\u00a03.25\r\n\r\n',
  '\ufeffsep=;\nX [mm];Y [mm];\n0,5;1;\n;;\n-2;3,25;\n',
  'x\ty\n0,5\t1\n-2\t3,25',
  '# nodes\n  5.0D-01   1\n -2   3.25\n',
  '0,5 1\n-2 3,25',
  '"x","y"\n"0,5","1"\n"-2","3,25"',
  'Nodes, 2 in all\n\nid,y,x,label\n1,1,0.5,"a, b"\n2,3.25,-2,',
  ',0,1\n0,0.5,1\n1,-2,3.25',
  'id;r;s\n1;0.5;1\n2;-2;3.25',
  '"x";"y";"a\r\nnote"\r\n0,5;1;"two ""quoted""\r\n\r\n3;4"\r\n-2;3,25;5" pipe',
  'x,y,size\n0.5,1,5" pipe\n-2,3.25,6"',
  '# id y x\n1 1 0.5\n2 3.25 -2',
])('reads %j', (text) => {
  expect(read(text).map(({ position }) => position)).toEqual([
    [0.5, 1],
    [-2, 3.25],
  ]);
});

it("keeps each point's line, and a third coordinate", () => {
  expect(read('x,y,z\n\n1,2,3\n# more\n4,5,6')).toEqual([
    { position: [1, 2, 3], line: 3 },
    { position: [4, 5, 6], line: 5 },
  ]);
});

it.each([
  ['0,5,1,5\n2,5,3,5', 1, /decimal commas/],
  ['x,y\n1,2\n0,5,1', 3, /decimal commas/],
  ['1;2\n1,250;3', 2, /thousands/],
  ['1.5;2\n0,5;3', 2, /both commas and points/],
  ['1,2\n3,4 mm', 2, /"4 mm"/],
  ['1,2\n,4', 2, /empty/],
  ['1,2\n1e999,4', 2, /1e999/],
  ['nan,nan\n1,2', 1, /nan/],
  ['x,y\n1,2\n#N/A,#N/A', 3, /N\/A/],
  ['x,y\n', 1, /no points/],
])('refuses %j', (text, line, message) => {
  expect(faultOf(() => read(text))).toMatchObject({ line, message: expect.stringMatching(message) });
});

it('gives finite points or a diagnostic for any text', () => {
  const pieces = fc.array(
    fc.constantFrom('1', '2.5', ',', ',', ';', '\t', ' ', '\n', '\n', '"', 'x', 'y', '-', 'e', '#'),
    { maxLength: 16 },
  );
  const property = fc.property(pieces, (all) => {
    try {
      for (const { position } of read(all.join('')))
        expect([2, 3]).toContain(position.filter(Number.isFinite).length);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
    }
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});
