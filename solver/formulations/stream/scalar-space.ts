import { Evaluator } from '../../assembly/evaluator.ts';
import { listCombinations } from '../../assembly/listed-points.ts';
import type { Support } from '../../conditions/conditions.ts';
import { finiteValues } from '../../conditions/data.ts';
import { directionOf, type Wall } from '../../conditions/supports/walls.ts';
import { add, dot } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { Program } from '../../expression/compile.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { isOuterSide } from '../../geometry/parts.ts';
import { motionField } from '../../problem/fields.ts';
import type { Equation } from '../../spaces/constraints.ts';
import { PotentialConstraints } from '../potential/potential-constraints.ts';
import type { ScalarPotential } from '../potential/scalar-potential.ts';
import { fitSide, type SideCurl } from '../potential/side-fit.ts';
import { SideDensity, speedAlong } from '../potential/side-rule.ts';
import { balancingFactor, heldLayersOf, restingFirst, valueAt, type StreamSpace } from './stream-space.ts';

/** A wall's velocity, and the flow out through it per unit of its parameter. */
interface WallFlow extends SideCurl {
  outflows: Float64Array;
  /** The normal part of the velocity. */
  across: Float64Array[];
}

/** The stream function, with walls that hold the normal velocity at least, and supports at corners. */
export function scalarSpace(
  potential: ScalarPotential,
  walls: readonly Wall[],
  points: readonly Support[],
): StreamSpace {
  const { domain } = potential;
  // The level of psi is set on the first side, so a wall at rest is the streamline psi = 0.
  const ordered = restingFirst(walls);
  const sides = ordered.map(heldLayersOf);
  const held = new PotentialConstraints(potential, {
    sides,
    extras: points.map((support) => pointEquation(potential, support)),
  });
  const samplers = ordered.map((wall, index) =>
    sides[index].isAtRest ? undefined : flowSampler(potential, wall),
  );
  return {
    domain,
    layout: potential.layout(),
    constraints: held.constraints,
    prescribe(variables, enclosed) {
      const flows = samplers.map((sample) => sample?.(variables));
      for (const chamber of enclosed) {
        const own = flows.flatMap((flow, index) => {
          const { side } = sides[index];
          return flow && chamber.includes(side.patch)
            ? [{ ...flow, isOuter: isOuterSide(domain.space.mesh.geometry, side) }]
            : [];
        });
        balance(own);
      }
      return held.offset({
        fits: flows.map((flow, index) => flow && fitSide(potential, sides[index].side, flow)),
        extras: points.map(
          (support) => finiteValues(support, domain.quadrature(support.part), 2, variables)[0][0],
        ),
      });
    },
    interpolate: (motion) => rigidCoefficients(potential, held.pins, motion),
  };
}

function pointEquation({ domain }: ScalarPotential, support: Support): Equation {
  const component = dot(motionField(2), directionOf(support));
  const [{ shapes }] = listCombinations(domain.quadrature(support.part), { component });
  return { dofs: Array.from(shapes.component.dofs), factors: Array.from(shapes.component.values) };
}

function flowSampler(
  { domain }: ScalarPotential,
  { side, supports, velocity }: Wall,
): (variables: Variables) => WallFlow {
  const density = new SideDensity(domain, side, velocity);
  const geometry = new Evaluator([speedAlong(side), ...normalVector(2)]);
  return (variables) => {
    const { rule, values } = density.sample(variables);
    for (const support of supports) finiteValues(support, rule.points, 2, variables);
    const [speed, nx, ny] = geometry.values(rule.points);
    const outflows = speed.map((_, at) => values[0][at] * nx[at] + values[1][at] * ny[at]);
    return {
      rule,
      curl: values.map((component) => component.map((value, at) => value / speed[at])),
      outflows,
      across: [nx, ny].map((normal) => normal.map((value, at) => (value * outflows[at]) / speed[at])),
    };
  };
}

/** An inner wall's flow is the next chamber's too, so the outer walls alone give way. */
function balance(flows: readonly (WallFlow & { isOuter: boolean })[]): void {
  const factorOf = balancingFactor(
    flows.map(({ outflows, rule, isOuter }) => ({ outflows, weights: rule.axis.weights, isFixed: !isOuter })),
  );
  for (const { curl, outflows, across } of flows.filter(({ isOuter }) => isOuter)) {
    outflows.forEach((outflow, at) => {
      for (const axis of [0, 1]) curl[axis][at] += (factorOf(outflow) - 1) * across[axis][at];
    });
  }
}

/** At each control point, the flow across the straight line from its body's pin. */
function rigidCoefficients(
  potential: ScalarPotential,
  pins: readonly number[],
  motion: readonly Expr[],
): Float64Array {
  const { controlPoints, domain } = potential;
  const coefficients = new Float64Array(potential.size);
  bodiesOf(domain.space.mesh.geometry).forEach((body, index) => {
    const pin = pins[index];
    const atPin = valueAt(motion, controlPoints.subarray(2 * pin, 2 * pin + 2));
    const program = new Program(motion.map((each, axis) => add(each, atPin[axis])));
    const [x, y] = ['x', 'y'].map((name) => program.registerOf(name));
    for (const dof of body.flatMap((patch) => [...potential.splineOn(patch).dofs])) {
      program.registers[x] = controlPoints[2 * dof];
      program.registers[y] = controlPoints[2 * dof + 1];
      const [ux, uy] = program.run();
      const [dx, dy] = potential.offsetBetween(pin, dof);
      coefficients[dof] = (ux * dy - uy * dx) / 2;
    }
  });
  return coefficients;
}
