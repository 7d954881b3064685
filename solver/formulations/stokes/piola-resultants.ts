import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { cached } from '../../cache.ts';
import { translation } from '../../conditions/free-modes/rigid-motions.ts';
import { balanceOf, type Resultant } from '../../conditions/reactions.ts';
import { FluxTrace, interpolateVelocity } from '../../conditions/supports/flux-trace.ts';
import { directionOf, type Wall } from '../../conditions/supports/walls.ts';
import { add, dot, multiply, negate, variable, ZERO } from '../../expression/build.ts';
import { COORDINATES, type Expr } from '../../expression/expression.ts';
import { acrossOf } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import { motionField } from '../../problem/fields.ts';
import type { Pair } from './pair.ts';

const TRANSLATIONS = [translation(2, 0), translation(2, 1)];

/** A Piola coefficient's residual is no force. Forces are its work on the interpolant of a rigid motion. */
export function piolaResultants(
  domain: SplineDomain,
  walls: readonly Wall[],
  held: readonly number[],
  deforms: boolean,
): Pair['resultants'] {
  const [x, y] = motionField(2).map((u, axis) => add(variable(COORDINATES[axis]), deforms ? u : ZERO));
  const motions = [...TRANSLATIONS, [negate(y), x]];
  const tests = new Map<number, FluxTrace[][]>();
  let translations: Float64Array[] | undefined;

  return ({ residual, loads, coefficients, variables, noise }) => ({
    supportLoad(boundary) {
      const traces = cached(tests, boundary, () =>
        motions.map((motion) => walls.flatMap((wall) => tracesOf(domain, wall, boundary, motion))),
      );
      const [fx, fy, moment] = traces.map((ofMotion) => {
        const test = new Map<number, number>();
        for (const trace of ofMotion)
          trace.forEachValue((dof, value) => test.set(dof, value), variables, coefficients);
        return [...test].reduce((work, [dof, value]) => work + value * residual[dof], 0);
      });
      return { force: [fx, fy, 0], moment: [0, 0, moment] };
    },
    balance() {
      translations ??= TRANSLATIONS.map((motion) => interpolateVelocity(domain, motion));
      const scale = Math.max(...translations.map((each) => largestMagnitude(each)));
      const applied = resultantOf(loads, [...loads.keys()], translations);
      return balanceOf(applied, resultantOf(residual, held, translations), noise * scale);
    },
  });
}

/** The part of a motion that one boundary prescribes on a wall, in the splines that the wall holds. */
function tracesOf(domain: SplineDomain, wall: Wall, boundary: number, motion: Expr[]): FluxTrace[] {
  const own = wall.supports.filter((support) => support.boundary === boundary);
  if (own.length === 0) return [];
  const isWhole =
    own.length === wall.supports.length || own.some(({ direction }) => direction !== own[0].direction);
  const direction = directionOf(own[0]);
  const velocity = isWhole ? motion : direction.map((each) => multiply(each, dot(motion, direction)));
  const across = acrossOf(wall.side);
  const components = [...(wall.holdsNormal ? [across] : []), ...(wall.holdsTangent ? [1 - across] : [])];
  return components.map((component) => new FluxTrace(domain, wall.side, component, velocity));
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
