import type { Preparation } from '../analysis/prepare.ts';
import { endTimeOf } from '../analysis/schedule.ts';
import { DiagnosticLog, type Report } from '../diagnostics/diagnostic.ts';
import { formatCount, formatNumber } from '../diagnostics/wording.ts';
import type { Mesh } from '../geometry/geometry.ts';
import type { SparseMatrix } from '../linear/matrix.ts';
import { MESH } from '../model/blocks.ts';
import type { Model } from '../model/model.ts';
import { generalOf, optionOf } from '../model/values.ts';
import type { Ending } from '../results/estimate.ts';
import type { Indication } from '../results/indicator/indicator.ts';
import type { KeptStep } from '../results/kept-step.ts';
import type { Result, SolveEvent } from '../results/result.ts';
import { solveMesh, type SolveOptions } from '../solve-mesh.ts';
import { DEFAULT_BUDGET, forecastSeconds } from './budget.ts';
import { memoryOf, spareMemory } from './memory.ts';
import { FEWEST_MESHES } from './output-error.ts';

/** One mesh's solve. */
export interface Round {
  mesh: Mesh;
  coefficients: number;
  result: Result;
  /** The last step, and the others if the caller keeps them. */
  kept: KeptStep[];
  indication?: Indication;
  matrix?: SparseMatrix;
}

export type Limit = Exclude<Ending, 'tolerance'>;

/** A solve with one degree more takes about this many times as long. */
const CHECK_COST = 1.8;

/** Warnings by which a finer mesh is worse than the one before. */
const SPOILED = ['round-off', 'unbalanced-result'];

/** Solves one model on mesh after mesh within its time and memory, and tells the caller of those that count. */
export class Rounds {
  /** The fault of a mesh that could not be solved. */
  cause: string | undefined;
  private readonly model: Model;
  private readonly prepareOn: (mesh: Mesh, report: Report) => Preparation;
  private readonly options: SolveOptions;
  private readonly began: number;
  private readonly timings: Result['timings'] = {};

  constructor(model: Model, prepareOn: Rounds['prepareOn'], options: SolveOptions, began: number) {
    this.model = model;
    this.prepareOn = prepareOn;
    this.options = options;
    this.began = began;
  }

  get isCancelled(): boolean {
    return this.options.signal?.aborted ?? false;
  }

  private get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  private get secondsLeft(): number {
    return Number(optionOf(generalOf(this.model.meshes), MESH, 'time_limit')) - this.seconds;
  }

  /** However long it takes, since there is nothing else to give. */
  solveFirst(mesh: Mesh): Promise<Round> {
    return this.solve(mesh, 'Mesh 1', this.options);
  }

  /** Leaves the time to check it, once there are meshes enough for an estimate without it. */
  solveFiner(mesh: Mesh, last: Round, title: string, meshes: number): Promise<Round | Limit> {
    return this.solveWithin(mesh, last, title, meshes < FEWEST_MESHES ? 1 : 1 + CHECK_COST, this.options);
  }

  solveCheck(mesh: Mesh, last: Round): Promise<Round | Limit> {
    const { threads, backend, onPlan } = this.options;
    return this.solveWithin(mesh, last, 'Checking with one degree more', 1, { threads, backend, onPlan });
  }

  /** Sends a mesh's result, in the place of the one before. */
  async show({ result }: Round, found: Pick<Result, 'estimates' | 'meshes'>): Promise<void> {
    const { geometry, unknowns, picture, steps, diagnostics } = result;
    const events: SolveEvent[] = [
      { type: 'start', geometry: geometry!, unknowns: unknowns!, endTime: endTimeOf(this.model), picture },
      ...steps.map((step, index): SolveEvent => ({
        type: 'step',
        step,
        diagnostics: index === 0 ? diagnostics : [],
      })),
      { type: 'estimates', ...found },
    ];
    for (const event of events) await this.options.onEvent?.(event);
  }

  finish({ result, kept, matrix }: Round, changes: Partial<Result>): Result {
    const { onKept, onMatrix } = this.options;
    if (onKept) kept.forEach((step) => onKept(step));
    if (matrix) onMatrix?.(matrix);
    kept.at(-1)?.problem.dispose?.();
    const status = this.isCancelled && changes.ending !== 'tolerance' ? 'cancelled' : result.status;
    const ending = status === 'cancelled' ? undefined : changes.ending;
    return { ...result, ...changes, status, ending, timings: { ...this.timings, total: this.seconds } };
  }

  private async solveWithin(
    mesh: Mesh,
    last: Round,
    title: string,
    solves: number,
    options: SolveOptions,
  ): Promise<Round | Limit> {
    const { dimension } = this.model;
    const log = new DiagnosticLog();
    const { plan } = this.prepareOn(mesh, log.report);
    if (log.diagnostics.some(({ code }) => code === 'mesh-too-large')) return 'memory';
    if (plan && memoryOf(plan, dimension) > Math.min(1e9 * DEFAULT_BUDGET.gigabytes, spareMemory()))
      return 'memory';
    const forecast = forecastSeconds(
      last.result.timings.total,
      (plan?.coefficients ?? 0) / last.coefficients,
      dimension,
    );
    if (this.isCancelled || solves * forecast > this.secondsLeft) return 'time';
    const isOver = (): boolean => this.isCancelled || this.secondsLeft < 0;
    const signal = {
      get aborted() {
        return isOver();
      },
    };
    const round = await this.solve(mesh, title, { ...options, signal });
    const { status, diagnostics } = round.result;
    const isNew = (code: string): boolean => last.result.diagnostics.every((each) => each.code !== code);
    const fault = diagnostics.find(
      ({ severity, code }) => severity === 'error' || (SPOILED.includes(code) && isNew(code)),
    );
    if (status === 'solved' && !fault) return round;
    round.kept.at(-1)?.problem.dispose?.();
    if (!fault) return 'time';
    if (fault.code === 'out-of-memory') return 'memory';
    this.cause = fault.message;
    return 'failure';
  }

  private async solve(mesh: Mesh, title: string, options: SolveOptions): Promise<Round> {
    const round: Omit<Round, 'result'> = { mesh, coefficients: 0, kept: [] };
    let heading = title;
    const result = await solveMesh(this.model, (report) => this.prepareOn(mesh, report), {
      ...options,
      onPlan(plan, groundwork) {
        round.coefficients = plan.coefficients;
        options.onPlan?.(plan, groundwork);
      },
      onEvent: (event) => {
        if (event.type === 'start') heading = `${title}: ${formatCount(event.unknowns)} unknowns`;
        const text = event.type === 'iteration' ? `${heading}, t = ${formatNumber(event.t, 4)}` : heading;
        return this.options.onEvent?.({ type: 'refining', text });
      },
      onKept(step) {
        if (!options.onKept) round.kept.length = 0;
        round.kept.push(step);
      },
      onIndication: (indication) => (round.indication = indication),
      onMatrix: options.onMatrix && ((matrix) => (round.matrix ??= structuredClone(matrix))),
    });
    for (const [phase, seconds] of Object.entries(result.timings))
      this.timings[phase] = (this.timings[phase] ?? 0) + seconds;
    return { ...round, result };
  }
}
