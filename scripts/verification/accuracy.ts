// Do the errors that `accuracy` states cover the true ones, and how fast do they fall?
import { mean, median } from 'd3-array';
import { prepareRun } from '../../grammar/lowering/prepare-run.ts';
import { START_OF_FILE } from '../../solver/diagnostics/diagnostic.ts';
import { formatCount } from '../../solver/diagnostics/wording.ts';
import { constant } from '../../solver/expression/build.ts';
import { dotProduct } from '../../solver/geometry/vectors.ts';
import type { Model, Value } from '../../solver/model/model.ts';
import type { Result } from '../../solver/results/result.ts';
import { table } from '../docs/markdown.ts';
import { CLASSICS, L_SHAPE, type Classic } from './classics.ts';
import { HELD_OUT, ofExactSolution, prepareMember, soundResult, TUNED, type Family } from './ladders.ts';
import { mapInTurn, numbersIn, requireSound, type Tables } from './support.ts';

interface Outcome {
  /** The stated error over the true one. */
  ratio: number;
  isReached: boolean;
  unknowns: number;
}

const ACCURACIES = [1e-2, 1e-3, 1e-4];

function withAccuracy(model: Model, accuracy: number): Model {
  const source = START_OF_FILE;
  const settings = { accuracy: { type: 'number', expr: constant(accuracy), source } satisfies Value };
  return { ...model, meshes: [{ kind: 'mesh', source, settings }] };
}

function outcomeOf({ estimates, ending, unknowns }: Result, truth: number, doubt = 0): Outcome {
  const [{ value = NaN, error = 0 }] = estimates!;
  const miss = Math.max(0, Math.abs(value - truth) - doubt);
  return {
    ratio: miss === 0 ? Infinity : error / miss || 0,
    isReached: ending === 'tolerance',
    unknowns: unknowns!,
  };
}

function modelOf({ name, text }: Classic, mesh: string): Model {
  const { model, diagnostics } = prepareRun({ text: `${text}\nmesh { ${mesh} }` });
  requireSound(name, diagnostics);
  return model;
}

async function classicOutcomes(classic: Classic): Promise<Outcome[]> {
  return mapInTurn(ACCURACIES, async (accuracy) =>
    outcomeOf(await soundResult(modelOf(classic, `accuracy: ${accuracy}`)), classic.truth, classic.doubt),
  );
}

/** Each output is solved for alone, since others would refine the mesh on its behalf. */
async function familyOutcomes(family: Family): Promise<Outcome[]> {
  const { model } = prepareMember(family, { ...family.variants[0], N: 16 });
  const probes = model.outputs.filter(({ name }) => name.startsWith('probe_'));
  const chosen = [0, 1, 2, 3, 4, 5].map(
    (k) => probes[Math.floor(((k + 0.4) * probes.length) / 6 + k) % probes.length],
  );
  const outputs = chosen.map((probe) => ({ ...probe, value: ofExactSolution([probe.value].flat())[0] }));
  const truths = numbersIn(await soundResult({ ...model, outputs }));
  return mapInTurn(chosen, async (probe, index) => {
    const alone = withAccuracy({ ...model, outputs: [probe] }, ACCURACIES[index % 3]);
    return outcomeOf(await soundResult(alone), truths[probe.name]);
  });
}

function rowOf(name: string, outcomes: readonly Outcome[]): string[] {
  const ratios = outcomes.map(({ ratio }) => ratio);
  const finite = (ratio = Infinity): string =>
    ratio < 1e4 ? ratio.toPrecision(ratio < 100 ? 2 : 4) : 'over 10⁴';
  return [
    name,
    `${outcomes.filter(({ isReached }) => isReached).length} of ${outcomes.length}`,
    String(ratios.filter((ratio) => ratio >= 1).length),
    finite(Math.min(...ratios)),
    finite(median(ratios.map((ratio) => Math.min(ratio, 1e9)))),
    formatCount(Math.max(...outcomes.map(({ unknowns }) => unknowns))),
  ];
}

/** By least squares. */
function fittedSlope(xs: readonly number[], ys: readonly number[]): number {
  const offsets = xs.map((x) => x - mean(xs)!);
  return dotProduct(offsets, ys) / dotProduct(offsets, offsets);
}

export const ACCURACY_TABLES: Tables = {
  async accuracy() {
    const rows = await mapInTurn(CLASSICS, async (classic) =>
      rowOf(classic.name, await classicOutcomes(classic)),
    );
    const families = [...TUNED, ...HELD_OUT].filter(({ formulation }) => formulation !== 'nem');
    const outcomes = await mapInTurn(families, familyOutcomes);
    for (const [formulation, own] of Map.groupBy(outcomes, (_, index) => families[index].formulation))
      rows.push(rowOf(`${own.length} closed forms with \`${formulation}\``, own.flat()));
    return table(['Model', 'Reached', 'Covered', 'Least ratio', 'Median ratio', 'Most unknowns'], rows);
  },
  async 'adaptive-rates'() {
    const rows = await mapInTurn([2, 3, 4], async (degree) => {
      const { meshes } = await soundResult(
        modelOf(L_SHAPE, `degree: ${degree}, accuracy: ${[1e-5, 1e-7, 1e-8][degree - 2]}`),
      );
      const last = meshes!.slice(-5);
      const sizes = last.map(({ unknowns }) => unknowns);
      const errors = last.map(({ outputs }) => Math.abs(Number(outputs.q) / L_SHAPE.truth - 1));
      return [
        String(degree),
        [sizes[0], sizes[4]].map(formatCount).join(' to '),
        [errors[0], errors[4]].map((error) => error.toExponential(1)).join(' to '),
        (-fittedSlope(sizes.map(Math.log), errors.map(Math.log))).toFixed(1),
      ];
    });
    return table(['Degree', 'Unknowns', 'Error of the energy', 'Rate'], rows);
  },
};
