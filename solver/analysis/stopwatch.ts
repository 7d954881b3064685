/** Adds up seconds by phase. */
export class Stopwatch {
  private readonly start = performance.now();
  private readonly seconds: Record<string, number> = { setup: 0, assembly: 0, solve: 0, results: 0 };

  time<T>(phase: 'setup' | 'assembly' | 'solve' | 'results', work: () => T): T {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.seconds[phase] += (performance.now() - start) / 1000;
    }
  }

  timings(): Record<string, number> {
    return { ...this.seconds, total: (performance.now() - this.start) / 1000 };
  }
}
