import { assembleSparse, type Term } from '../../assembly/assembler.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { once } from '../../cache.ts';
import { fluxReactions, type Share } from '../../conditions/flux-reactions.ts';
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
  shears: ReadonlyMap<Wall, Term>,
): Pair['resultants'] {
  let translations: Float64Array[] | undefined;

  return ({ residual, loads, coefficients, variables, noise }, tractions) => {
    const shares = once(() =>
      [...shears].flatMap(([{ supports }, term]) => {
        const forces = assembleSparse([term], variables, coefficients);
        return [...forces].map(([dof, force]): Share => ({ supports, dof, work: -force }));
      }),
    );
    const reactions = once(() =>
      fluxReactions({
        domain,
        walls,
        points: [],
        residual,
        shares: shares(),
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
        const applied = resultantOf(loads, translations);
        const exerted = new Float64Array(residual.length);
        for (const dof of held) exerted[dof] = residual[dof];
        for (const { dof, work } of shares()) exerted[dof] += work;
        return balanceOf(applied, resultantOf(exerted, translations), noise * scale);
      },
    };
  };
}

function resultantOf(forces: Float64Array, translations: Float64Array[]): Resultant {
  let magnitude = 0;
  const force = translations.map((translation) => {
    let total = 0;
    for (const dof of forces.keys()) {
      total += forces[dof] * translation[dof];
      magnitude += Math.abs(forces[dof] * translation[dof]);
    }
    return total;
  });
  return { force, magnitude };
}
