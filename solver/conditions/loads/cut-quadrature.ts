import { pointAxis, type Cutter } from '../../assembly/axis.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain, PointSet } from '../../assembly/points.ts';
import { apply } from '../../expression/build.ts';
import { COORDINATES, leavesOf, postOrder, type Expr } from '../../expression/expression.ts';
import { alongOf } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { product, range } from '../../splines/tensor.ts';

const STEPPING_OPERATORS = ['<', '<=', '>', '>=', 'floor', 'sign'];

/** Where an element is searched. A jump nearer to its ends than these lies on the knot. */
const FRACTIONS = [1e-7, ...range(15).map((k) => (k + 1.01) / 16), 1 - 1e-7];
/** The lines that are searched side by side, across a face or a body. */
const LINES = range(8).map((k) => (k + 0.49) / 8);
const HALVINGS = 40;
const MOST_JUMPS = 128;

/**
 * Quadrature for data such as `if(x < 5, q, 0)`, whose total a Gauss rule misses by several percent. Elements
 * are cut where the data jump, which is exact for jumps that stand still along lines of the patch.
 */
export function quadratureFor(domain: Domain, part: Part, data: readonly Expr[], extraPoints = 0): PointSet {
  const steps = postOrder(data).filter(isStepInSpace);
  if (steps.length === 0) return domain.quadrature(part, extraPoints);
  // A band such as abs(x - a) < w may fit between two samples, but x - a changes its sign there.
  const middles = postOrder(steps).flatMap((node) =>
    node.kind === 'operation' && node.operator === 'abs' ? [apply('<', node.operands[0], 0)] : [],
  );
  const evaluator = new Evaluator([...steps, ...middles]);
  const cutters = part.ends.map((end, direction): Cutter | undefined => {
    const read = (parameters: number[]): string[] =>
      readingsAlong(domain, part, direction, evaluator, parameters);
    return end === null ? (knots) => jumpsAmong(knots, read) : undefined;
  });
  return domain.quadrature(part, extraPoints, cutters);
}

export function mayJump(data: readonly Expr[]): boolean {
  return postOrder(data).some(isStepInSpace);
}

function isStepInSpace(node: Expr): boolean {
  return (
    node.kind === 'operation' &&
    STEPPING_OPERATORS.includes(node.operator) &&
    leavesOf([node]).every((leaf) => leaf.kind === 'variable' && COORDINATES.includes(leaf.name))
  );
}

/** The parameters inside the elements at which the reading changes, by bisection. */
function jumpsAmong(knots: readonly number[], read: (parameters: number[]) => string[]): number[] {
  const samples = knots
    .slice(1)
    .flatMap((end, element) => FRACTIONS.map((share) => knots[element] + share * (end - knots[element])));
  const readings = read(samples);
  let brackets = range(samples.length)
    .filter((k) => k % FRACTIONS.length > 0 && readings[k] !== readings[k - 1])
    .map((k) => ({ low: samples[k - 1], high: samples[k], before: readings[k - 1], after: readings[k] }));
  for (let round = 0; round < HALVINGS && brackets.length > 0; round++) {
    if (brackets.length > MOST_JUMPS) return [];
    const middles = brackets.map(({ low, high }) => (low + high) / 2);
    // A bracket that holds two jumps becomes two.
    brackets = read(middles)
      .flatMap((reading, k) => [
        { ...brackets[k], high: middles[k], after: reading },
        { ...brackets[k], low: middles[k], before: reading },
      ])
      .filter(({ before, after }) => before !== after);
  }
  return brackets.map(({ high }) => high);
}

/** For each parameter along one direction, the values on all the lines, as one text. */
function readingsAlong(
  domain: Domain,
  part: Part,
  direction: number,
  evaluator: Evaluator,
  parameters: number[],
): string[] {
  const axes = part.ends.map((_, k) => pointAxis(k === direction ? parameters : LINES));
  const stride = product(alongOf(part).map((k) => (k < direction ? LINES.length : 1)));
  const readings = parameters.map(() => '');
  for (const values of evaluator.values(domain.grid(part, axes))) {
    values.forEach(
      (value, point) => (readings[Math.floor(point / stride) % parameters.length] += `${value} `),
    );
  }
  return readings;
}
