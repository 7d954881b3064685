import { codes as conditionCodes } from '../../conditions/codes.ts';
import type { SolveError } from '../../diagnostics/diagnostic.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import { constant } from '../../expression/build.ts';
import { evaluate } from '../../expression/compile.ts';
import type { Material } from '../../materials/material.ts';
import type { Problem, Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import { endTimeOf } from '../schedule.ts';
import type { System } from '../system.ts';
import type { Outcome } from './newton.ts';

/** Warns of an equilibrium that is not what the model means. Throws a ModelError if it can be none. */
export function reportDoubts(t: number, outcome: Outcome, setup: Setup, system: System): void {
  const { imbalance } = outcome;
  const { model, report } = setup;
  for (const nullMode of system.forcedNullModes(1e-4 * imbalance.atWork + imbalance.noise)) {
    const { name, source, force } = nullMode;
    if (nullMode.isPressure) {
      const message =
        `At t = ${formatNumber(t)} the prescribed motion changes the volume by ${formatNumber(100 * force, 2)} %, but an ` +
        'incompressible body keeps its volume. The results spread that change evenly. Make the motion keep the ' +
        'volume at every t, or leave a side free.';
      // A ramp may stray between two states of equal volume, and a coarse mesh misses the volume a little.
      if (t === endTimeOf(model) && Math.abs(force) > 0.01)
        throw conditionCodes.fault('volume-mismatch', source, message);
      report(codes.warning('held-against-drift', source, message));
      continue;
    }
    const message =
      `Once it has deformed, the body is out of balance, and forces spread over it had to keep it from ${name}. ` +
      'They are in the results. Add a support, or make the data balance in the deformed state too.';
    report(codes.warning('held-against-drift', source, message));
  }
  reportInstability(t, outcome, setup, system);
}

export function reportInstability(
  t: number,
  { isTangentStale }: Outcome,
  { model, block, report }: Setup,
  system: System,
): void {
  if (isTangentStale && system.problem.view.finiteStrain) system.factorise();
  if (system.unstableModes() > 0) {
    const message =
      `At t = ${formatNumber(t)} the equilibrium is unstable: a real body would have buckled, wrinkled or localised ` +
      'by then. To follow that, add a small imperfection or side load. A mesh too coarse for the strain can also cause it.';
    report(codes.warning('unstable-equilibrium', (model.solve ?? block).source, message));
  }
}

export function reportJump(t: number, { model, block, report }: Setup): void {
  const message =
    `The body reaches a limit point near t = ${formatNumber(t, 3)} and snaps through. The later steps lie on another ` +
    'branch, and leave out the path between and the motion of the snap. Stay below that load, or prescribe a displacement to follow the path.';
  report(codes.warning('limit-point-jumped', (model.solve ?? block).source, message));
}

/** Says how far a nonlinear solve got, and what probably stopped it. */
export function stoppedAt(
  t: number,
  outcome: Outcome,
  { model, block, materials }: Setup,
  problem: Problem,
  isGuarded: boolean,
): SolveError {
  const share = model.solve?.settings.duration ? '' : ` (${formatNumber(100 * t, 4)} % of the way)`;
  const where = t === 0 ? 'in the first step' : `beyond t = ${formatNumber(t)}${share}`;
  const remedy = isGuarded
    ? ''
    : ' Use `newton: guarded`, which shortens its steps by itself, or more steps.';
  const kept = t === 0 ? '' : ' The converged steps are kept.';
  const message = `Newton's method did not converge ${where}. ${causeOf(outcome, problem, materials)}${remedy}${kept}`;
  return codes.failure('no-convergence', (model.solve ?? block).source, message);
}

/** Whether a law may have no stress at some strain. Otherwise, a stress that is not finite shows a runaway iteration. */
function mayFail({ yieldStress, behaviour }: Material): boolean {
  if (!yieldStress) return behaviour === 'finite strain';
  return [0.001, 0.01, 0.1, 1, 10].some((ep) => !(evaluate(yieldStress(constant(ep))) > 0));
}

function causeOf({ ending }: Outcome, { character }: Problem, materials: Setup['materials']): string {
  if (ending === 'not finite' && materials.some((material) => material && mayFail(material))) {
    const collapse =
      character === 'plastic' ? ' A plastic collapse at the limit load ends this way too.' : '';
    return (
      'The material law gives no finite stress there: an energy has reached the limit of its stretch, ' +
      'or the yield stress has fallen to zero or is undefined.' +
      collapse
    );
  }
  if (character === 'plastic') {
    const distortion = ending === 'inside out' ? ', or an element is crushed' : '';
    return (
      `The load has probably reached the limit load, where the body collapses plastically${distortion}. ` +
      'Lower the load, add hardening, or prescribe a displacement instead.'
    );
  }
  if (ending === 'inside out') {
    return 'An element turns inside out: the mesh is crushed, or the body buckles. Lower the load, or change the mesh there.';
  }
  return 'The body has probably reached a limit point, or buckles. Lower the load, or prescribe a displacement instead.';
}
