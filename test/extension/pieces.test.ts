import { beforeAll, describe, expect, test } from 'vitest';
import { shareOf, tickLabels } from '../../extension/webview/results/colour-scale.ts';
import { chooseDisplay } from '../../extension/webview/results/display.ts';
import { flowOf } from '../../extension/webview/results/sampling/flow.ts';
import { pointAt, toScene } from '../../extension/webview/results/sampling/grid.ts';
import { boundaryCurves, boundaryPath } from '../../extension/webview/results/sampling/paths.ts';
import { evenPoints, rangeWithoutPeaks } from '../../extension/webview/results/sampling/statistics.ts';
import { atVertices, outerSurface } from '../../extension/webview/results/sampling/surface.ts';
import { initialView } from '../../extension/webview/results/view.ts';
import { vtuChunks } from '../../solver/formats/vtk.ts';
import { distance } from '../../solver/geometry/vectors.ts';
import type { Picture, Result } from '../../solver/results/result.ts';
import { solveModel } from '../../solver/solve.ts';
import { modelOf } from '../support/models.ts';
import { pictureOf, sample } from './pictures.ts';

describe('a channel that is split into pieces', () => {
  let result: Result;
  let picture: Picture;
  beforeAll(async () => {
    const text = `patch a = rectangle { from: (0, 0), to: (1, 1) }
      material fluid { mu: 1 } formulation stokes { pair: taylor_hood }
      mesh { degree: 2, size: 0.018 + 0.8 * abs(x - y) }
      boundary rim on all { u: (4 * y * (1 - y) + 0.01 * sin(3 * y), 0) }`;
    result = await solveModel(modelOf(text), { pictures: true });
    picture = result.picture!;
    expect(picture.grids.length).toBeGreaterThan(3);
  });

  test('has the outline and the boundary of one patch', () => {
    const surface = outerSurface(picture);
    const vertices = atVertices(surface, picture.positions, 3);
    const ends = surface.outline.map((vertex) => pointAt(vertices, vertex));
    expect(ends.reduce((sum, end, at) => sum + (at % 2 ? distance(ends[at - 1], end) : 0), 0)).toBeCloseTo(
      4,
      5,
    );
    expect(boundaryCurves(picture, 'rim')).toHaveLength(4);
    const path = boundaryPath(picture, picture.positions, 'rim');
    expect(path.every(({ location }) => location)).toBe(true);
    expect(path.at(-1)!.distance).toBeCloseTo(4, 5);
  });

  test('has a velocity all the way across its ties', () => {
    const flow = flowOf(picture, picture.positions, result.steps[0].frame!);
    for (let step = 0; step <= 256; step++)
      expect(flow.velocityAt(toScene(picture, [step / 256, 0.25]))![0]).toBeCloseTo(0.75, 1);
  });

  test('is one patch in a VTK file', () => {
    const file = [...vtuChunks(picture, result.steps[0].frame!)].join('');
    const bytes = Uint8Array.from(Buffer.from(/Name="patch"[^>]*>([^<]*)/.exec(file)![1], 'base64'));
    expect(new Set(new Int32Array(bytes.buffer, 8))).toEqual(new Set([1]));
  });

  test('shows `mesh_error` by decades', () => {
    const { scale, values } = chooseDisplay(result, initialView({ field: 'mesh_error' }))!;
    const shares = Array.from(values, (value) => shareOf(scale, value));
    const top = shares.reduce((most, share) => Math.max(most, share));
    expect(shares.every(Number.isFinite)).toBe(true);
    expect(top).toBeLessThanOrEqual(1);
    expect(top).toBeGreaterThan(1 - 1 / scale.bands);

    const limits = { mesh_error: { low: 1e-9, high: 1e-7 } };
    const typed = chooseDisplay(result, initialView({ field: 'mesh_error', limits }))!.scale;
    expect(tickLabels(typed).labels).toEqual(['1e-9', '1e-8', '1e-7']);
    expect(shareOf(typed, 1e-8)).toBeCloseTo(0.5, 12);
  });
});

test('points that crowd at a singularity do not make its peak wide', () => {
  const picture = pictureOf(2, [(u, v) => [u ** 6, v ** 6, 0]], 40);
  const values = sample(picture, (x, y) => 1 / Math.sqrt(Math.hypot(x, y) + 1e-12));
  // A quarter disc with 0.5 % of the area has the radius 0.08, where the field is 3.5.
  const [, high] = rangeWithoutPeaks(values, evenPoints(picture));
  expect(high).toBeGreaterThan(3);
  expect(high).toBeLessThan(4.5);
});
