import type { Samples } from '../../../../solver/results/result.ts';
import { statisticsOf } from './statistics.ts';
import { addVertex, atVertices, emptySurface, type Surface } from './surface.ts';

const INTERVALS = 18;

/** Even steps, so that equal flow passes between neighbours; and a few more inside a weak counter-eddy. */
export function streamLevels(psi: Samples): number[] {
  const { min, max } = statisticsOf(psi);
  const step = (max - min) / INTERVALS;
  if (!(step > 0)) return [];
  const even = Array.from({ length: INTERVALS }, (_, index) => min + (index + 0.5) * step);
  const weaker = max < -min ? max : min;
  const hasEddy = min < 0 && max > 0 && Math.abs(weaker) < step && Math.abs(weaker) > 1e-4 * step;
  return hasEddy ? [...even, 0.2 * weaker, 0.6 * weaker] : even;
}

/** Both ends of each segment on which `values` has one of the levels, on the surface of a plane body. */
export function isolines(
  surface: Surface,
  positions: Samples,
  values: Samples,
  levels: readonly number[],
): Float32Array {
  const { triangles, from } = surface;
  const crossings = emptySurface();
  for (let first = 0; first < triangles.length; first += 3) {
    const points = [from[triangles[first]], from[triangles[first + 1]], from[triangles[first + 2]]];
    const low = Math.min(values[points[0]], values[points[1]], values[points[2]]);
    const high = Math.max(values[points[0]], values[points[1]], values[points[2]]);
    for (const level of levels) {
      if (!(low <= level && level < high)) continue;
      for (const [corner, a] of points.entries()) {
        const b = points[(corner + 1) % 3];
        const crosses = values[a] > level !== values[b] > level;
        if (crosses) addVertex(crossings, a, b, (level - values[a]) / (values[b] - values[a]));
      }
    }
  }
  return atVertices(crossings, positions, 3);
}
