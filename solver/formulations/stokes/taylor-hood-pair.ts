import { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Conditions } from '../../conditions/conditions.ts';
import { nodalResultants } from '../../conditions/reactions.ts';
import { NodalSupports } from '../../conditions/supports/nodal-supports.ts';
import { splineTrace } from '../../conditions/supports/trace.ts';
import { MOTION } from '../../problem/fields.ts';
import { smoothInterfaces } from '../../problem/materials.ts';
import type { Setup } from '../../problem/problem.ts';
import { meshBases, nodalField } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { basisOn } from '../../splines/basis.ts';
import { fluxCheck } from './flux-check.ts';
import { nodalCornerRule } from './nodal-corner-rule.ts';
import { PRESSURE, type Pair } from './pair.ts';

/** Each velocity component is one degree above the pressure, and as smooth. */
export function taylorHoodPair(setup: Setup, conditions: Conditions): Pair {
  const { mesh } = setup;
  const { dimension } = mesh.geometry;
  const velocity = nodalField(mesh, {
    names: MOTION.slice(0, dimension),
    bases: mesh.divisions.map((divisions) =>
      divisions.map(({ degree, breaks }) => basisOn(degree + 1, breaks)),
    ),
    isoparametric: false,
  });
  const pressure = nodalField(mesh, {
    names: [PRESSURE.name],
    bases: meshBases(mesh),
    isoparametric: false,
    joined: smoothInterfaces(setup),
    isMultiplier: true,
  });
  const space = new SplineSpace(mesh, [velocity, pressure]);
  const domain = new SplineDomain(space);
  const supports = new NodalSupports(
    setup,
    { domain, size: space.size, trace: (part) => splineTrace(domain, part) },
    conditions,
  );
  const { constraints, terms, loads, unknowns } = supports;
  const settleCorners = nodalCornerRule(domain, conditions.supports);
  const checkFluxes = fluxCheck(setup, domain, conditions.supports);
  const nodes = velocity.size / dimension;
  return {
    domain,
    layout: supports.extra.layoutAfter(space.layout()),
    constraints,
    unknowns,
    terms,
    loads,
    applied: conditions.loads,
    walls: supports.attachments.walls(constraints),
    stability: { domain, pressure: PRESSURE, constraints, terms: () => terms },
    prescribe(variables) {
      const offset = supports.prescribe(variables, settleCorners(variables));
      checkFluxes(offset, variables);
      return offset;
    },
    resultants: (equilibrium, tractions) =>
      nodalResultants({ supports, nodes, tractions, setup }, equilibrium, () => equilibrium.coefficients),
  };
}
