import type { Term } from '../../assembly/assembler.ts';
import { onThreeAxes } from '../../assembly/axis.ts';
import type { GridPoints } from '../../assembly/grid-points.ts';
import type { Entry, Integrator, Request } from '../../assembly/points.ts';
import { memoised } from '../../cache.ts';
import { isSamePart, partsIn } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Problem, Setup } from '../../problem/problem.ts';
import { functionsOn } from '../../spaces/spline-field.ts';
import { evaluateNurbs, type MapPoint } from '../../splines/evaluate.ts';
import { product, stridesOf } from '../../splines/tensor.ts';
import { visitFluxes, type PatchErrors, type Solved } from './errors.ts';
import { IDLE_LOAD, IDLE_STRESS, levelWeight, squaredPressure } from './idle.ts';
import { moduliOf } from './moduli.ts';
import { addSectionErrors } from './sections.ts';
import { errorAtSingularities } from './singularities.ts';
import { SplineResidual } from './spline-residual.ts';

const loadsOf = memoised(({ loads }: Problem) => new Set<Term>(loads));

export type GridTerm = Term & { points: GridPoints };

/** A hierarchical estimate from the terms and loads on one patch. The first term is that of its body. */
export function splineErrors(
  terms: readonly GridTerm[],
  setup: Setup,
  problem: Problem,
  equilibrium: Solved,
): PatchErrors {
  const [body, ...others] = terms;
  const { space, part } = body.points;
  const moduli = moduliOf(body, body.points, equilibrium);
  // On a curved side `un` is held by multipliers, which no constraint shows.
  const guided = setup.boundaries.flatMap((parts, index) =>
    setup.model.boundaries[index].settings.un ? partsIn(parts, part.patch) : [],
  );
  const residuals = new Map<string, SplineResidual>();
  for (const spline of space.splines[part.patch]) {
    const own = moduli.get(spline.name);
    const isHeldAt = (side: Part): boolean =>
      guided.some((each) => isSamePart(each, side)) ||
      functionsOn(spline, side).every((each) => problem.constraints.binds(spline.dofs[each]));
    if (own && !problem.layout.isMultiplier[spline.dofs[0]])
      residuals.set(spline.name, new SplineResidual(spline, body.points, own, isHeldAt));
  }
  const components = [...residuals.values()];
  const testsOn = (points: GridPoints, entries: readonly Entry[]): Integrator[] =>
    residuals.get(entries[0].test.name)?.integratorsOn(points, entries) ?? [];

  const divisions = space.mesh.divisions[part.patch];
  const counts = divisions.map(({ breaks }) => breaks.length - 1);
  const energies = { work: 0, stress: 0 };
  let supplied: readonly Request[] = [];
  const meterOf = ({ test, output }: Entry): Integrator => {
    const jet = supplied.find(({ leaf }) => leaf.name === test.name && leaf.by === test.by)?.lanes;
    const isHighest = test.by.length === residuals.get(test.name)?.order;
    const modulus = isHighest ? moduli.get(test.name)?.get(test.by) : undefined;
    return energyMeter(body.points, counts, { output, jet, modulus }, energies);
  };
  visitFluxes(
    body,
    equilibrium,
    (entries) => [...testsOn(body.points, entries), ...entries.map(meterOf)],
    (fields) => (supplied = fields),
  );
  const [{ lines, order }] = components;
  const level = levelWeight(body.points, Math.min(...lines.map(({ degree }) => degree)), order);
  let load = 0;
  const loadMeter = ({ output }: Entry, weight: number): Integrator => ({
    add({ count }, outputs) {
      for (let lane = 0; lane < count; lane++) load += weight * Math.abs(outputs[output][lane]);
    },
  });
  for (const term of others) {
    const isLoad = order === 2 && loadsOf(problem).has(term);
    // Without a body load, only a uniform pressure leaves a body at rest.
    const weight = isSamePart(term.points.part, part) ? 1 : Math.sqrt(level);
    visitFluxes(term, equilibrium, (entries) => [
      ...testsOn(term.points, entries),
      ...(isLoad ? entries.map((entry) => loadMeter(entry, weight)) : []),
    ]);
  }

  const byDirection = counts.map(() => new Float64Array(product(counts)));
  const middleOf = (element: number): MapPoint => {
    const parameters = stridesOf(counts).map((stride, direction) => {
      const index = Math.floor(element / stride) % counts[direction];
      const { breaks } = divisions[direction];
      return (breaks[index].value + breaks[index + 1].value) / 2;
    });
    return evaluateNurbs(space.mesh.geometry.patches[part.patch].nurbs, parameters);
  };
  for (const residual of components) residual.addErrors(byDirection);
  const bending = addSectionErrors(components, middleOf, byDirection);
  const stiffest = Math.max(...components.flatMap((each) => each.moduli.map(largestMagnitude)));
  const squares = squaredPressure(body.points, problem, equilibrium.coefficients, level);
  const pressed =
    squares === undefined ? energies.stress : squares / setup.materials[part.patch]!.constants.mu;
  const idle = IDLE_STRESS * pressed + (IDLE_LOAD * load ** 2) / stiffest;
  return {
    idle,
    bending,
    order,
    byDirection,
    atSingularities: errorAtSingularities(setup, part.patch, components, byDirection),
    energy: idle + (body.form.energy ? energies.stress : Math.abs(energies.work)),
    placeOf: (element) => middleOf(element).position,
  };
}

/** Adds a flux times its jet to the work, and its square over its modulus to the energy of the stress. */
function energyMeter(
  { axes }: GridPoints,
  counts: readonly number[],
  { output, jet, modulus }: { output: number; jet?: Float64Array; modulus?: Float64Array },
  energies: { work: number; stress: number },
): Integrator {
  const [u, v, w] = axes.map(({ weights }) => weights);
  const [countU, countV, countW] = onThreeAxes(counts, 1);
  const [perU, perV, perW] = [u.length / countU, v.length / countV, w.length / countW];
  return {
    add({ first, count }, outputs) {
      const flux = outputs[output];
      let work = 0;
      if (jet) for (let lane = 0; lane < count; lane++) work += flux[lane] * jet[lane];
      energies.work += work;
      for (let lane = 0; modulus && lane < count; lane += u.length) {
        const j = ((first + lane) / u.length) % v.length;
        const k = Math.floor((first + lane) / (u.length * v.length));
        const start = countU * (Math.floor(j / perV) + countV * Math.floor(k / perW));
        let sum = 0;
        for (let element = 0, i = 0; element < countU; element++) {
          let squares = 0;
          for (const end = i + perU; i < end; i++) squares += (flux[lane + i] * flux[lane + i]) / u[i];
          if (modulus[start + element] > 0) sum += squares / modulus[start + element];
        }
        energies.stress += sum / (v[j] * w[k]);
      }
    },
  };
}
