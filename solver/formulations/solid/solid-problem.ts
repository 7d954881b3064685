import type { Term } from '../../assembly/assembler.ts';
import { wholePatch } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { mapDistinct } from '../../cache.ts';
import { conditionsOf, type Load } from '../../conditions/conditions.ts';
import { chambersOf, joinModes } from '../../conditions/free-modes/free-modes.ts';
import { freePressureModes } from '../../conditions/free-modes/free-pressure-modes.ts';
import { freeRigidModes } from '../../conditions/free-modes/free-rigid-modes.ts';
import { loadCheck } from '../../conditions/loads/load-check.ts';
import { loadTerms } from '../../conditions/loads/loads.ts';
import { nodalResultants } from '../../conditions/reactions.ts';
import { NodalSupports } from '../../conditions/supports/nodal-supports.ts';
import { splineTrace } from '../../conditions/supports/trace.ts';
import { Tractions } from '../../conditions/tractions.ts';
import { hasHistory, type Material } from '../../materials/material.ts';
import { History } from '../../materials/response/procedures.ts';
import { MOTION } from '../../problem/fields.ts';
import type { Problem, Setup, Solution, View } from '../../problem/problem.ts';
import type { ExtraDofs } from '../../spaces/extra-dofs.ts';
import { meshBases, nodalField, type SplineField } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { physicsOf, PRESSURE, type Physics } from './physics.ts';
import { Recovery } from './recovery.ts';

/** Equilibrium of a solid at small or finite strain, on the undeformed body, with or without the field `PRESSURE`. */
export function solidProblem(setup: Setup, materials: readonly Material[], pressure?: SplineField): Problem {
  const { model, mesh } = setup;
  const { dimension } = model;

  const displacement = nodalField(mesh, {
    names: MOTION.slice(0, dimension),
    bases: meshBases(mesh),
    isoparametric: true,
  });
  const space = new SplineSpace(mesh, pressure ? [displacement, pressure] : [displacement]);
  const domain = new SplineDomain(space);

  const physics = mapDistinct(materials, (material) =>
    physicsOf(material, dimension, { kinematics: mesh.kinematics, isMixed: pressure !== undefined }),
  );
  const histories: History[] = [];
  const withRuns = (term: Term, patch: number): Term => {
    if (!term.form.procedures?.length) return term;
    const history = new History(materials[patch], term.points.size);
    histories.push(history);
    return { ...term, runs: physics[patch].response.procedures.map(({ makeRun }) => makeRun(history)) };
  };
  const terms = physics.map(({ form }, patch) =>
    withRuns({ points: domain.quadrature(wholePatch(patch, dimension)), form }, patch),
  );

  const sources = physics.map(
    ({ gaussPointValues: values }, patch) => values && { term: terms[patch], values },
  );
  const recovery = sources.some((each) => each) ? new Recovery(setup, domain, sources) : undefined;
  const commit = (): void => histories.forEach((history) => history.commit());
  return underConditions({ domain, materials, physics, terms, pressure, recovery, withRuns, commit }, setup)
    .problem;
}

/** A body with its history, which outlasts a change of its conditions. */
interface Solid {
  domain: SplineDomain;
  materials: readonly Material[];
  physics: Physics[];
  terms: Term[];
  pressure?: SplineField;
  recovery?: Recovery;
  /** Gives a term's procedures a history of their own. */
  withRuns: (term: Term, patch: number) => Term;
  commit: () => void;
}

function underConditions(solid: Solid, setup: Setup): { problem: Problem; extra: ExtraDofs } {
  const { domain, materials, physics, terms, pressure, recovery, withRuns, commit } = solid;
  const { space, dimension } = domain;
  const { mesh } = setup;
  const conditions = conditionsOf(setup);
  const supports = new NodalSupports(
    setup,
    { domain, size: space.size, trace: (part) => splineTrace(domain, part) },
    conditions,
  );
  const isFinite = (patch: number): boolean => materials[patch].behaviour === 'finite strain';
  const follows = ({ isPressure, part }: Load): boolean => isPressure && isFinite(part.patch);
  const surfaces = physics.map(({ surface }) => surface);
  const loads = loadTerms(domain, conditions.loads, surfaces).map((term, index) =>
    withRuns(term, conditions.loads[index].part.patch),
  );
  const checkLoads = loadCheck(setup, domain, conditions.loads, loads);
  const sized = { domain, size: supports.constraints.size };
  const freeModes = joinModes([
    freeRigidModes(setup, sized, conditions),
    freePressureModes(
      setup,
      sized,
      [...conditions.supports, ...supports.attachments.walls(supports.constraints)],
      (patch) => (pressure && !materials[patch].volumetric ? PRESSURE : undefined),
      (patch) => physics[patch].pressureExcess,
    ),
  ]);

  const isPressureBroken = pressure?.splines.some(([{ bases }]) => bases.some(({ degree }) => degree === 0));
  const view: View = {
    domain: recovery?.domain ?? domain,
    fields: physics.map(({ fields }) => fields),
    exactFields: conditions.exact.map(({ fields }) => fields),
    chambers: chambersOf(freeModes),
    motion: 'displacement',
    finiteStrain: materials.some((_, patch) => isFinite(patch)),
    jumpsBelow: isPressureBroken ? Infinity : 1,
  };
  const tractions = new Tractions({ ...conditions, geometry: mesh.geometry, view, tests: sized });
  const held = { supports, nodes: space.fields[0].size / dimension, tractions, setup };
  const problem: Problem = {
    layout: supports.extra.layoutAfter(space.layout()),
    constraints: supports.constraints,
    unknowns: supports.unknowns,
    terms: [...terms, ...supports.terms],
    loads: [...loads, ...supports.loads],
    nullModes: freeModes.nullModes,
    character: characterOf(materials),
    isSymmetric:
      !conditions.loads.some(follows) && !conditions.rigid.some(({ torque, isFinite }) => torque && isFinite),
    pair: pressure && {
      domain,
      pressure: PRESSURE,
      constraints: supports.constraints,
      terms: () => supports.linearTerms,
    },
    view,
    prescribe(variables) {
      const offset = supports.prescribe(variables);
      checkLoads(variables);
      freeModes.verify(variables);
      return offset;
    },
    commit,
    under(changed, coefficients) {
      const next = underConditions(solid, changed);
      return { problem: next.problem, coefficients: next.extra.carriedFrom(supports.extra, coefficients) };
    },
    dispose: () => recovery?.dispose(),
    solution(equilibrium) {
      let recovered: Float64Array | undefined;
      const coefficientsFor: Solution['coefficientsFor'] = (fields) => {
        if (!recovery || !fields.some((each) => recovery.isRecovered(each))) return equilibrium.coefficients;
        return (recovered ??= recovery.recover(equilibrium));
      };
      return {
        ...nodalResultants(held, equilibrium, coefficientsFor),
        detach: () => void (recovered ??= recovery?.recover(equilibrium)),
        coefficientsFor,
      };
    },
  };
  return { problem, extra: supports.extra };
}

function characterOf(materials: readonly Material[]): Problem['character'] {
  if (materials.some(({ law }) => hasHistory(law))) return 'plastic';
  return materials.every(({ behaviour }) => behaviour === 'linear') ? 'linear' : 'smooth';
}
