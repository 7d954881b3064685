import { crossProduct, moved } from '../geometry/vectors.ts';
import type { Balance, Equilibrium, Solution } from '../problem/problem.ts';
import type { NodalSupports } from './supports/nodal-supports.ts';
import { atNode } from './supports/trace.ts';

/** Reactions and their balance with the loads, for a nodal field of so many nodes. */
export function nodalResultants(
  supports: NodalSupports,
  equilibrium: Equilibrium,
  field: { dimension: number; nodes: number; deforms: boolean },
): Pick<Solution, 'supportLoad' | 'balance'> {
  const { dimension, nodes, deforms } = field;
  return {
    supportLoad(boundary) {
      let force = [0, 0, 0];
      let moment = [0, 0, 0];
      for (const each of supports.forces(equilibrium, boundary)) {
        const arm = moved(
          each.position,
          Number(deforms),
          atNode(equilibrium.coefficients, each.node, dimension),
        );
        const [fx, fy, fz = 0] = each.force;
        force = moved(force, 1, [fx, fy, fz]);
        moment = moved(moment, 1, crossProduct(arm, each.force));
      }
      return { force, moment };
    },
    balance() {
      const loads = resultant(equilibrium.loads.subarray(0, nodes * dimension), dimension);
      const reactions = resultant(
        supports.forces(equilibrium).flatMap(({ force }) => force),
        dimension,
      );
      return balanceOf(loads, reactions, equilibrium.noise);
    },
  };
}

/** The sum of some forces, and the sum of the magnitudes of their components. */
export interface Resultant {
  force: number[];
  magnitude: number;
}

function resultant(components: ArrayLike<number>, dimension: number): Resultant {
  const force = Array.from({ length: dimension }, () => 0);
  let magnitude = 0;
  for (let index = 0; index < components.length; index++) {
    force[index % dimension] += components[index];
    magnitude += Math.abs(components[index]);
  }
  return { force, magnitude };
}

export function balanceOf(loads: Resultant, reactions: Resultant, noise: number): Balance {
  const atWork = Math.max(loads.magnitude, reactions.magnitude);
  const isUnstressed = atWork <= 100 * noise;
  const mismatch = isUnstressed ? 0 : Math.hypot(...moved(loads.force, 1, reactions.force)) / atWork;
  return { loads: loads.force, reactions: reactions.force, mismatch };
}
