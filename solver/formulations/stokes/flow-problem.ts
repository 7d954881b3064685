import { assemble, type Term } from '../../assembly/assembler.ts';
import { bodyTerms } from '../../assembly/body-terms.ts';
import { testOf, testsOf, type Form } from '../../assembly/form.ts';
import { mapDistinct } from '../../cache.ts';
import { conditionsOf } from '../../conditions/conditions.ts';
import { exactSolution, type ExactSolution } from '../../conditions/exact.ts';
import { chambersOf, joinModes } from '../../conditions/free-modes/free-modes.ts';
import { freePressureModes } from '../../conditions/free-modes/free-pressure-modes.ts';
import { freeRigidModes } from '../../conditions/free-modes/free-rigid-modes.ts';
import { loadCheck } from '../../conditions/loads/load-check.ts';
import { loadTerms } from '../../conditions/loads/loads.ts';
import { Tractions } from '../../conditions/tractions.ts';
import { add, multiply, negate, subtract } from '../../expression/build.ts';
import { inner, isotropic, plus, scaled, trace, transposed, type Tensor } from '../../expression/tensor.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import { addMultiple, dot } from '../../linear/vectors.ts';
import type { Material } from '../../materials/material.ts';
import type { Model } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import type { Equilibrium, NullMode, Problem, Setup } from '../../problem/problem.ts';
import { incompressibleFields } from '../incompressible.ts';
import { isSolid, PRESSURE, unitStress, type FlowOptions } from './pair.ts';
import { piolaPair } from './piola-pair.ts';
import { STREAM_FUNCTION, StreamFunction, whyNoStreamFunction } from './stream-function.ts';
import { taylorHoodPair } from './taylor-hood-pair.ts';

/** -div(viscous stress - p I) = f and div u = 0, on any of the pairs. */
export function flowProblem(setup: Setup, options: FlowOptions): Problem {
  const { materials, isLaplace } = options;
  const conditions = conditionsOf(setup, isLaplace ? exactLaplaceFlow : exactSolution);
  const pair =
    options.pair === 'taylor_hood'
      ? taylorHoodPair(setup, conditions)
      : piolaPair(setup, options, conditions);
  const { domain, constraints } = pair;

  const forms = mapDistinct(materials, ({ constants }) => flowForm(setup.mesh, constants.mu, isLaplace));
  const terms = [...bodyTerms(domain, forms), ...pair.terms];
  const loads = loadTerms(domain, pair.applied);
  const checkLoads = loadCheck(setup, domain, pair.applied, loads);
  const space = { domain, size: constraints.size, interpolate: pair.interpolate };
  const walls = [...conditions.supports, ...(pair.walls ?? [])];
  const pressureModes = freePressureModes(setup, space, walls, () => PRESSURE);
  // grad u : grad v resists a rotation.
  const rigidModes = freeRigidModes(setup, space, conditions, { rotates: !isLaplace });
  const freeModes = joinModes([rigidModes, pressureModes]);

  const whyNoPsi = whyNoStreamFunction(
    setup,
    domain,
    walls.filter(({ piston }) => !piston),
  );
  const psi = whyNoPsi ? undefined : new StreamFunction(domain, conditions.supports);
  const fields = mapDistinct(materials, ({ constants }) => ({
    ...incompressibleFields(setup.mesh, constants.mu, PRESSURE),
    psi: psi && STREAM_FUNCTION,
  }));
  const tractions = new Tractions({
    ...conditions,
    geometry: setup.mesh.geometry,
    view: { domain, fields, finiteStrain: false },
    tests: space,
    omittedStress: isLaplace
      ? materials.map(({ constants }) => omittedByLaplace(setup.mesh, constants.mu))
      : undefined,
  });
  return {
    layout: pair.layout,
    constraints,
    unknowns: pair.unknowns,
    terms,
    loads: [...loads, ...pair.loads],
    nullModes: freeModes.nullModes,
    character: 'linear',
    isSymmetric: true,
    tolerances: pair.tolerances,
    pair: pair.stability,
    view: {
      domain: psi?.domain ?? domain,
      fields,
      exactFields: conditions.exact.map(({ fields }) => fields),
      chambers: chambersOf(freeModes),
      whyMissing: (name) => (name === 'psi' ? whyNoPsi : undefined),
      motion: isSolid(options) ? 'displacement' : 'velocity',
      finiteStrain: false,
      jumpsBelow: 1,
    },
    prescribe(variables) {
      const offset = pair.prescribe(variables);
      checkLoads(variables);
      freeModes.verify(variables);
      return offset;
    },
    dispose: () => psi?.dispose(),
    solution(solved) {
      const change = pair.pressureChange?.(solved);
      const equilibrium = change ? withPressure(solved, change, terms, pressureModes.nullModes) : solved;
      let extended: Float64Array | undefined;
      return {
        ...pair.resultants(equilibrium, tractions),
        coefficientsFor(wanted) {
          const { coefficients } = equilibrium;
          if (!psi || !wanted.some(({ name }) => name === STREAM_FUNCTION.name)) return coefficients;
          return (extended ??= psi.extend(coefficients));
        },
      };
    },
  };
}

/** viscous stress : grad v - p div v - q div u. */
function flowForm({ geometry, kinematics }: Mesh, viscosity: number, isLaplace: boolean): Form {
  const u = motionField(geometry.dimension);
  const [gradU, gradV] = [kinematics.gradient(u), kinematics.gradient(testsOf(u))];
  const viscous = multiply(viscosity, inner(unitStress(gradU, isLaplace), gradV));
  const coupling = add(multiply(PRESSURE, trace(gradV)), multiply(testOf(PRESSURE), trace(gradU)));
  return { integrand: subtract(viscous, coupling) };
}

/** mu (grad u)^T, less mu div u, which vanishes. So written, its traction has only derivatives along a side, which a wall prescribes. */
function omittedByLaplace({ geometry, kinematics }: Mesh, viscosity: number): Tensor {
  const gradient = kinematics.gradient(motionField(geometry.dimension));
  return scaled(viscosity, plus(transposed(gradient), isotropic(3, negate(trace(gradient)))));
}

/** The exact tractions and body force of the Laplace form leave out mu (grad u)^T. */
function exactLaplaceFlow(
  model: Model,
  material: Material | undefined,
  kinematics: Kinematics,
): ExactSolution {
  const solution = exactSolution(model, material, kinematics);
  const { u, flux } = solution;
  if (!material || !flux) return solution;
  return {
    ...solution,
    flux: u && plus(flux, scaled(-material.constants.mu, transposed(kinematics.gradient(u)))),
  };
}

/** Adds a pressure that the free rows do not feel, less its mean where that is held at zero. */
function withPressure(
  equilibrium: Equilibrium,
  change: Float64Array,
  terms: readonly Term[],
  nullModes: readonly NullMode[],
): Equilibrium {
  for (const { mean } of nullModes) {
    const one = mean.map(Math.sign);
    addMultiple(change, -dot(mean, change) / dot(mean, one), one);
  }
  const residual = equilibrium.residual.slice();
  assemble(terms, change, equilibrium.variables, residual);
  const coefficients = equilibrium.coefficients.map((value, dof) => value + change[dof]);
  return { ...equilibrium, coefficients, residual };
}
