import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { formatCount } from '../../solver/diagnostics/wording.ts';
import { insideOf, leavesOf, postOrder, type Expr, type Leaf } from '../../solver/expression/expression.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { AlreadyReported, codes } from './codes.ts';

/** Operations and list items of a whole model, counting each `let` at every use. */
export const MOST_OPERATIONS = 1_000_000;

/** Operations of one expression, with its lets and derivatives written out. */
export const LARGEST_EXPRESSION = 50_000;

function childrenOf(expr: Expr): Expr[] {
  if (expr.kind === 'operation') return expr.operands;
  return expr.kind === 'query' ? insideOf(expr) : [];
}

/** A short text can stand for a huge expression, through `let` or `diff`. This bounds the work on it. */
export class Budget {
  private spent = 0;
  private readonly depths = new WeakMap<Expr, number>();

  spend(operations: number, source: Source): void {
    if (this.spent > MOST_OPERATIONS) throw new AlreadyReported();
    this.spent += operations;
    if (this.spent <= MOST_OPERATIONS) return;
    const message =
      `With every \`let\` and derivative written out, the model has more than ${formatCount(MOST_OPERATIONS)} ` +
      'operations and list items by this point, which is the limit. Simplify its expressions.';
    throw codes.fault('expression-limit', source, message);
  }

  /** `leavesOf`, paid for. */
  leavesOf(roots: readonly Expr[], source: Source): Leaf[] {
    if (roots.every((root) => root.kind === 'constant')) return [];
    this.spend(0, source);
    const nodes = postOrder(roots);
    this.spend(nodes.length, source);
    if (nodes.length > LARGEST_EXPRESSION) {
      const message =
        `With its lets and derivatives written out, this has ${formatCount(nodes.length)} operations, and the ` +
        `limit is ${formatCount(LARGEST_EXPRESSION)}. Simplify it.`;
      throw codes.fault('expression-limit', source, message);
    }
    return leavesOf(nodes.filter((node) => node.kind !== 'operation'));
  }

  checkDepth(roots: readonly Expr[], source: Source): void {
    const depth = Math.max(0, ...roots.map((root) => this.depthOf(root)));
    if (depth <= LIMITS.expressionDepth) return;
    const message =
      `This takes ${formatCount(depth)} operations that follow from one another, and the limit is ` +
      `${LIMITS.expressionDepth}. Group a long sum into bracketed parts.`;
    throw codes.fault('expression-limit', source, message);
  }

  private depthOf(root: Expr): number {
    if (root.kind === 'constant') return 0;
    const pending: Expr[] = [root];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const children = childrenOf(node);
      const waiting = children.find((child) => !this.depths.has(child));
      if (waiting) {
        pending.push(waiting);
        continue;
      }
      this.depths.set(node, Math.max(-1, ...children.map((child) => this.depths.get(child) ?? 0)) + 1);
      pending.pop();
    }
    return this.depths.get(root) ?? 0;
  }
}
