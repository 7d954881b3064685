import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ModelError } from '../../../solver/diagnostics/diagnostic.ts';
import { readGeometryFile } from '../../../solver/formats/geometry-files.ts';
import { identifierOf, tidyBoundaries } from '../../../solver/formats/names.ts';
import { writableFormatOf, writeGeometryFile } from '../../../solver/formats/write-geometry.ts';
import { partName } from '../../../solver/geometry/parts.ts';
import { LIMITS } from '../../../solver/model/limits.ts';
import { combinations } from '../../../solver/splines/tensor.ts';
import {
  allTurns,
  annulus,
  box,
  check,
  faultOf,
  part,
  positionAt,
  quad,
  shapeGap,
  sound,
  written,
} from '../geometry/support.ts';
import { SAMPLES } from './samples.ts';

const read = (text, name = 'file') => readGeometryFile(name, Buffer.from(text));
const [G2, GEOPDES, GISMO, MFEM] = Object.values(SAMPLES);

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  it('gives the two strips and their boundaries', () => {
    const { patches, boundaries } = read(text, name);
    const geometry = sound(patches);
    expect(geometry.interfaces).toHaveLength(1);
    expect(geometry.measure).toBeCloseTo(3, 12);
    expect(positionAt(geometry.patches[1].nurbs, [0.5, 0])).toEqual([expect.closeTo(5 / 3, 14), 1]);
    const named = boundaries.map((each) =>
      [each.name, ...each.parts.map((side) => partName(geometry, side))].join(' '),
    );
    expect(named).toEqual(text === G2 ? [] : ['b1 a.u0', 'b2 a.v0 b.v1']);
  });

  it.each([
    ['a byte-order mark', () => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', () => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', () => Buffer.from(text, 'utf16le').swap16()],
    ['a Windows code page', () => Buffer.from(text, 'latin1')],
    ['CRLF', () => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', () => Buffer.from(text.replaceAll('\n', '\r'))],
    [
      'Fortran exponents',
      () => Buffer.from(text.replaceAll('2.5', '0.25D+01').replaceAll('-1.5', '-15.0-001')),
    ],
    ['pasted signs and spaces', () => Buffer.from(text.replaceAll('-1.5 ', '\u22121.5\u00a0'))],
    ['gzip', () => gzipSync(text)],
  ])('reads the same with %s', (_, save) => {
    expect(readGeometryFile(name, save())).toEqual(read(text, name));
  });

  it('names a decimal comma and a falling knot at their line', () => {
    const line = text.split('\n').findIndex((each) => each.includes('2.5 2.5')) + 1;
    expect(faultOf(() => read(text.replace('2.5 2.5', '2,5 2,5')))).toMatchObject({
      line,
      message: expect.stringMatching(/decimal comma/),
    });
    expect(faultOf(() => read(text.replace('2.5 2.5', '2.5 2')))).toMatchObject({
      line,
      message: expect.stringMatching(/decrease/),
    });
  });

  it('gives a geometry or a diagnostic, however it is damaged', () => {
    const words = text.split(/(?<=[\s<>"])/);
    const junk = fc.constantFrom(
      '',
      '0 ',
      '-1 ',
      '1 ',
      '2 ',
      '3 ',
      '7 ',
      '0.5 ',
      '1e9 ',
      '1e308 ',
      '1e-320 ',
      'nan ',
      '\n',
      '<',
      '>',
      '"',
      '#',
      '\0',
    );
    const edits = fc.array(fc.tuple(fc.nat(words.length - 1), junk), { minLength: 1, maxLength: 3 });
    const property = fc.property(edits, fc.nat(8 * text.length), (changes, length) => {
      const damaged = changes
        .reduce((all, [at, word]) => all.with(at, word), words)
        .join('')
        .slice(0, length);
      try {
        const { geometry, diagnostics } = check(read(damaged, name).patches);
        expect(geometry ? geometry.measure > 0 && geometry.measure < Infinity : diagnostics.length > 0).toBe(
          true,
        );
        for (const { message } of diagnostics) expect(message).not.toMatch(/NaN|undefined/);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        expect(error.message).not.toMatch(/NaN|undefined/);
        expect(error.diagnostic.line).toBeLessThanOrEqual(damaged.split('\n').length);
      }
    });
    fc.assert(property, { seed: 11, numRuns: 500 });
  });
});

describe('dialects', () => {
  const cube =
    '1 1 1\n2 2 2\n0 0 1 1\n0 0 1 1\n0 0 1 1\n0 1 0 1 0 1 0 1\n0 0 1 1 0 0 1 1\n0 0 0 0 2 2 2 2\n1 1 1 1 1 1 1 1\n';

  it.each(['# nurbs mesh v.0.6\n3 1\n', '3 1\n', '3 1 0 1\nPATCH 1\n', '3 3 1\n'])(
    'reads the GeoPDEs header %j',
    (header) => {
      const { patches, boundaries } = read(header + cube);
      expect(sound(patches).measure).toBeCloseTo(2, 14);
      expect(boundaries[5]).toEqual({ name: 'b6', parts: [{ patch: 0, ends: [null, null, 1] }] });
    },
  );

  it('reads base64 in G+Smo', () => {
    const encoded = Buffer.from(Float64Array.of(0, 0, 1, 0, 0, 1, 1, 1).buffer).toString('base64');
    expect(read(GISMO.replace('>0 0 1.0 0 0 1 1 1<', ` format="B64Float64">${encoded}<`))).toEqual(
      read(GISMO),
    );
  });

  it.each([
    ['controlpoints', '0 0 1 1 0 0.5 0 1 1 1 0.5 0.5'],
    ['controlpoints_cartesian', '0 0 1 2 0 0.5 0 1 1 2 1 0.5'],
  ])("reads MFEM's patch form with %s", (keyword, points) => {
    const head = 'MFEM NURBS mesh v1.0 dimension 2 elements 1 1 3 0 1 2 3 boundary 0 edges 0 vertices 4';
    const { patches } = read(
      `${head} patches knotvectors 2 1 2 0 0 1 1 1 2 0 0 1 1 dimension 2 ${keyword} ${points}`,
    );
    expect([...patches[0].points]).toEqual([0, 0, 2, 0, 0, 1, 2, 1]);
  });

  it("follows MFEM's numbering through the edges and faces of a solid", () => {
    // A grid of 4 x 4 x 4 points at whole coordinates, listed in MFEM's order.
    const corners = [
      [0, 0, 0],
      [3, 0, 0],
      [3, 3, 0],
      [0, 3, 0],
      [0, 0, 3],
      [3, 0, 3],
      [3, 3, 3],
      [0, 3, 3],
    ];
    const edges = ['01', '32', '45', '76', '03', '12', '47', '56', '04', '15', '26', '37'].map((each) =>
      Array.from(each, Number),
    );
    const inner = (origin, ...towards) =>
      combinations(towards.map(() => [1, 2])).map((steps) =>
        corners[origin].map((x, axis) =>
          steps.reduce((sum, step, k) => sum + (step * (corners[towards[k]][axis] - x)) / 3, x),
        ),
      );
    const faces = [
      [3, 2, 0],
      [0, 1, 4],
      [1, 2, 5],
      [2, 3, 6],
      [3, 0, 7],
      [4, 5, 7],
    ];
    const points = [
      ...corners,
      ...edges.flatMap((edge) => inner(...edge.toSorted((a, b) => a - b))),
      ...faces.flatMap((face) => inner(...face)),
      ...inner(0, 1, 3, 4),
    ];
    const { patches } = read(`MFEM NURBS mesh v1.0 dimension 3 elements 1 1 5 0 1 2 3 4 5 6 7 boundary 0
      edges 12 ${edges.map((edge) => `0 ${edge.join(' ')}`).join(' ')} vertices 8 knotvectors 1 3 4 0 0 0 0 1 1 1 1 unitweights
      FiniteElementSpace FiniteElementCollection: NURBS3 VDim: 3 Ordering: 1 ${points.flat().join(' ')}`);
    expect(shapeGap(patches[0], box([0, 0, 0], [3, 3, 3]))).toBeLessThan(1e-14);
  });

  it('lays a patch in another coordinate plane flat, with a note', () => {
    const { patches, notes } = read('200 1 0 0\n3 0\n2 2 0 0 1 1\n2 2 0 0 1 1\n0 7 0 2 7 0 0 7 1 2 7 1');
    expect([...patches[0].points]).toEqual([0, 0, 2, 0, 0, 1, 2, 1]);
    expect(notes).toEqual([expect.stringMatching(/plane y = 7/)]);
  });
});

it.each([
  [G2.replace('200 1 0 4', '210 1 0 4'), 12, /trimmed surface.*not supported/],
  [G2.replace('1.0 0 0', '1 0 0.5'), 1, /shells are not supported/],
  [G2.replace('2 2', '2000000000 2'), 3, /too short/],
  [G2.replace('1 1 0 1', '1 1 0 -1'), 18, /weight must be positive/],
  [G2.slice(0, -5), 21, /ends where a weight/],
  [GEOPDES.replace('0 1.0 0 1', '0 1 0'), 9, /4 numbers, but it has 3/],
  [GEOPDES.replace('2 4\n', '3 4\n'), 32, /from 1 to 2 for the patch/],
  [GISMO.replace('TensorBSpline2', 'THBSpline2'), 19, /THBSpline2.*not supported/],
  [GISMO.replace('</weights>', ''), 16, /not well formed/],
  [GISMO.replace('csize="2"', 'csize="2000000000"'), 14, /csize/],
  [GISMO.replace('9 5<', '9 6<'), 5, /id 6/],
  [MFEM.replace('NURBS mesh', 'NURBS NC-patch mesh'), 1, /NC-patch.*not supported/],
  [MFEM.replace('NURBS mesh', 'mesh'), 1, /not supported/],
  [MFEM.replace('\nweights', '\nperiodic 0\nweights'), 30, /periodic.*not supported/],
  [MFEM.replace('2 1 4 1', '2 1 4 0'), 13, /not those of a side/],
  ['ISO-10303-21;', 1, /no supported format/],
  [' \n# nothing\n', 1, /empty/],
])('refuses a file at its line, case %#', (text, line, message) => {
  expect(faultOf(() => read(text))).toMatchObject({ line, message: expect.stringMatching(message) });
});

it('refuses a file past the size limit', () => {
  expect(faultOf(() => readGeometryFile('a.g2', new Uint8Array(LIMITS.dataBytes + 2 ** 20))).message).toMatch(
    /65 MB.*64 MB/,
  );
});

it('makes names valid and distinct', () => {
  expect(['left wall', '3', 'all', 'Γ_D', '"} x', '--'].map(identifierOf)).toEqual([
    'left_wall',
    'b3',
    'all_',
    'Γ_D',
    'x',
    'b',
  ]);
  const notes = [];
  const tidy = tidyBoundaries(
    ['a b', 'a_b', 'a b'].map((name, at) => ({ name, parts: [part(`a.u${at >> 1}`)] })),
    notes,
  );
  expect(tidy.map(({ name, parts }) => [name, parts.length])).toEqual([
    ['a_b_2', 2],
    ['a_b', 1],
  ]);
  expect(notes).toHaveLength(1);
});

describe('writing', () => {
  it.each(['a.g2', 'a.txt', 'a.XML'])('%s reads back as the same body', (name) => {
    for (const more of [{}, { extrude: 2 }]) {
      const geometry = sound([annulus([0, 1], [0, 5], more), allTurns(annulus([1, 3], [0, 5], more))[7]]);
      const rim = {
        name: 'Träger',
        parts: geometry.outerSides.slice(-1).map(({ patch, ends }) => ({ patch, ends })),
      };
      const { text, notes } = writeGeometryFile(writableFormatOf(name)!, geometry, [
        rim,
        { name: 'tip', parts: [part('a.u0.v0', geometry.dimension)] },
      ]);
      const back = read(text, name);
      back.patches.forEach((nurbs, at) =>
        expect(shapeGap(nurbs, geometry.patches[at].nurbs)).toBeLessThan(1e-14),
      );
      expect(back.boundaries[0]).toEqual(name === 'a.g2' ? undefined : rim);
      expect(notes).toEqual([expect.stringMatching(/left out/)]);
    }
  });

  it("states each interface in the format's own convention", () => {
    const plane = sound([box([0, 0], [1, 1]), quad([1, 1], [1, 0], [2, 0], [2, 1])]);
    expect(writeGeometryFile('geopdes', plane).text).toContain('INTERFACE 1\n1 2\n2 3\n-1\n');
    expect(writeGeometryFile('gismo', plane).text).toContain(' 0 2 1 3 1 0 1 0\n');
    // The second box has u along z, v along -y and w along x.
    const turned = written(
      1,
      [1, 2].map((x) => [1, 0].map((y) => [0, 1].map((z) => [x, y, z]))),
    );
    const solid = sound([box([0, 0, 0], [1, 1, 1]), turned]);
    expect(writeGeometryFile('geopdes', solid).text).toContain('INTERFACE 1\n1 2\n2 5\n-1 -1 1\n');
    expect(writeGeometryFile('gismo', solid).text).toContain(' 0 2 1 5 2 1 0 1 0 1\n');
  });

  it('gives neighbours the same knots', () => {
    const fine = written(
      [1, 2],
      [0, 0.25, 0.75, 1].map((y) => [
        [1, y],
        [2, y],
      ]),
    );
    const { patches } = read(writeGeometryFile('geopdes', sound([box([0, 0], [1, 1]), fine])).text);
    expect(patches[0].bases[1]).toEqual(fine.bases[1]);
  });
});
