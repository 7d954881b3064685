import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { once } from '../../cache.ts';
import { fluxReactions } from '../../conditions/flux-reactions.ts';
import { translation } from '../../conditions/free-modes/rigid-motions.ts';
import { balanceOf, type Resultant } from '../../conditions/reactions.ts';
import { interpolateVelocity } from '../../conditions/supports/flux-trace.ts';
import { type Wall } from '../../conditions/supports/walls.ts';
import { NO_WRENCH } from '../../conditions/tractions.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Pair } from './pair.ts';

const TRANSLATIONS = [translation(2, 0), translation(2, 1)];

/** A Piola coefficient's residual is no force. Forces are its work on the interpolant of a rigid motion. */
export function piolaResultants(
  domain: SplineDomain,
  walls: readonly Wall[],
  held: readonly number[],
): Pair['resultants'] {
  let translations: Float64Array[] | undefined;

  return ({ residual, loads, coefficients, variables, noise }, tractions) => {
    const reactions = once(() =>
      fluxReactions({
        domain,
        walls,
        points: [],
        residual,
        shares: [],
        tractions,
        coefficientsFor: () => coefficients,
        variables,
      }),
    );
    return {
      supportLoad: (boundary) => reactions().get(boundary) ?? NO_WRENCH,
      balance() {
        translations ??= TRANSLATIONS.map((motion) => interpolateVelocity(domain, motion));
        const scale = Math.max(...translations.map((each) => largestMagnitude(each)));
        const applied = resultantOf(loads, [...loads.keys()], translations);
        return balanceOf(applied, resultantOf(residual, held, translations), noise * scale);
      },
    };
  };
}

function resultantOf(forces: Float64Array, dofs: readonly number[], translations: Float64Array[]): Resultant {
  let magnitude = 0;
  const force = translations.map((translation) => {
    let total = 0;
    for (const dof of dofs) {
      total += forces[dof] * translation[dof];
      magnitude += Math.abs(forces[dof] * translation[dof]);
    }
    return total;
  });
  return { force, magnitude };
}
