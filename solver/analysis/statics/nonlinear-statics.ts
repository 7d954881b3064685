import { conditionsOf } from '../../conditions/conditions.ts';
import { geometryMoves } from '../../model/values.ts';
import { codes } from '../codes.ts';
import { endTimeOf } from '../schedule.ts';
import type { Analysis } from '../stepping.ts';
import { reportDoubts, reportInstability, reportJump, stoppedAt } from './failure.ts';
import { LoadHistory } from '../load-history.ts';
import { LoadPath } from './load-path.ts';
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
    const { setup, system } = stepping;
    const { times, isGuarded } = stepping.schedule;
    const end = endTimeOf(setup.model);
    const path = new LoadPath(system, isGuarded, Math.min(end / 2000, end / times.length / 50));
    const history = new LoadHistory(setup, conditionsOf(setup), times.length);
    const isPlastic = system.problem.character === 'plastic';
    for (const [index, t] of times.entries()) {
      const reached = path.t;
      const stops = history.stopsBetween(reached, t, stepping.variables, isPlastic);
      const outcome = yield* path.follow(
        stops,
        (time) => ({ ...stepping.variables, t: time }),
        (passed) => reportInstability(path.t, passed, setup, system),
      );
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
