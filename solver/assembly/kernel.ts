import { cached, memoised, sharing } from '../cache.ts';
import { BatchProgram } from '../expression/batch.ts';
import { dot, isConstant, multiply, ONE, variable } from '../expression/build.ts';
import { derive, partial } from '../expression/differentiate.ts';
import { fieldsOf, keyOf, type Expr, type Field, type Leaf } from '../expression/expression.ts';
import { signatureOf } from '../expression/tape.ts';
import type { Chart } from '../spaces/chart.ts';
import { slopeName, testedField, type Form } from './form.ts';
import type { Entry, PointSet } from './points.ts';

/** What to assemble beside the residual. Of a symmetric tangent, each pair of blocks is computed once. */
export type Tangent = 'none' | 'symmetric' | 'general';

/** A form pulled back to the jets of one chart, and compiled. */
export interface Kernel {
  /** One for each procedure, giving its arguments. */
  argumentPrograms: BatchProgram[];
  program: BatchProgram;
  residualBlocks: Entry[][];
  tangentBlocks: Entry[][];
  /** The output that holds the form's `mustBePositive`. */
  guardOutput?: number;
}

/** The derivatives of some fields by the jets that they are linear in. */
export interface Dependence {
  jets: Field[];
  /** For each jet, for each field. */
  rates: Expr[][];
}

export function dependenceOf(fields: readonly Expr[], points: PointSet): Dependence {
  const expanded = points.chart.expand(fields);
  const jets = fieldsOf(expanded).filter((leaf) => points.isUnknown(leaf));
  return { jets, rates: jets.map((jet) => partial(expanded, jet)) };
}

/** One form for all that compile to the same kernel, as the loads on many sides do. */
const sharedForm = memoised(
  sharing(({ integrand, mustBePositive, procedures = [] }: Form) => {
    const calls = procedures.map((each) => `${each.results.join()} of ${signatureOf(each.arguments)}`);
    return [signatureOf(mustBePositive ? [integrand, mustBePositive] : [integrand]), ...calls].join('\n');
  }),
);

const kernelsOf = memoised((_chart: Chart, _form: Form) => new Map<Tangent, Kernel>());

export function kernelOf(form: Form, points: PointSet, tangent: Tangent): Kernel {
  return cached(kernelsOf(points.chart, sharedForm(form)), tangent, () =>
    compileKernel(form, points, tangent),
  );
}

/** With M the derivative of fields by jets: the residual's integrand is M^T flux, and the tangent's M^T C M. */
function compileKernel(form: Form, points: PointSet, tangent: Tangent): Kernel {
  const { chart } = points;
  const procedures = form.procedures ?? [];
  const leaves = fieldsOf([form.integrand, ...procedures.flatMap((each) => each.arguments)]);
  const testLeaves = leaves.filter((leaf) => testedField(leaf));
  const fluxes = testLeaves.map((leaf) => partial([form.integrand], leaf)[0]);
  const tests = dependenceOf(testLeaves.map(testedField) as Field[], points);
  const weightedTests = tests.rates.map((rates) => rates.map((rate) => multiply(rate, chart.measure)));

  const roots: Expr[] = [];
  function entryFor(expr: Expr, test: Field, trial?: Field): Entry[] {
    return isConstant(expr, 0) ? [] : [{ test, trial, output: roots.push(expr) - 1 }];
  }

  const expandedFluxes = chart.expand(fluxes);
  const residual = tests.jets.flatMap((jet, a) => entryFor(dot(weightedTests[a], expandedFluxes), jet));

  const trialFields = tangent === 'none' ? [] : leaves.filter((leaf) => !testedField(leaf));
  const trials = dependenceOf(trialFields, points);
  const moduli = chart.expand(trialFields.flatMap((each) => fluxRates(form, fluxes, each)));
  const moduliOf = fluxes.map((_, flux) =>
    trialFields.map((_, trial) => moduli[trial * fluxes.length + flux]),
  );
  const stiffness = trials.jets.flatMap((trial, b) => {
    const column = moduliOf.map((row) => dot(row, trials.rates[b]));
    return tests.jets.flatMap((test, a) => {
      const isMirrored = tangent === 'symmetric' && test.name > trial.name;
      return isMirrored ? [] : entryFor(dot(weightedTests[a], column), test, trial);
    });
  });

  const guardOutput = form.mustBePositive && roots.push(...chart.expand([form.mustBePositive])) - 1;
  return {
    argumentPrograms: procedures.map((each) => new BatchProgram(chart.expand(each.arguments))),
    program: new BatchProgram(roots),
    residualBlocks: blocksOf(residual),
    tangentBlocks: blocksOf(stiffness),
    guardOutput,
  };
}

/** The derivative of each flux by one field, through the procedures too. */
function fluxRates(form: Form, fluxes: Expr[], by: Field): Expr[] {
  const rates = new Map<string, Expr>([[keyOf(by), ONE]]);
  const rateOf = (leaf: Leaf): Expr | undefined =>
    leaf.kind === 'query' ? undefined : rates.get(keyOf(leaf));
  for (const procedure of form.procedures ?? []) {
    const argumentRates = derive(procedure.arguments, rateOf);
    for (const result of procedure.results) {
      const slopes = argumentRates.map((_, argument) => variable(slopeName(result, argument)));
      rates.set(result, dot(slopes, argumentRates));
    }
  }
  return derive(fluxes, rateOf);
}

function blocksOf(entries: Entry[]): Entry[][] {
  const blocks = new Map<string, Entry[]>();
  for (const entry of entries)
    cached(blocks, `${entry.test.name},${entry.trial?.name}`, () => []).push(entry);
  return [...blocks.values()];
}
