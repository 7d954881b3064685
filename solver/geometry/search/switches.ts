// Where a condition may change along a curve.
import { subtract } from '../../expression/build.ts';
import { Program } from '../../expression/compile.ts';
import { COORDINATES, NORMALS, postOrder, type Expr, type Variables } from '../../expression/expression.ts';
import { range } from '../../splines/tensor.ts';
import { parameterWhere } from '../regions/curve.ts';
import { COMPARISONS, type UncertainPoint } from './where-test.ts';

const SAMPLES = 24;
/** The step in t that tells whether a function rises or falls. */
const STEP = 1e-5;

type Site = Pick<UncertainPoint, 'position' | 'normal'>;

/** Gives, in order, each t from 0 to 1 at which a comparison changes or comes nearest to it. Values below `noise` are 0. */
export function switchSearch(
  condition: Expr,
  variables: Variables,
  noise: number,
): (siteAt: (t: number) => Site) => number[] {
  const switches = switchesOf(condition, variables);
  return (siteAt) => rootsOf((t) => switches(siteAt(t)), Math.min(noise, 1e-7));
}

/** What changes its sign where a comparison changes, and what changes it in the middle of a band abs(f) < w. */
function switchesOf(condition: Expr, variables: Variables): (site: Site) => number[] {
  const roots = postOrder([condition]).flatMap((node) => {
    if (node.kind !== 'operation') return [];
    if (COMPARISONS.includes(node.operator)) return [subtract(node.operands[0], node.operands[1])];
    return node.operator === 'abs' || node.operator === '^' ? [node.operands[0]] : [];
  });
  const program = new Program(roots).set(variables);
  const [ofPosition, ofNormal] = [COORDINATES, NORMALS].map((names) =>
    names.map((name) => program.registerOf(name)),
  );
  return ({ position, normal }) => {
    for (let axis = 0; axis < 3; axis++) {
      program.registers[ofPosition[axis]] = position[axis] ?? 0;
      program.registers[ofNormal[axis]] = normal[axis] ?? 0;
    }
    return [...program.run()];
  };
}

/** Where some functions change sign, or turn back from 0. One's root is a further sample for the next. */
function rootsOf(valuesAt: (t: number) => number[], noise: number): number[] {
  const samples = range(SAMPLES + 1).map((k) => ({ t: k / SAMPLES, values: valuesAt(k / SAMPLES) }));
  const roots: number[] = [];
  for (const index of range(samples[0].values.length)) {
    // Along a side on which x == 0 holds, x may be rounded either way.
    if (samples.every(({ values }) => Math.abs(values[index] - samples[0].values[index]) <= noise)) continue;
    const valueAt = (t: number): number => valuesAt(t)[index];
    const turns = turnsOf(
      samples.map(({ t, values }) => ({ t, value: values[index] })),
      valueAt,
    );
    samples.push(...turns.map((t) => ({ t, values: valuesAt(t) })));
    samples.sort((a, b) => a.t - b.t);
    const crossings: number[] = [];
    for (let k = samples.length - 1; k > 0; k--) {
      const isPositive = samples[k].values[index] > 0;
      if (samples[k - 1].values[index] > 0 === isPositive) continue;
      const t = parameterWhere((at) => valueAt(at) > 0 === isPositive, samples[k - 1].t, samples[k].t);
      samples.splice(k, 0, { t, values: valuesAt(t) });
      crossings.push(t);
    }
    // Rounding may make two crossings of a touch.
    roots.push(...turns, ...crossings.filter((t) => turns.every((turn) => Math.abs(turn - t) > STEP)));
  }
  return roots.sort((a, b) => a - b);
}

/** The extremes at which a function comes near 0, as y - 5 does at the top of an arc. */
function turnsOf(samples: readonly { t: number; value: number }[], valueAt: (t: number) => number): number[] {
  return samples.flatMap(({ value }, k) => {
    const [before, after] = [samples[Math.max(0, k - 1)], samples[Math.min(samples.length - 1, k + 1)]];
    const changes = [before.value - value, after.value - value];
    const isExtreme = changes[0] * changes[1] >= 0;
    if (!isExtreme || !(Math.abs(value) <= Math.abs(changes[0] + changes[1]))) return [];
    const risesAt = (t: number): boolean => valueAt(Math.min(1, t + STEP)) > valueAt(Math.max(0, t - STEP));
    const risesAfter = risesAt(after.t);
    if (risesAt(before.t) === risesAfter) return [];
    return [parameterWhere((t) => risesAt(t) === risesAfter, before.t, after.t)];
  });
}
