// Holds the model of one seed to the invariants.
import { INVARIANTS, type Comparison, type Invariant } from './invariants.ts';
import { measure, supportsOf, type Measured } from './measure.ts';
import { generate, type Model } from './model.ts';
import { Random } from './random.ts';
import { hasLocalSize } from './sizes.ts';

/** Newton's method may stop at 1e-7 of the forces, and nothing else leaves as much. A stress is ten times as sensitive. */
const ROUND_OFF = 1e-6;
/** An error of the mesh falls at least as the root of the element size, as it does at a crack. */
const LEAST_FALL = Math.SQRT1_2;
/** Where a clamped side meets a sliding one in a step's inner corner, their reactions part only as its third root. */
const LEAST_FALL_AT_STEP = 2 ** -0.25;
/** How many of the invariants that need a second model are tried on each. */
const SECOND_MODELS = 2;
/** The share of the models that are also held to what only refinement can show. It costs ten times as much. */
const REFINED = { small: 0.2, large: 0.05 };

const isLarge = ({ dimension, shape }: Model): boolean =>
  Boolean(dimension === 3 || shape.isLaidOut || shape.isClosed);

const isHeldAtStep = (model: Model): boolean =>
  ['riser', 'v1'].every((side) => supportsOf(model).some(({ sides }) => sides.join() === side));

export interface Failure {
  seed: number;
  invariant: string;
  detail: string;
  solves: Measured[];
}

/** The largest difference, as a share of the largest value of its sort or else of the model's strain. */
function gapOf({ actual, expected }: Comparison, model: Model, { values }: Measured) {
  const sortOf = (name: string): string => name.split('_')[0];
  const gaps = Object.keys(expected).map((name) => {
    const peers = Object.entries(values).filter(([each]) => sortOf(each) === sortOf(name));
    const scale = Math.max(model.strain, ...peers.map(([, value]) => Math.abs(value)));
    const size = Math.abs(actual[name] - expected[name]) / scale;
    return {
      size: Number.isNaN(size) ? Infinity : size,
      detail: `${name} is ${actual[name]}, not ${expected[name]}`,
    };
  });
  return gaps.reduce((a, b) => (b.size > a.size ? b : a));
}

export class Trial {
  readonly seed: number;
  readonly solves: Measured[] = [];
  private readonly measured = new Map<Model, Measured>();
  private readonly meshes: Model[];

  constructor(seed: number, model: Model) {
    this.seed = seed;
    // A finer mesh is solved only while the gap has not begun to fall at its rate.
    const factors = isLarge(model) ? [1, 2] : hasLocalSize(model) ? [1, 2, 4] : [1, 2, 4, 8];
    this.meshes = factors.map((factor) => ({ ...model, elements: factor * model.elements }));
  }

  /** Throws a sentence unless the model is solved, with finite results. */
  async solve(model: Model, hasReferences = true): Promise<Measured> {
    const measured = this.measured.get(model) ?? (await measure(model, hasReferences));
    this.measured.set(model, measured);
    this.solves.push(measured);
    if (measured.status !== 'solved') throw new Error(`${measured.status}: ${measured.codes.error.join()}`);
    const [name] = Object.entries(measured.values).find(([, value]) => !Number.isFinite(value)) ?? [];
    if (name) throw new Error(`${name} is not finite`);
    return measured;
  }

  start(): Promise<Measured> {
    return this.solve(this.meshes[0]);
  }

  /** Throws a sentence unless the invariant holds. */
  async hold(invariant: Invariant): Promise<void> {
    const gaps: number[] = [];
    for (const model of this.meshes) {
      const measured = await this.solve(model);
      // Every mesh gets the same choices.
      const comparison = await invariant.compare(
        model,
        measured,
        (other) => this.solve(other, !invariant.solvesAgain),
        new Random(-this.seed),
      );
      const { size, detail } = gapOf(comparison, model, comparison.scaledBy ?? measured);
      if (invariant.isExact(model)) {
        if (size > ROUND_OFF) throw new Error(`${detail} (${size.toExponential(1)})`);
        // The share of the yield stress is 1 all over a plastic zone, so its peak has no one place.
        const isFirm = (code: string): boolean =>
          code !== 'singular-extremum' || !('yield_share' in measured.values);
        const [before, after] = [measured, comparison.other ?? measured].map(({ codes }) =>
          codes.all.filter(isFirm).join(),
        );
        if (before !== after) throw new Error(`the diagnostics [${before}] became [${after}]`);
        return;
      }
      const fall = isHeldAtStep(model) ? LEAST_FALL_AT_STEP : LEAST_FALL;
      if (size <= ROUND_OFF || gaps.some((gap, k) => size <= gap * fall ** (gaps.length - k))) return;
      gaps.push(size);
      if (model === this.meshes.at(-1))
        throw new Error(
          `${detail}, and refining does not help (${gaps.map((gap) => gap.toExponential(1)).join(', ')})`,
        );
    }
  }
}

/** The names of the invariants that were tried, and those that failed. */
export async function trySeed(seed: number): Promise<{ tried: string[]; failures: Failure[] }> {
  const model = generate(seed);
  const trial = new Trial(seed, model);
  const tried: string[] = [];
  const failures: Failure[] = [];
  async function attempt<T>(invariant: string, action: () => Promise<T>): Promise<T | undefined> {
    tried.push(invariant);
    trial.solves.length = 0;
    try {
      return await action();
    } catch (error) {
      failures.push({ seed, invariant, detail: (error as Error).message, solves: trial.solves.slice(-2) });
      return undefined;
    }
  }

  const measured = await attempt('the model is solved', () => trial.start());
  // That warning disowns the pressure and the reactions.
  if (!measured || measured.codes.warning.includes('undetermined-pressure')) return { tried, failures };
  const random = new Random(seed + 0.5e9);
  const refines = random.chance(isLarge(model) || hasLocalSize(model) ? REFINED.large : REFINED.small);
  const fitting = Object.entries(INVARIANTS).filter(
    ([, each]) => each.applies(model, measured) && (refines || each.isExact(model)),
  );
  const costly = fitting.filter(([, { solvesAgain }]) => solvesAgain);
  // Those that need refinement seldom get their turn, so they go first.
  const chosen = costly
    .map((entry) => ({ entry, rank: random.between(0, 1) + Number(entry[1].isExact(model)) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, SECOND_MODELS)
    .map(({ entry }) => entry);
  for (const [name, invariant] of [...fitting.filter(([, { solvesAgain }]) => !solvesAgain), ...chosen])
    await attempt(name, () => trial.hold(invariant));
  return { tried, failures };
}

export function headline({ seed, invariant, detail }: Failure): string {
  const { formulation, space, zones, shape, known, join, size } = generate(seed);
  const materials = zones.map(({ material }) => material.kind).join(' and ');
  const features = [
    formulation.kind,
    ...(formulation.settings ?? []),
    space,
    materials,
    shape.map,
    ...(join ? [`${join.name} join${shape.isStepped ? ' at a step' : ''}`] : []),
    ...(size ? [`${size} size`] : []),
    known ? 'known' : 'arbitrary',
  ];
  return `Seed ${seed} (${features.join(', ')}) breaks "${invariant}": ${detail}`;
}

/** With the text and the diagnostics of each model that it rests on. */
export function report(failure: Failure): string {
  const models = failure.solves.map(({ text, messages }) =>
    [text, ...messages.map((each) => `// ${each}`)].join('\n'),
  );
  return [headline(failure), ...models].join('\n\n');
}
