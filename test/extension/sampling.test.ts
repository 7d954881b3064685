import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arrows, flowOf, streamlines } from '../../extension/webview/results/sampling/flow.ts';
import { pointAt } from '../../extension/webview/results/sampling/grid.ts';
import { isolines, streamLevels } from '../../extension/webview/results/sampling/isolines.ts';
import { Locator, valueAt } from '../../extension/webview/results/sampling/locator.ts';
import { boundaryPath, linePath } from '../../extension/webview/results/sampling/paths.ts';
import { section } from '../../extension/webview/results/sampling/section.ts';
import { atVertices, outerSurface } from '../../extension/webview/results/sampling/surface.ts';
import { distance } from '../../solver/geometry/vectors.ts';
import { frameOf, pictureOf, ring, sample, unitBox } from './pictures.ts';

function triangles(surface, positions) {
  const vertices = atVertices(surface, positions, 3);
  return Array.from({ length: surface.triangles.length / 3 }, (_, n) => {
    const [a, b, c] = surface.triangles.slice(3 * n, 3 * n + 3).map((vertex) => pointAt(vertices, vertex));
    const [p, q] = [b, c].map((point) => point.map((value, axis) => value - a[axis]));
    const area = [0, 1, 2].map(
      (i) => (p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3]) / 2,
    );
    return { corner: a, area };
  });
}

function lengthOf(lines, surface, positions) {
  const vertices = atVertices(surface, positions, 3);
  let length = 0;
  for (let n = 0; n < lines.length; n += 2)
    length += distance(pointAt(vertices, lines[n]), pointAt(vertices, lines[n + 1]));
  return length;
}

describe('surfaces', () => {
  test.each([1, -1] as const)('the skin of a solid faces outwards at orientation %d', (orientation) => {
    const picture = pictureOf(3, [(u, v, w) => [2 * u * orientation, 3 * v, w + u]], 4);
    picture.grids[0].orientation = orientation;
    // The divergence theorem gives the volume.
    const volume = triangles(outerSurface(picture), picture.positions).reduce(
      (sum, { corner, area }) => sum + corner[2] * area[2],
      0,
    );
    expect(volume).toBeCloseTo(6, 5);
  });

  test('an interface is an element line, not part of the outline', () => {
    const picture = pictureOf(2, [unitBox, (u, v) => [1 + u, v, 0]], 8);
    picture.grids[0].outerSides[1] = picture.grids[1].outerSides[0] = false;
    const surface = outerSurface(picture);
    expect(lengthOf(surface.outline, surface, picture.positions)).toBeCloseTo(6, 6);
    expect(lengthOf(surface.elementLines, surface, picture.positions)).toBeCloseTo(6, 6);
  });

  test('a cut has the area, edges and element lines of the section', () => {
    const picture = pictureOf(3, [(u, v, w) => [u + 0.2 * v, 2 * v, 3 * w]], 8);
    const cut = section(picture, picture.positions, 2, 1.3);
    const area = triangles(cut, picture.positions).reduce((sum, each) => sum + Math.hypot(...each.area), 0);
    expect(area).toBeCloseTo(2, 5);
    expect(lengthOf(cut.outline, cut, picture.positions)).toBeCloseTo(2 + 2 * Math.hypot(0.2, 2), 5);
    expect(lengthOf(cut.elementLines, cut, picture.positions)).toBeCloseTo(1 + Math.hypot(0.2, 2), 5);
    for (const value of atVertices(
      cut,
      sample(picture, (_x, _y, z) => 10 * z),
    ))
      expect(value).toBeCloseTo(13, 4);
  });
});

describe('locating points', () => {
  const unit = fc.double({ min: 0, max: 1, noNaN: true });

  test.each([
    [2, 1],
    [3, 1],
    [2, 1e-6],
    [3, 1e6],
  ] as const)('a linear field is exact all over a curved body in %dD, of size %d', (dimension, size) => {
    const mapping = (u, v, w) => ring(0, 1.5)(u, v, w).map((value) => size * value);
    const picture = pictureOf(dimension, [mapping]);
    const field = (x, y, z) => (2 * x - 3 * y + z) / size;
    const values = sample(picture, field);
    const locator = new Locator(picture.positions, picture);
    const property = fc.property(unit, unit, unit, (u, v, w) => {
      const [x, y, z] = mapping(u, v, dimension === 3 ? w : 0);
      expect(valueAt(locator.locate([x, y, z])!, values)).toBeCloseTo(field(x, y, z), 5);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(locator.locate([0.3 * size, 0.3 * size, 0])).toBeUndefined();
    expect(locator.locate([9 * size, 0, 0])).toBeUndefined();
  });

  test('a line across a ring has a gap at the hole', () => {
    const picture = pictureOf(2, [ring(0, Math.PI)], 64);
    for (const { distance, location } of linePath(picture, picture.positions, [-2, 0, 0], [2, 0, 0])) {
      if (Math.abs(Math.abs(distance - 2) - 1) > 0.01)
        expect(location !== undefined).toBe(Math.abs(distance - 2) > 1);
    }
  });

  test('the sides of a boundary join in order, whichever way they run', () => {
    const parts = [1, 0, 2].map((grid) => ({ grid, ends: [null, 0] as (0 | null)[] }));
    const mappings = [unitBox, (u, v) => [2 - u, v, 0], (u, v) => [2 + u, v, 0]];
    const picture = pictureOf(2, mappings, 4, { boundaries: [{ name: 'floor', parts }] });
    const path = boundaryPath(picture, picture.positions, 'floor');
    expect(path.at(-1)!.distance).toBeCloseTo(3, 6);
    for (const { distance, location } of path)
      expect(valueAt(location!, picture.positions, 3)).toBeCloseTo(distance, 6);
  });
});

describe('flow', () => {
  const picture = pictureOf(2, [(u, v) => [2 * u - 1, 2 * v - 1, 0]], 32);
  const vortex = flowOf(picture, picture.positions, frameOf(picture, { ux: (_x, y) => -y, uy: (x) => x }));

  test('the streamlines of a rigid rotation are circles, closed where they fit', () => {
    const lines = streamlines(vortex);
    expect(lines.length).toBeGreaterThan(10);
    for (const line of lines) {
      const radii = line.map((point) => Math.hypot(...point));
      expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(2e-3);
      if (radii[0] < 0.98) expect(line.at(-1)).toEqual(line[0]);
    }
  });

  test('arrows point along the flow', () => {
    const shafts = arrows(vortex).filter((line) => line.length === 2);
    expect(shafts).toHaveLength(22 * 22);
    for (const [tail, tip] of shafts) expect(tail[0] * tip[1] - tail[1] * tip[0]).toBeGreaterThan(0);
  });

  test('a fluid at rest has neither', () => {
    const still = flowOf(picture, picture.positions, frameOf(picture, { ux: () => 0, uy: () => 0 }));
    expect([streamlines(still), arrows(still)]).toEqual([[], []]);
  });

  test('an isoline has the length of its circle', () => {
    const ends = isolines(
      outerSurface(picture),
      picture.positions,
      sample(picture, (x, y) => x * x + y * y),
      [0.49],
    );
    let length = 0;
    for (let n = 0; n < ends.length / 3; n += 2) length += distance(pointAt(ends, n), pointAt(ends, n + 1));
    expect(length / (2 * Math.PI * 0.7)).toBeCloseTo(1, 2);
  });

  test('a weak counter-eddy gets levels of its own', () => {
    expect(streamLevels(Float32Array.of(-0.1, 0, 2e-6)).filter((level) => level > 0)).toHaveLength(2);
    expect(streamLevels(Float32Array.of(-0.1, 0, 1e-17)).filter((level) => level > 0)).toHaveLength(0);
  });
});
