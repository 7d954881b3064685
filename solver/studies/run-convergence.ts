import { spareMemory } from '../accuracy/memory.ts';
import { stepsNotRefined } from '../accuracy/remarks.ts';
import { hasErrors, START_OF_FILE, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Refinement } from '../model/model.ts';
import type { Doubt } from '../problem/problem.ts';
import type { RunOptions, Solver } from '../process/client.ts';
import type { Estimate } from '../results/estimate.ts';
import { scalarOutputs } from '../results/outputs.ts';
import { forecastSeconds, type Budget } from '../accuracy/budget.ts';
import { codes } from './codes.ts';
import { UNRESOLVED } from './doubts.ts';
import { FEWEST_MESHES } from './extrapolation.ts';
import { errorName } from './quantities.ts';
import { hasOwnGrading } from './refinement.ts';
import { gatherDiagnostics, ranOutOfMemory, solveRun, type StudyOptions } from './runs.ts';
import { describeElements, hasFailed, newRun, newStudy, type Run, type Study } from './study.ts';
import type { PreparedRun, Variant } from './variant.ts';
import { estimatesOf, isDoubted, warningsOf } from './verdicts.ts';

export interface ConvergenceOptions extends StudyOptions {
  budget: Budget;
}

interface SolvedMesh {
  refinement: Refinement;
  run: Run;
}

/** The coarsest mesh has the model's own counts divided by this. Coarse meshes are evidence at almost no cost. */
const COARSENING = 8;
/** With fewer unknowns, a solution may be zero and say nothing of magnitudes. */
const TELLING_UNKNOWNS = 40;

const REMEDIES: Partial<Record<NonNullable<Study['ending']>, string>> = {
  time: 'Allow the check more time.',
  memory: 'Allow the check more memory.',
  refinements: 'Allow the check more refinements.',
};

/** Solves the model on ever finer meshes within a budget, and estimates the limit of each output. */
export async function runConvergence(options: ConvergenceOptions): Promise<Study> {
  const began = performance.now();
  const own = await options.prepare({ set: options.set, needsOutputs: true });
  if (!hasErrors(own.diagnostics)) return new ConvergenceCheck(options, own, began).run();
  return { ...newStudy('convergence', own.model.title), status: 'invalid', diagnostics: own.diagnostics };
}

class ConvergenceCheck {
  readonly #options: ConvergenceOptions;
  readonly #own: PreparedRun;
  readonly #began: number;
  readonly #study: Study;
  readonly #solver: Solver;
  /** Ends the solve in hand, for the user or because the time is up. */
  readonly #abort = new AbortController();
  /** The best sequence so far of solved meshes, each twice as fine as the one before. */
  #ladder: Run[] = [];
  /** The first mesh that is fine enough to show the outputs' magnitudes. */
  #telling?: SolvedMesh;
  #magnitudes?: Map<string, number>;

  constructor(options: ConvergenceOptions, own: PreparedRun, began: number) {
    this.#options = options;
    this.#own = own;
    this.#began = began;
    this.#study = newStudy('convergence', own.model.title);
    this.#solver = options.startSolver();
  }

  async run(): Promise<Study> {
    const { signal } = this.#options;
    const study = this.#study;
    const stop = (): void => this.#abort.abort();
    const timer = setTimeout(stop, Math.min(1000 * this.#secondsLeft, 2 ** 31 - 1));
    signal?.addEventListener('abort', stop);
    if (signal?.aborted) stop();
    try {
      let divisor = COARSENING;
      const isGraded = hasOwnGrading(this.#own.model);
      if (isGraded) study.isGraded = true;
      while (!isGraded && this.#own.elements.some((count) => count % divisor !== 0)) divisor /= 2;
      if (this.#own.standsApart) await this.#solve(this.#own, true);
      study.ending = await this.#climb(divisor);
      // Counts that cannot be halved leave few meshes. A ladder beside the model's own may have more.
      if (this.#ladder.length < FEWEST_MESHES && divisor < COARSENING && !this.#isOwnAtFault) {
        const isFineEnough = this.#own.elements.some((count) => count > 2 * divisor);
        if (isFineEnough) study.ending = await this.#climb(COARSENING);
      }
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
      this.#solver.dispose();
    }
    study.status = signal?.aborted ? 'cancelled' : 'done';
    if (signal?.aborted || this.#isOwnAtFault) study.ending = undefined;
    this.#publish();
    return study;
  }

  get #secondsLeft(): number {
    return this.#options.budget.seconds - (performance.now() - this.#began) / 1000;
  }

  get #ownRun(): Run | undefined {
    return this.#study.runs.find(({ isOwn }) => isOwn);
  }

  get #doubt(): Doubt | undefined {
    const { doubt } = this.#own;
    const isUnresolved = this.#ladder.at(-1)?.coarseness !== undefined;
    return isUnresolved && (!doubt || doubt.outputs) ? UNRESOLVED : doubt;
  }

  get #isOwnAtFault(): boolean {
    return this.#ownRun !== undefined && hasFailed(this.#ownRun);
  }

  /** Doubles the mesh from ceil(n / divisor) elements on, and tells why it stopped. */
  async #climb(divisor: number): Promise<Study['ending']> {
    const { budget } = this.#options;
    let ladder: Run[] = [];
    let coefficients = 0;
    // The first mesh's counts over the model's own.
    const start = this.#own.elements.reduce((most, n) => Math.max(most, Math.ceil(n / divisor) / n), 0);
    for (let factor = 1; start * factor <= 2 ** budget.refinements; factor *= 2) {
      if (this.#abort.signal.aborted) return 'time';
      if (this.#isOwnAtFault) return 'failure';
      const isFiner = start * factor > 1;
      const refinement = { divisor, factor };
      const prepared = await this.#prepare({ refinement });
      // A coarse mesh may be one that the formulation refuses, as `mixed` does an odd count.
      if (hasErrors(prepared.diagnostics)) {
        if (!isFiner) continue;
        return prepared.diagnostics.some(({ code }) => code === 'mesh-too-large') ? 'memory' : 'failure';
      }
      const isOwn =
        !this.#own.standsApart && prepared.elements.every((count, k) => count === this.#own.elements[k]);
      if (prepared.bytes > Math.min(1e9 * budget.gigabytes, spareMemory())) return 'memory';
      if (isFiner && ladder.length > 0) {
        const growth = prepared.coefficients / coefficients;
        if (
          forecastSeconds(ladder.at(-1)!.seconds ?? 0, growth, prepared.model.dimension) > this.#secondsLeft
        )
          return 'time';
      }

      const run = await this.#solve(prepared, isOwn);
      if (run.status === 'cancelled') return 'time';
      if (run.status !== 'solved') {
        if (isFiner) return ranOutOfMemory(run) ? 'memory' : 'failure';
        ladder = [];
        continue;
      }
      ladder = [...ladder, run];
      coefficients = prepared.coefficients;
      if (ladder.length >= this.#ladder.length) this.#ladder = ladder;
      if (run.unknowns! >= TELLING_UNKNOWNS) this.#telling ??= { refinement, run };
      // That takes a solve of its own, which waits until there are enough meshes to judge.
      if (this.#telling && ladder.length >= FEWEST_MESHES - 1)
        this.#magnitudes ??= await this.#measure(this.#telling);
      const before = this.#study.estimates ?? [];
      this.#publish();
      if (isFiner && this.#isSettled(before)) return 'tolerance';
    }
    return 'refinements';
  }

  #prepare(variant: Variant): PreparedRun | Promise<PreparedRun> {
    return this.#options.prepare({ set: this.#options.set, needsOutputs: true, ...variant });
  }

  get #solveOptions(): RunOptions {
    const { threads, backend } = this.#options;
    return { threads, backend, signal: this.#abort.signal };
  }

  async #solve(prepared: PreparedRun, isOwn: boolean): Promise<Run> {
    const { runs } = this.#study;
    const run: Run = { ...newRun(), elements: prepared.elements, theory: prepared.theory, isOwn };
    const finer = runs.findIndex((each) => each.elements.some((count, k) => count > run.elements[k]));
    runs.splice(finer < 0 ? runs.length : finer, 0, run);
    await solveRun(run, prepared, this.#solver, this.#solveOptions, () =>
      this.#options.onChange?.(this.#study),
    );
    return run;
  }

  /** An output whose magnitude cannot be had is judged by its own size. */
  async #measure({ refinement, run: { errors = {} } }: SolvedMesh): Promise<Map<string, number>> {
    const { model } = await this.#prepare({ refinement, asMagnitudes: true });
    const magnitudes = scalarOutputs((await this.#solver.solve(model, this.#solveOptions)).outputs);
    const stress = errors.stress?.exact;
    for (const [norm, { exact }] of Object.entries(errors))
      magnitudes.set(errorName(norm), norm === 'p' ? (stress ?? exact) : exact);
    return magnitudes;
  }

  /**
   * Whether each estimate is within the tolerance. One without a steady order has to be so on two meshes in a row,
   * which guards against luck and gives an order the chance to show.
   */
  #isSettled(before: readonly Estimate[]): boolean {
    const { tolerance } = this.#options.budget;
    const isWithin = ({ name, value = 0, error = Infinity }: Estimate): boolean => {
      const mayBeZero = Math.abs(value) <= error;
      return error <= tolerance * (mayBeZero ? (this.#magnitudes?.get(name) ?? 0) : Math.abs(value));
    };
    const isConfirmed = ({ name, verdict }: Estimate): boolean =>
      verdict !== 'settles' || before.some((each) => each.name === name && isWithin(each));
    const open = this.#study.estimates!.filter(({ name }) => !isDoubted(name, this.#own.doubt));
    return this.#ladder.length > FEWEST_MESHES && open.every((each) => isWithin(each) && isConfirmed(each));
  }

  #publish(): void {
    const study = this.#study;
    for (const run of study.runs) run.isUsed = this.#ladder.includes(run);
    const evidence = {
      ladder: this.#ladder,
      own: this.#ownRun,
      magnitudes: this.#magnitudes ?? new Map(),
      doubt: this.#doubt,
      stressOrder: this.#own.stressOrder,
      jumpy: this.#own.jumpy,
    };
    study.estimates = this.#isOwnAtFault ? [] : estimatesOf(evidence);
    study.diagnostics = this.#diagnostics();
    study.seconds = (performance.now() - this.#began) / 1000;
    this.#options.onChange?.(study);
  }

  #diagnostics(): Diagnostic[] {
    const { runs, estimates = [], status, ending } = this.#study;
    const { model, followsPath, hasOwnNodes } = this.#own;
    if (this.#isOwnAtFault) return this.#ownRun!.diagnostics;
    const describe = (run: Run): string => `${describeElements(run)} elements`;
    const solved = runs.filter((run) => run.status === 'solved');
    const found = gatherDiagnostics(solved, describe).filter(({ severity }) => severity !== 'info');
    for (const run of runs.filter(hasFailed)) {
      const fault = run.diagnostics.find(({ severity }) => severity === 'error')!;
      const message = `The mesh of ${describe(run)} is left out. ${fault.message}`;
      // A mesh far coarser than the user's need not be solvable.
      const isFiner = run.elements.some((count, k) => count > this.#own.elements[k]);
      found.push((isFiner ? codes.warning : codes.info)('mesh-left-out', fault, message));
    }
    if (followsPath) found.push(stepsNotRefined(model));
    if (hasOwnNodes) {
      const message =
        'A list of nodes cannot be refined, so the limits come from the corners of ever finer meshes.';
      found.push(codes.info('nodes-not-refined', model.formulation!.source, message));
    }
    if (status === 'running') return found;
    const remedy = (ending && REMEDIES[ending]) ?? '';
    if (status === 'done' && solved.length === 0)
      found.push(
        codes.warning('little-evidence', START_OF_FILE, `No mesh could be solved. ${remedy}`.trimEnd()),
      );
    return [...found, ...warningsOf(estimates, model.outputs, remedy, this.#doubt)];
  }
}
