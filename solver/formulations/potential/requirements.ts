import { acrossOf, partName } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { blockFor, numberWhere, rewriting } from '../../model/values.ts';
import type { Setup, Tolerances } from '../../problem/problem.ts';
import { basisOn, basisSize } from '../../splines/basis.ts';
import { codes } from './codes.ts';

/** Throws a ModelError if some direction's degree is below `least`. The message starts with `reason`. */
export function requireDegree({ mesh, model }: Setup, least: number, reason: string, otherwise = ''): void {
  const patch = mesh.divisions.findIndex((divisions) => divisions.some(({ degree }) => degree < least));
  const low = mesh.divisions[patch]?.find(({ degree }) => degree < least);
  if (!low) return;
  const given = blockFor(model.meshes, patch)?.settings.degree;
  const written = numberWhere(given, (degree) => degree < least);
  const fixes = rewriting(written, `Use degree ${least}`, String(least));
  const remedy = given ? 'Raise it' : `Set it, as in mesh { degree: ${least + 1}, elements: 8 }`;
  const message = `${reason}, so it needs a degree of ${least} or more, but the mesh has ${low.degree}. ${remedy}${otherwise}.`;
  throw codes.fault('degree-too-low', low.degreeSource, message, { fixes });
}

/** A side whose conditions fix so many layers of coefficients: one for the value, two for the slope as well. */
export interface HeldLayers {
  side: Part;
  layers: 1 | 2;
}

/** Throws a ModelError if the layers of two opposite sides overlap. */
export function requireSeparateLayers({ mesh }: Setup, held: readonly HeldLayers[]): void {
  for (const { side, layers } of held) {
    const across = acrossOf(side);
    const opposite = held.find(
      (each) => each.side.patch === side.patch && each.side.ends[across] === 1 - Number(side.ends[across]),
    );
    const { degree, breaks, elementsSource } = mesh.divisions[side.patch][across];
    if (!opposite || layers + opposite.layers <= basisSize(basisOn(degree, breaks))) continue;
    const [near, far] = [side, opposite.side].map((each) => partName(mesh.geometry, each));
    const message = `One element of degree ${degree} cannot meet the conditions on both ${near} and ${far}. Use more elements, or a higher degree.`;
    throw codes.fault('too-few-layers', elementsSource, message);
  }
}

/** A fourth-order problem is so ill-conditioned that its solution is refined further than others. */
export const FOURTH_ORDER: Partial<Tolerances> = {
  refinement: {
    error: 1e-8,
    advice:
      ' A potential is the most sensitive to a slender body: use fewer elements across it, or `mixed`, `stokes` or `displacement`.',
  },
};
