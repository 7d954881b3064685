import { sharing } from '../cache.ts';
import { fold, keyOf, type Expr, type Leaf } from './expression.ts';
import type { Operator } from './operators.ts';

/**
 * Expressions as instructions over registers, in which equal subexpressions share a register. Tapes are
 * interpreted and never turned into source text, so a model cannot run code.
 */
export interface Tape {
  /** Each register's constant, or NaN. */
  initial: number[];
  inputs: { leaf: Leaf; register: number }[];
  instructions: Instruction[];
  /** The register of each root. */
  outputs: number[];
}

export interface Instruction {
  operator: Operator;
  target: number;
  operands: number[];
}

export function tapeOf(roots: readonly Expr[]): Tape {
  const tape: Tape = { initial: [], inputs: [], instructions: [], outputs: [] };
  const known = new Map<string | Expr, number>();
  tape.outputs = fold<number>(roots, (node, operands) => {
    const identity = identityOf(node, operands);
    const existing = known.get(identity);
    if (existing !== undefined) return existing;
    const register = tape.initial.push(node.kind === 'constant' ? node.value : NaN) - 1;
    known.set(identity, register);
    if (node.kind === 'operation')
      tape.instructions.push({ operator: node.operator, target: register, operands });
    else if (node.kind !== 'constant') tape.inputs.push({ leaf: node, register });
    return register;
  });
  return tape;
}

/** Equal for expressions that are written alike, and hold no query. */
export function signatureOf(roots: readonly Expr[]): string {
  const { initial, inputs, instructions, outputs } = tapeOf(roots);
  const lines = initial.map(String);
  for (const { leaf, register } of inputs) lines[register] = leaf.kind === 'query' ? '?' : `? ${keyOf(leaf)}`;
  for (const { operator, target, operands } of instructions) lines[target] = `${operator} ${operands.join()}`;
  return `${lines.join(';')} give ${outputs.join()}`;
}

/** One array for all that are written alike, so that they are derived and compiled once. */
export const sharedExprs = sharing(signatureOf);

function identityOf(node: Expr, operands: number[]): string | Expr {
  if (node.kind === 'query') return node;
  if (node.kind === 'constant') return `= ${node.value}`;
  if (node.kind !== 'operation') return `? ${keyOf(node)}`;
  const [a, b] = operands;
  const isSwapped = (node.operator === '+' || node.operator === '*') && a > b;
  return isSwapped ? `${node.operator} ${b} ${a}` : `${node.operator} ${operands.join(' ')}`;
}
