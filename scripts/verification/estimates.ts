// Do the errors that a convergence check states cover the true ones?
import { formatCount } from '../../solver/diagnostics/wording.ts';
import { field, substitute } from '../../solver/expression/build.ts';
import type { Expr } from '../../solver/expression/expression.ts';
import type { Model } from '../../solver/model/model.ts';
import { solveModel } from '../../solver/solve.ts';
import { FEWEST_MESHES, jumpyLimitOf, limitOf } from '../../solver/studies/extrapolation.ts';
import { magnitudeModel } from '../../solver/studies/magnitudes.ts';
import type { PreparedRun } from '../../solver/studies/variant.ts';
import { formatBound, formatWithin, isDoubted } from '../../solver/studies/verdicts.ts';
import { code, table } from '../docs/markdown.ts';
import {
  mapInTurn,
  numbersIn,
  prepareExample,
  requireSound,
  valuesOf,
  type Lets,
  type Tables,
} from './support.ts';

/** From the unit square into the body. */
type Region = (s: number, t: number) => number[];

interface Family {
  example: string;
  formulation: string;
  region: Region;
  fields: string[];
  variants: Lets[];
}

function quarterRing(inner: number, outer: number): Region {
  return (s, t) => [Math.cos, Math.sin].map((of) => (inner + (outer - inner) * s) * of((t * Math.PI) / 2));
}

function rectangle(left: number, right: number, bottom: number, top: number): Region {
  return (s, t) => [left + (right - left) * s, bottom + (top - bottom) * t];
}

const ALL = ['ux', 'uy', 'sxx', 'p'];
const STRESSES = ['sxx', 'syy', 'sxy'];
const HALF_PI = Math.PI / 2;
const degrees = (list: number[], lets: Lets = {}): Lets[] => list.map((degree) => ({ ...lets, degree }));

// prettier-ignore
const FAMILIES: Family[] = [
  { example: 'thick-cylinder', formulation: 'displacement', region: quarterRing(100, 200), fields: ALL, variants: degrees([1, 2, 3], { method: 'displacement', nu: 0.25 }) },
  { example: 'thick-cylinder', formulation: 'mixed', region: quarterRing(100, 200), fields: ALL, variants: degrees([2, 3, 4]) },
  { example: 'rigid-inclusion', formulation: 'mixed', region: quarterRing(1, 5), fields: ALL, variants: degrees([2, 3]) },
  { example: 'plate-with-hole', formulation: 'mixed', region: quarterRing(1, 5), fields: STRESSES, variants: degrees([2, 3]) },
  { example: 'stokes-square', formulation: 'stokes', region: rectangle(0, 1, 0, 1), fields: ALL, variants: ['taylor_hood', 'nedelec', 'raviart_thomas'].flatMap((pair) => degrees([1, 3], { pair })) },
  { example: 'stream-square', formulation: 'stream', region: rectangle(-HALF_PI, HALF_PI, -HALF_PI, HALF_PI), fields: ALL, variants: degrees([2, 3, 4]) },
  { example: 'airy-plate', formulation: 'airy', region: rectangle(-1, 1, -1, 1), fields: STRESSES, variants: [...degrees([2, 3, 5]), { form: 'direct' }] },
  { example: 'cantilever', formulation: 'nem', region: rectangle(0, 4, -0.5, 0.5), fields: ALL, variants: [{ nu: 0.3, pressure: 'none' }, { stabilisation: 0.01 }] },
];

/** Corners, points on sides and on knots, and points that no mesh favours. */
const PLACES = [
  [0, 0],
  [1, 1],
  [0.5, 0],
  [0.25, 0.5],
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((k) => [(k * 0.754877666) % 1, (k * 0.569840291) % 1]),
];

function probesOf({ region, fields }: Family): string {
  const values = fields.flatMap((name) => [
    ...PLACES.map(([s, t]) => `${name} at (${region(s, t).join(', ')})`),
    `integral(${name})`,
    `norm(${name})`,
  ]);
  return values.map((value, index) => `\noutput probe_${index} = ${value}`).join('');
}

function ofExactSolution(exprs: readonly Expr[]): Expr[] {
  return substitute(exprs, (leaf) => {
    if (leaf.kind === 'field') return field(leaf.name, leaf.by, true);
    return 'of' in leaf ? { ...leaf, of: ofExactSolution([leaf.of])[0] } : undefined;
  });
}

async function numbersOfModel(model: Model): Promise<Record<string, number>> {
  const result = await solveModel(model);
  requireSound(model.title ?? '', result.diagnostics);
  return numbersIn(result);
}

type Outcome = 'covers' | 'misses' | 'withheld';

/** An estimate of each probe from each ladder that starts with 2 elements, and ends with 16, 32 or 64. */
async function outcomesOf(family: Family, lets: Lets): Promise<Outcome[]> {
  const counts = ['stokes', 'nem'].includes(family.formulation) ? [2, 4, 8, 16, 32] : [2, 4, 8, 16, 32, 64];
  const runs = counts.map((N): PreparedRun =>
    prepareExample(family.example, { ...lets, N }, {}, probesOf(family)),
  );
  for (const { diagnostics } of runs) requireSound(family.example, diagnostics);
  const ladder = await mapInTurn(runs, ({ model }) => numbersOfModel(model));
  const { model, doubt, jumpy } = runs[3];
  const probes = model.outputs.filter(({ name }) => name.startsWith('probe_'));
  const outputs = probes.map((probe) => ({ ...probe, value: ofExactSolution([probe.value].flat())[0] }));
  const truths = await numbersOfModel({ ...model, outputs });
  const magnitudes = await numbersOfModel(magnitudeModel({ ...runs[1].model, outputs: probes }));

  return probes.flatMap(({ name }) =>
    counts.slice(FEWEST_MESHES - 1).map((_, more): Outcome => {
      const values = ladder.slice(0, FEWEST_MESHES + more).map((numbers) => numbers[name]);
      const estimate = jumpy?.includes(name) ? jumpyLimitOf : limitOf;
      const { verdict, value = NaN, error = NaN } = estimate(values, magnitudes[name]);
      if (verdict === 'unknown' || isDoubted(name, doubt)) return 'withheld';
      return Math.abs(value - truths[name]) <= error ? 'covers' : 'misses';
    }),
  );
}

export const ESTIMATE_TABLES: Tables = {
  async coverage() {
    const rows = await mapInTurn(FAMILIES, async (family) => {
      const outcomes = (await mapInTurn(family.variants, (lets) => outcomesOf(family, lets))).flat();
      const counts = ['covers', 'misses', 'withheld'].map(
        (kind) => outcomes.filter((each) => each === kind).length,
      );
      return [code(`${family.example}.iga`), code(family.formulation), ...counts.map(formatCount)];
    });
    return table(['Example', 'Formulation', 'Covered', 'Missed', 'No estimate'], rows);
  },

  async 'cook-limit'() {
    const rows = await mapInTurn([2, 3, 4], async (degree) => {
      const tips = await mapInTurn(
        [8, 16, 32, 64, 128],
        async (N) => (await valuesOf('cook', { degree, N })).tip,
      );
      const { value = NaN, error = NaN, order } = limitOf(tips);
      return [
        String(degree),
        tips.at(-1)!.toFixed(5),
        order?.toFixed(2) ?? '',
        `${formatWithin(value, error)} ± ${formatBound(error)}`,
      ];
    });
    return table(['Degree', 'At N = 128', 'Order', 'Limit'], rows);
  },
};
