import { expect, it } from 'vitest';
import { buildMesh } from '../../../solver/geometry/mesh/mesh.ts';
import { basisOn } from '../../../solver/splines/basis.ts';
import { refineNurbs } from '../../../solver/splines/refine.ts';
import {
  allTurns,
  annulus,
  block,
  box,
  largestGap,
  quad,
  shapeGap,
  sound,
  valueOf,
  written,
} from './support.ts';

const mesh = (settings, ...patches) => ({
  ...block('mesh', settings),
  ...(patches.length > 0 && { patches }),
});

function meshed(patches, ...meshes) {
  const diagnostics = [];
  const built = buildMesh({ meshes }, sound(patches), (each) => diagnostics.push(each));
  const table = (key) => built!.divisions.map((each) => each.map((division) => division[key]));
  return { built, diagnostics, table };
}

const ROW = [0, 1, 2].map((x) => box([x, 0], [x + 1, 1]));

it('raises the degree, never lowers it, and cuts each knot span', () => {
  const { built, table } = meshed(
    [annulus([1, 2], [0, 180])],
    mesh({ degree: [3, 1], elements: [2, 2], continuity: [1, 1] }),
  );
  expect(table('degree')).toEqual([[3, 2]]);
  expect(built!.divisions[0].map(({ degree, breaks }) => basisOn(degree, breaks).knots)).toEqual([
    [0, 0, 0, 0, 0.5, 0.5, 1, 1, 1, 1],
    [0, 0, 0, 0.25, 0.5, 0.5, 0.75, 1, 1, 1],
  ]);
  expect(built!.divisions[0][1].breaks.map((each) => each.geometryContinuity)).toEqual([
    -1,
    Infinity,
    0,
    Infinity,
    -1,
  ]);
});

it('is the geometry itself without a mesh block', () => {
  expect(meshed(ROW).table('parts').flat()).toEqual([1, 1, 1, 1, 1, 1]);
});

it('carries `mesh in` over to the neighbours, and takes the rest from the general block', () => {
  const { table, diagnostics } = meshed(ROW, mesh({ degree: 2, elements: 8 }), mesh({ elements: [3, 5] }, 0));
  expect(table('parts')).toEqual([
    [3, 5],
    [8, 5],
    [8, 5],
  ]);
  expect(table('degree').flat()).toEqual([2, 2, 2, 2, 2, 2]);
  expect(diagnostics).toEqual([]);
});

it('lets the finer of two settings win, with a note at the other', () => {
  const coarse = valueOf(2);
  const { table, diagnostics } = meshed(ROW, mesh({ elements: coarse }, 0), mesh({ elements: 6 }, 2));
  expect(table('parts')).toEqual([
    [2, 6],
    [1, 6],
    [6, 6],
  ]);
  expect(diagnostics).toMatchObject([
    { code: 'mesh-carried-over', severity: 'info', line: coarse.source.line },
  ]);
});

it('follows a turned neighbour', () => {
  const turned = quad([1, 1], [1, 0], [2, 0], [2, 1]);
  expect(meshed([ROW[0], turned], mesh({ elements: [2, 5] }, 0)).table('parts')).toEqual([
    [2, 5],
    [5, 1],
  ]);
});

it('unites the knots of neighbours in every orientation, and holds both exactly', () => {
  const strip = (x, degree, knots, ys) =>
    written(
      [1, degree],
      ys.map((y) => [
        [x, y],
        [x + 1, y],
      ]),
      { knots: [[0, 0, 1, 1], knots] },
    );
  const left = strip(0, 1, [0, 0, 0.1, 1, 1], [0, 0.1, 1]);
  for (const right of allTurns(strip(1, 2, [0, 0, 0, 0.3, 1, 1, 1], [0, 0.15, 0.65, 1]))) {
    const { geometry, divisions } = meshed([left, right], mesh({ elements: 2 })).built!;
    const { degree, geometryDegree, breaks } = divisions[0][1];
    expect([degree, geometryDegree]).toEqual([2, 2]);
    expect(
      largestGap(
        breaks.map(({ value }) => value),
        [0, 0.05, 0.1, 0.2, 0.3, 0.65, 1],
      ),
    ).toBeLessThan(1e-15);
    expect(breaks.map(({ continuity }) => continuity)).toEqual([-1, 1, 0, 1, 1, 1, -1]);
    geometry.patches.forEach(({ nurbs }, patch) => {
      const bases = divisions[patch].map((division) => basisOn(division.degree, division.breaks));
      nurbs.bases.forEach(({ knots }, k) => expect(bases[k].knots).toEqual(expect.arrayContaining(knots)));
      expect(shapeGap(nurbs, refineNurbs(nurbs, bases))).toBeLessThan(1e-14);
    });
  }
});

it.each([
  ['mesh-too-large', 'elements', 1e6, /6,000,024,000,024 unknowns.*times the limit/],
  ['mesh-too-large', 'elements', 1e300, /unknowns/],
  ['mesh-directions', 'elements', [1, 2, 3], /list of 2/],
  ['mesh-continuity', 'continuity', 2, /1 at most/],
])('refuses with %s', (code, name, setting, message) => {
  const bad = valueOf(setting);
  const { built, diagnostics } = meshed(ROW, mesh({ degree: 2, [name]: bad }));
  expect(built).toBeUndefined();
  expect(diagnostics).toMatchObject([
    { code, line: bad.source.line, message: expect.stringMatching(message) },
  ]);
});
