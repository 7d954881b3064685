import type { Conditions, Support } from '../../conditions/conditions.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import { constant } from '../../expression/build.ts';
import { evaluate } from '../../expression/compile.ts';
import { COORDINATES } from '../../expression/expression.ts';
import { isSide, partKey } from '../../geometry/parts.ts';
import { clamp, difference, dotProduct, moved, norm } from '../../geometry/vectors.ts';
import type { Material } from '../../materials/material.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import { samplesOn } from '../part-samples.ts';

/** An elastic body forgets its path, so only a squeeze that may buckle or crush it matters. */
const ELASTIC_SQUEEZE = 0.25;

/** Warns of a rotation that is scaled by `t`: its points run along chords, which squeezes the boundary on the way. */
export function reportScaledRotations(setup: Setup, { supports }: Conditions): void {
  const { model, materials, report } = setup;
  if (model.solve?.settings.duration) return;
  const ramped = supports.filter(
    ({ boundary, setting, direction }) =>
      direction !== 'normal' && setting !== 'turn' && !model.boundaries[boundary].settings[setting]?.usesTime,
  );
  // Corners and edges may carry a rotation between them, though none of them turns by itself.
  const narrow = ramped.filter(({ part }) => !isSide(part));
  for (const components of [...byPart(ramped), ...(byPart(narrow).length > 1 ? [narrow] : [])]) {
    const material = materials[components[0].part.patch];
    if (material?.behaviour !== 'finite strain') continue;
    const squeeze = squeezeOf(setup, components);
    if (!(squeeze > harmlessSqueeze(material))) continue;
    const { source } = components.find(({ exprs }) => exprs[0].kind !== 'constant') ?? components[0];
    const message =
      'This motion turns the boundary but does not mention `t`, so it is scaled along straight lines. That ' +
      `squeezes the boundary by ${formatNumber(100 * squeeze, 2)} % on the way, which a rotation would not. ` +
      'Multiply the angle by `t`, as in cos(angle * t).';
    report(codes.warning('scaled-rotation', source, message));
  }
}

function byPart(supports: readonly Support[]): Support[][] {
  return [...Map.groupBy(supports, ({ part }) => partKey(part)).values()];
}

function harmlessSqueeze({ yieldStress, constants }: Material): number {
  return yieldStress ? evaluate(yieldStress(constant(0))) / constants.E / 2 : ELASTIC_SQUEEZE;
}

/** The most by which a line between two supported points gets shorter than it is at both ends of the ramp. */
function squeezeOf({ mesh }: Setup, supports: readonly Support[]): number {
  const points = byPart(supports).flatMap((components, part) =>
    samplesOn(mesh.geometry, components[0].part).map((place) => ({
      part,
      position: COORDINATES.map((name) => place[name]),
      motion: COORDINATES.map((_, axis) => {
        const support = components.find(({ direction }) => direction === axis);
        return support ? evaluate(support.exprs[0], { ...place, t: 1 }) : 0;
      }),
    })),
  );
  const squeezes = points.flatMap((a, index) =>
    points.slice(0, index).map((b) => {
      const line = difference(a.position, b.position);
      const change = difference(a.motion, b.motion);
      if (norm(line) <= 1e-9 * mesh.geometry.size) return 0;
      const shortestAt = clamp(-dotProduct(line, change) / dotProduct(change, change), 0, 1);
      const [before, after] = [norm(line), norm(moved(line, 1, change))];
      const squeeze = 1 - norm(moved(line, shortestAt, change)) / Math.min(before, after) || 0;
      // Two parts may be meant to pass each other, as in shear. A rotation keeps their distance.
      return a.part === b.part || Math.abs(after / before - 1) < 0.1 * squeeze ? squeeze : 0;
    }),
  );
  return squeezes.reduce((most, each) => Math.max(most, each), 0);
}
