import { conditionsOf } from '../../conditions/conditions.ts';
import type { Variables } from '../../expression/expression.ts';
import { geometryMoves } from '../../model/values.ts';
import type { SolveEvent } from '../../results/result.ts';
import { codes } from '../codes.ts';
import { nextRelease } from '../releases.ts';
import { endTimeOf } from '../schedule.ts';
import type { Analysis, Stepping } from '../stepping.ts';
import { reportDoubts, reportInstability, reportJump, stoppedAt } from './failure.ts';
import { LoadHistory } from '../load-history.ts';
import { LoadPath } from './load-path.ts';
import type { Outcome } from './newton.ts';
import { reportScaledRotations } from './scaled-rotation.ts';

export const NONLINEAR_STATICS: Analysis = {
  applies: ({ character }) => character !== 'linear',
  check(setup) {
    const { model, block } = setup;
    reportScaledRotations(setup, conditionsOf(setup));
    if (!geometryMoves(model)) return;
    const message =
      'The geometry depends on time or on a state, which only a linear model can follow. Prescribe the motion of a boundary instead.';
    throw codes.fault('moving-geometry', block.source, message);
  },
  *run(stepping) {
    const { times, isGuarded } = stepping.schedule;
    const end = endTimeOf(stepping.setup.model);
    const path = new LoadPath(stepping.system, isGuarded, Math.min(end / 2000, end / times.length / 50));
    const history = new LoadHistory(stepping.setup, conditionsOf(stepping.setup), times.length);
    for (const [index, t] of times.entries()) {
      const reached = path.t;
      const outcome = yield* goTo(t, path, history, stepping);
      const { setup, system } = stepping;
      if (path.jumpedAt !== undefined) reportJump(path.jumpedAt, setup);
      stepping.moveTo(path.t);
      if (outcome.ending !== 'converged') {
        if (path.t > reached) {
          system.evaluate(path.coefficients, stepping.variables, false);
          yield* stepping.finishStep(times.length - 1, path.coefficients, path.residuals);
        }
        throw stoppedAt(path.t, outcome, setup, system.problem, isGuarded);
      }
      reportDoubts(path.t, outcome, setup, system);
      yield* stepping.finishStep(index, path.coefficients, path.residuals);
    }
  },
};

/** Follows the path to a time, and lets go of each boundary on the way whose `while` fails. */
function* goTo(
  end: number,
  path: LoadPath,
  history: LoadHistory,
  stepping: Stepping,
): Generator<SolveEvent, Outcome> {
  const variablesAt = (t: number): Variables => stepping.variablesAt(t);
  for (;;) {
    const { setup, system, variables } = stepping;
    const release = nextRelease(setup, path.t, end, variablesAt);
    if (!release || release.t > path.t) {
      const stops = history.stopsBetween(
        path.t,
        release?.t ?? end,
        variables,
        system.problem.character === 'plastic',
      );
      const outcome = yield* path.follow(stops, variablesAt, (passed) =>
        reportInstability(path.t, passed, setup, system),
      );
      if (!release || outcome.ending !== 'converged') return outcome;
    }
    const carried = stepping.changeTo(release.setup, path.coefficients)!;
    const outcome = yield* path.switchTo(stepping.system, carried, variablesAt(path.t));
    if (outcome.ending !== 'converged' || path.t === end) return outcome;
  }
}
