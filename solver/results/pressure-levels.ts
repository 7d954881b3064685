import { Evaluator } from '../assembly/evaluator.ts';
import { wholePatch } from '../assembly/points.ts';
import { cached, once } from '../cache.ts';
import { add, multiply, ONE, subtract, variable } from '../expression/build.ts';
import { fieldsOf, type Expr, type Variables } from '../expression/expression.ts';
import type { FieldTable, Solution, View } from '../problem/problem.ts';

/** How a rise of the pressure changes each base field. */
const RISES: Readonly<Record<string, number>> = { p: 1, sxx: -1, syy: -1, szz: -1 };

/**
 * Where the problem leaves the level of the pressure free, the exact solution may take any. It takes the one nearest
 * to the computed pressure, so that no error counts the difference. Each chamber's level is a variable.
 */
export function withFreeLevels(view: View): View {
  const [fields, exactFields] = [[...view.fields], [...view.exactFields]];
  const levels: NonNullable<View['levels']> = {};
  view.chambers?.forEach((patches, index) => {
    const gauge = Object.keys(RISES).find((name) => patches.every((patch) => exactFields[patch][name]));
    if (!gauge) return;
    const name = `pressure level ${index}`;
    levels[name] = meanMisfit(view, patches, gauge);
    const tables = new Map<FieldTable, FieldTable[]>();
    for (const patch of patches) {
      // Patches that share a table share their exact one, so the chamber needs its own of both.
      const own = (): FieldTable[] => [{ ...fields[patch] }, raised(exactFields[patch], variable(name))];
      [fields[patch], exactFields[patch]] = cached(tables, fields[patch], own);
    }
  });
  return { ...view, fields, exactFields, levels };
}

function raised(table: FieldTable, level: Expr): FieldTable {
  const changed = Object.entries(RISES).map(([name, rise]) => {
    return [name, table[name] && add(table[name], multiply(rise, level))];
  });
  return { ...table, ...Object.fromEntries(changed) };
}

/** The mean over some patches of the computed pressure minus the exact one, as the field `gauge` shows it. */
function meanMisfit(
  { domain, fields, exactFields }: View,
  patches: readonly number[],
  gauge: string,
): (solution: Solution, variables: Variables) => number {
  const integrals = once(() => {
    const evaluators = new Map<FieldTable, Evaluator>();
    return patches.map((patch) => {
      const misfit = subtract(fields[patch][gauge] as Expr, exactFields[patch][gauge] as Expr);
      const evaluator = cached(evaluators, fields[patch], () => new Evaluator([misfit, ONE]));
      return { evaluator, points: domain.quadrature(wholePatch(patch, domain.dimension), 2) };
    });
  });
  const read = once(() => fieldsOf(patches.map((patch) => fields[patch][gauge] as Expr)));
  const known = new WeakMap<Solution, number>();
  return (solution, variables) =>
    cached(known, solution, () => {
      const coefficients = solution.coefficientsFor(read());
      let [total, measure] = [0, 0];
      for (const { evaluator, points } of integrals()) {
        const [misfit, size] = evaluator.integrals(points, variables, coefficients);
        total += misfit;
        measure += size;
      }
      return Number.isFinite(total) ? (RISES[gauge] * total) / measure : 0;
    });
}
