import { formatCount, formatNumber } from '../solver/diagnostics/wording.ts';
import type { SolveEvent } from '../solver/results/result.ts';
import type { Terminal } from './terminal.ts';

const ERASE_LINE = '\r\x1b[K';

/** One line on a live terminal, rewritten as work goes on. Into a file or a pipe it writes nothing. */
export class Progress {
  private readonly terminal: Terminal;
  private size = '';
  private endTime = 1;
  private steps = 0;

  constructor(terminal: Terminal) {
    this.terminal = terminal;
  }

  show(text: string): void {
    if (this.terminal.isLive) this.terminal.error(ERASE_LINE + text.slice(0, this.terminal.columns - 1));
  }

  clear(): void {
    this.show('');
  }

  readonly onSolveEvent = (event: SolveEvent): void => {
    if (event.type === 'refining') {
      this.show(event.text);
    } else if (event.type === 'start') {
      this.size = `${formatCount(event.unknowns)} unknowns: `;
      this.endTime = event.endTime;
      this.show(`${this.size}solving`);
    } else if (event.type === 'phase') {
      this.show(this.size + event.name);
    } else if (event.type === 'iteration') {
      const { t, residuals } = event;
      const step = `step ${this.steps + 1}, t = ${formatNumber(t, 4)} of ${formatNumber(this.endTime, 4)}`;
      this.show(
        `${this.size}${step}, iteration ${residuals.length}, residual ${formatNumber(residuals.at(-1) ?? 0, 2)}`,
      );
    } else if (event.type === 'step') {
      this.steps++;
    }
  };
}
