import { isFiniteOn } from '../conditions/supports/rigid-boundary.ts';
import { ramped } from '../conditions/data.ts';
import type { Source } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import { Program } from '../expression/compile.ts';
import type { Variables } from '../expression/expression.ts';
import { distance } from '../geometry/vectors.ts';
import { expressionsOf } from '../model/values.ts';
import type { Setup } from '../problem/problem.ts';
import { codes } from './codes.ts';

/** Radians: the turn after which the solve stops to find equilibrium, and the widest jump whose way round is clear. */
const [STRIDE, WIDEST_JUMP] = [Math.PI / 4, Math.PI / 2];

/** The place of a boundary does not tell how often it has gone round, so a solve is taken through its turn in strides. */
export class TurnHistory {
  private readonly setup: Setup;
  private readonly turns: { program: Program; source: Source; angle: number[] }[];

  constructor(setup: Setup) {
    const { model } = setup;
    this.setup = setup;
    this.turns = model.boundaries.flatMap(({ settings: { turn } }, boundary) => {
      if (!turn || !isFiniteOn(setup, boundary)) return [];
      const exprs = ramped(model, expressionsOf(turn), turn.usesTime);
      return [{ program: new Program(exprs), source: turn.source, angle: exprs.map(() => 0) }];
    });
  }

  /** Those of some close times at which to stop. They follow the times of the call before. Warns of a jump. */
  stopsAmong(times: readonly number[], variables: Variables): number[] {
    return this.turns.flatMap((turn) => {
      let stopped = turn.angle;
      return times.filter((t) => {
        const angle = [...turn.program.set({ ...variables, t }).run()];
        const jump = distance(angle, turn.angle);
        if (jump > WIDEST_JUMP) this.reportJump(jump, t, turn.source);
        turn.angle = angle;
        const isDue = distance(angle, stopped) >= STRIDE;
        if (isDue) stopped = angle;
        return isDue;
      });
    });
  }

  private reportJump(jump: number, t: number, source: Source): void {
    const message =
      `\`turn\` jumps by ${formatNumber((180 * jump) / Math.PI, 3)} degrees at t = ${formatNumber(t, 4)}, so the body may go the other way round, ` +
      'or lose whole revolutions. Let the angle grow with `t`, or use more steps if it follows a state.';
    this.setup.report(codes.warning('sudden-turn', source, message));
  }
}
