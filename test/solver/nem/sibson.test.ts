import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { neighboursAt } from '../../../solver/formulations/nem/sibson.ts';
import {
  stiffnessRule,
  THREE_POINTS,
  TWELVE_POINTS,
} from '../../../solver/formulations/nem/triangle-rules.ts';
import { cellEdgesOf } from '../../../solver/formulations/nem/voronoi.ts';
import { areaOf, pointIn } from '../../../solver/geometry/shapes/triangulation/triangles.ts';
import { expectClose, seededNumbers } from '../../support/numerics.ts';
import { cloud, CRACKED, discretised, NOTCHED, SQUARE } from './support.ts';

const radius = ([x, y]) => Math.hypot(x, y);
const BODIES = {
  square: [SQUARE, () => true],
  'cracked square': [CRACKED, () => true],
  'notched square': [NOTCHED, ([x, y]) => x > 0 || Math.abs(y) > 0.011],
  ring: ['patch a = annulus { radii: [0.4, 1] }', (point) => radius(point) > 0.4 && radius(point) < 1],
  'slit disc': ['patch a = annulus { radii: [0, 1] } slit a.v0, a.v1', (point) => radius(point) < 1],
};

const total = (values, factor = (_k) => 1) => values.reduce((sum, value, k) => sum + value * factor(k), 0);

/** Runs a check at a random point of each triangle of several random clouds. */
function onRandomClouds([geometry, holds], check) {
  const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 6 }), (seed, elements) => {
    const { space } = discretised(
      `${geometry} mesh { elements: ${elements} }`,
      cloud(seed, 50).filter(holds),
    );
    const { coordinates, corners, patches } = space.triangulation;
    const numbers = seededNumbers(seed + 1, corners.length).map((value) => value + 1.1);
    patches.forEach((_, triangle) => {
      const shares = [...numbers.subarray(3 * triangle, 3 * triangle + 3)];
      const place = shares.map((share) => share / total(shares));
      check(space.triangulation, triangle, pointIn(coordinates, corners, triangle, place));
    });
  });
  fc.assert(property, { seed: 6, numRuns: 4 });
}

/** The largest error in reproducing 1, x and y, and their gradients. */
function linearErrors({ coordinates }, { nodes, values, byX, byY }, [x, y]) {
  const fields = [() => 1, (k) => coordinates[2 * nodes[k]], (k) => coordinates[2 * nodes[k] + 1]];
  const worst = (factors, exact) => Math.max(...fields.map((f, k) => Math.abs(total(factors, f) - exact[k])));
  return [worst(values, [1, x, y]), Math.max(worst(byX, [0, 1, 0]), worst(byY, [0, 0, 1]))];
}

describe.each(Object.entries(BODIES))('random clouds in a %s', (_name, body) => {
  test('the functions are positive, sum to 1 and reproduce linear fields', () => {
    onRandomClouds(body, (triangulation, triangle, point) => {
      const neighbours = neighboursAt(triangulation, triangle, point);
      const [value, gradient] = linearErrors(triangulation, neighbours, point);
      expect(Math.min(...neighbours.values)).toBeGreaterThan(-1e-12);
      expect(Math.max(1e3 * value, gradient)).toBeLessThan(1e-8);
    });
  });

  test('the gradients match finite differences', () => {
    onRandomClouds(body, (triangulation, triangle, [x, y]) => {
      const { nodes, byX, byY } = neighboursAt(triangulation, triangle, [x, y]);
      const steepest = Math.max(...[...byX, ...byY].map(Math.abs));
      const step = 1e-6 / steepest;
      const valuesAt = (dx, dy) => {
        const near = neighboursAt(triangulation, triangle, [x + dx * step, y + dy * step]);
        return nodes.map((node) => near.values[near.nodes.indexOf(node)] ?? 0);
      };
      const [east, west, north, south] = [valuesAt(1, 0), valuesAt(-1, 0), valuesAt(0, 1), valuesAt(0, -1)];
      const errors = nodes.map((_, k) =>
        Math.hypot((east[k] - west[k]) / (2 * step) - byX[k], (north[k] - south[k]) / (2 * step) - byY[k]),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-6 * steepest);
    });
  });

  test('each function is 1 at its own node, and linear along a wall', () => {
    onRandomClouds(body, (triangulation, triangle) => {
      const { coordinates, corners, opposite } = triangulation;
      const share = opposite[3 * triangle] < 0 ? 0.3 : 1;
      const point = pointIn(coordinates, corners, triangle, [share, 1 - share, 0]);
      const { nodes, values } = neighboursAt(triangulation, triangle, point);
      const exact = { [corners[3 * triangle]]: share, [corners[3 * triangle + 1]]: 1 - share };
      expect(Math.max(...nodes.map((node, k) => Math.abs(values[k] - (exact[node] ?? 0))))).toBeLessThan(
        1e-7,
      );
    });
  });
});

test("the functions are the areas that a point's cell takes from its neighbours", () => {
  const { nodes: all, space } = discretised(`${SQUARE} mesh { elements: 3 }`, cloud(3, 30));
  const { coordinates, corners, patches } = space.triangulation;
  const sites = Array.from({ length: all.count }, (_, node) => all.positionOf(node));
  const nearerTo = (polygon, [px, py], [qx, qy]) => {
    const excess = ([x, y]) => (x - px) ** 2 + (y - py) ** 2 - (x - qx) ** 2 - (y - qy) ** 2;
    return polygon.flatMap((a, k) => {
      const b = polygon[(k + 1) % polygon.length];
      const share = excess(a) / (excess(a) - excess(b));
      const crossing = excess(a) <= 0 !== excess(b) <= 0 ? [a.map((v, i) => v + share * (b[i] - v))] : [];
      return excess(a) <= 0 ? [a, ...crossing] : crossing;
    });
  };
  const cellOf = (site, within) =>
    sites
      .filter((other) => other !== site)
      .reduce((polygon, other) => nearerTo(polygon, site, other), within);
  const area = (polygon) =>
    total(polygon.map(([x, y], k) => polygon.at(k - 1)[0] * y - polygon.at(k - 1)[1] * x));
  const plane = [
    [-99, -99],
    [99, -99],
    [99, 99],
    [-99, 99],
  ];
  patches.forEach((_, triangle) => {
    const point = pointIn(coordinates, corners, triangle, [0.2, 0.3, 0.5]);
    const cell = cellOf(point, plane);
    const { nodes, values } = neighboursAt(space.triangulation, triangle, point);
    nodes.forEach((node, k) => expectClose(values[k], area(cellOf(sites[node], cell)) / area(cell), 1e-9, 1));
  });
});

test.each([
  ['slit', CRACKED],
  ['notch', NOTCHED],
])('no neighbour lies across a %s', (name, geometry) => {
  const body = [geometry, BODIES['notched square'][1]];
  onRandomClouds(body, (triangulation, triangle, [x, y]) => {
    const { coordinates } = triangulation;
    for (const node of neighboursAt(triangulation, triangle, [x, y]).nodes) {
      const [nodeX, nodeY] = coordinates.subarray(2 * node);
      if (nodeY * y >= -1e-12) continue;
      expect(x + ((nodeX - x) * y) / (y - nodeY), `crossing the ${name}`).toBeGreaterThan(-1e-9);
    }
  });
});

test('a regular grid has parallel diagonals, turned and across patches too', () => {
  const turned = 'patch a = quad { corners: [(1e5, 0), (1e5 + 3, 4), (1e5 - 1, 7), (1e5 - 4, 3)] }';
  for (const geometry of [SQUARE, turned, CRACKED]) {
    const { coordinates: xy, corners } = discretised(`${geometry} mesh { elements: 7 }`).space.triangulation;
    const directions = Array.from(corners, (a, halfEdge) => {
      const b = corners[halfEdge - (halfEdge % 3) + ((halfEdge + 1) % 3)];
      const angle = Math.atan2(xy[2 * b + 1] - xy[2 * a + 1], xy[2 * b] - xy[2 * a]);
      return (Math.round((angle * 180) / Math.PI) + 360) % 180;
    });
    expect(new Set(directions).size).toBe(3);
  }
});

test('the triangles fill a non-convex body, and the Voronoi edges stay in it', () => {
  const [, holds] = BODIES['notched square'];
  const { nodes, space } = discretised(`${NOTCHED} mesh { elements: 3 }`, cloud(8, 200).filter(holds));
  const { coordinates, corners, patches } = space.triangulation;
  expectClose(
    total(Array.from(patches, (_, triangle) => areaOf(coordinates, corners, triangle))),
    3.98,
    1e-12,
  );

  const edges = cellEdgesOf(space.triangulation);
  expect(edges.length).toBeGreaterThan(2 * nodes.count);
  for (const [from, to] of edges) {
    for (const share of [0.01, 0.5, 0.99]) {
      const [x, y] = from.map((value, axis) => value + share * (to[axis] - value));
      expect(Math.max(Math.abs(x), Math.abs(y)) < 1 && (x > 0 || Math.abs(y) > 0.01)).toBe(true);
    }
  }
});

test('the Voronoi edges of a grid are the lines between its rows and columns, to just inside the walls', () => {
  const edges = cellEdgesOf(discretised(`${SQUARE} mesh { elements: 5 }`).space.triangulation);
  expectClose(total(edges.map(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]))), 2 * 5 * 2, 1e-3);
});

test.each([
  [2, THREE_POINTS],
  [6, TWELVE_POINTS],
  [2, stiffnessRule([30, 1, 30])],
])('a rule on triangles is exact to degree %i', (degree, rule) => {
  const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
  for (let i = 0; i <= degree; i++) {
    const j = degree - i;
    const mean = total(rule.map(({ place, weight }) => weight * place[0] ** i * place[1] ** j));
    expectClose(mean, (2 * factorial(i) * factorial(j)) / factorial(degree + 2), 1e-12);
  }
});
