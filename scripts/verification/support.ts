import fs from 'node:fs';
import path from 'node:path';
import { prepareRun } from '../../grammar/lowering/prepare-run.ts';
import type { Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import type { Result } from '../../solver/results/result.ts';
import { solveModel } from '../../solver/solve.ts';
import { numbersOf } from '../../solver/studies/quantities.ts';
import type { Run } from '../../solver/studies/study.ts';
import type { PreparedRun, Variant } from '../../solver/studies/variant.ts';
import { ROOT } from '../build/files.ts';

/** Markdown, by the name of its place in the page. */
export type Tables = Record<string, () => Promise<string>>;

export type Lets = Run['set'];

/** `appended` is added to the example's text. */
export function prepareExample(name: string, lets: Lets, variant: Variant = {}, appended = ''): PreparedRun {
  const file = path.join(ROOT, 'examples', `${name}.iga`);
  const set = Object.fromEntries(Object.entries(lets).map(([key, value]) => [key, String(value)]));
  return prepareRun({ ...variant, text: fs.readFileSync(file, 'utf8') + appended, path: file, set });
}

export function requireSound(what: string, diagnostics: readonly Diagnostic[]): void {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(`${what}: ${error.message}`);
}

export async function solveExample(name: string, lets: Lets): Promise<Result> {
  const what = `${name}.iga with ${JSON.stringify(lets)}`;
  const { model, diagnostics } = prepareExample(name, lets);
  requireSound(what, diagnostics);
  const result = await solveModel(model);
  requireSound(what, result.diagnostics);
  return result;
}

export function numbersIn({ outputs, steps }: Result): Record<string, number> {
  return Object.fromEntries(numbersOf({ outputs, errors: steps.at(-1)?.errors }));
}

export async function valuesOf(name: string, lets: Lets): Promise<Record<string, number>> {
  return numbersIn(await solveExample(name, lets));
}

/** As `map`, one solve at a time. */
export async function mapInTurn<Item, Value>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Value>,
): Promise<Value[]> {
  const values: Value[] = [];
  for (const [index, item] of items.entries()) values.push(await work(item, index));
  return values;
}

/** Our value, and the published one in brackets. */
export function beside(ours: string, published: string | undefined): string {
  return published === undefined ? ours : `${ours} (${published})`;
}

/** Published values are kept as they are printed, with spaces between them. */
export function printed(values: string): string[] {
  return values.split(' ');
}

/** The slope of log error against log size, from each size to the next, as a positive rate. */
export function slopes(errors: readonly number[], sizes: readonly number[]): number[] {
  return errors.slice(1).map((error, k) => Math.log(errors[k] / error) / Math.log(sizes[k + 1] / sizes[k]));
}
