import {
  COORDINATES,
  NORMALS,
  postOrder,
  usesVariable,
  type Expr,
  type Variables,
} from '../../expression/expression.ts';
import { implementationOf, type Operator } from '../../expression/operators.ts';
import { norm } from '../vectors.ts';

/** A point of a side, and how well its position and the direction of its normal are known. */
export interface UncertainPoint {
  position: number[];
  normal: number[];
  tolerance: number;
  angle: number;
}

/** `strict` counts values within the tolerance as equal; `possible` lets each such tie fall either way. */
export interface Verdict {
  strict: boolean;
  possible: boolean;
}

interface Reading {
  /** At the point, then at each pair of opposite nudges of it. */
  values: number[];
  /** For a condition: 1, 0, or 1/2 where a tie leaves it open. */
  truth: number;
}

export const COMPARISONS: readonly Operator[] = ['==', '!=', '<', '<=', '>', '>='];

/**
 * Evaluates a condition to a tolerance. The two sides of a comparison tie if nudging the point within its
 * tolerance changes them by as much as they differ, which needs no scale for either. A `<` or `>` that brings a
 * margin of its own gets only the share `fineness` of that tolerance.
 */
export function conditionTest(
  condition: Expr,
  variables: Variables,
): (point: UncertainPoint, fineness?: number) => Verdict {
  const nodes = postOrder([condition]);
  const readsNormal = usesVariable([condition], NORMALS);
  return (point, fineness = 1) => {
    const nudged = nudgesOf(point, readsNormal);
    const readings = new Map<Expr, Reading>();
    for (const node of nodes) {
      if (node.kind === 'operation') {
        const operands = node.operands.map((each) => readings.get(each) as Reading);
        readings.set(node, operate(node.operator, operands, fineness));
      } else {
        const values = nudged.map((each) => leafValue(node, each, variables));
        readings.set(node, { values, truth: values[0] });
      }
    }
    const { values, truth } = readings.get(condition) as Reading;
    return { strict: values[0] === 1, possible: values[0] === 1 || truth > 0 };
  };
}

type Nudged = Pick<UncertainPoint, 'position' | 'normal'>;

function nudgesOf({ position, normal, tolerance, angle }: UncertainPoint, tilts: boolean): Nudged[] {
  const nudged = [{ position, normal }];
  for (let axis = 0; axis < position.length; axis++) {
    for (const sign of [1, -1])
      nudged.push({ position: position.with(axis, position[axis] + sign * tolerance), normal });
    if (!tilts) continue;
    for (const sign of [1, -1]) {
      const tilted = normal.with(axis, normal[axis] + sign * angle);
      nudged.push({ position, normal: tilted.map((value) => value / norm(tilted)) });
    }
  }
  return nudged;
}

function leafValue(leaf: Expr, { position, normal }: Nudged, variables: Variables): number {
  if (leaf.kind === 'constant') return leaf.value;
  if (leaf.kind !== 'variable') return NaN;
  if (COORDINATES.includes(leaf.name)) return position[COORDINATES.indexOf(leaf.name)] ?? 0;
  if (NORMALS.includes(leaf.name)) return normal[NORMALS.indexOf(leaf.name)] ?? 0;
  return variables[leaf.name] ?? NaN;
}

function operate(operator: Operator, [a, b = a, c = a]: Reading[], fineness: number): Reading {
  const implementation = implementationOf(operator);
  if (COMPARISONS.includes(operator)) {
    const isTie = ties(a.values, b.values, operator === '<' || operator === '>' ? fineness : 1);
    const value = isTie ? implementation(0, 0, 0) : implementation(a.values[0], b.values[0], 0);
    return { values: a.values.map(() => value), truth: isTie ? 0.5 : value };
  }
  const values = a.values.map((value, at) => implementation(value, b.values[at], c.values[at]));
  if (operator === 'not') return { values, truth: 1 - a.truth };
  if (operator === 'and') return { values, truth: Math.min(a.truth, b.truth) };
  if (operator === 'or') return { values, truth: Math.max(a.truth, b.truth) };
  return { values, truth: values[0] };
}

function ties(a: number[], b: number[], share: number): boolean {
  const gap = a[0] - b[0];
  if (!Number.isFinite(gap)) return a[0] === b[0];
  let slack = 0;
  for (let at = 1; at < a.length; at += 2) {
    const changes = [at, at + 1].map((each) => Math.abs(a[each] - b[each] - gap)).filter(Number.isFinite);
    // The smaller of the two changes does not cross a jump, such as that of atan2.
    if (changes.length > 0) slack += Math.min(...changes);
  }
  const hasMargin = [a, b].some((values) => isMargin(values, slack));
  return Math.abs(gap) <= (hasMargin ? share : 1) * slack + 1e-14 * Math.abs(a[0]);
}

/** A constant that is tiny, as in `x < 1e-9`, or no round number, as in `x > 2 - 1e-9`. */
function isMargin([value, ...nudged]: number[], slack: number): boolean {
  if (value === 0 || nudged.some((each) => each !== value)) return false;
  return Math.abs(value) <= slack || Math.abs(Number(value.toPrecision(5)) / value - 1) > 1e-14;
}
