// The numbers in the text that a drag rewrites.
import { AstUtils } from 'langium';
import type * as ast from '../../grammar/generated/ast.ts';
import type { Context } from '../../grammar/lowering/context.ts';
import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Value } from '../../solver/model/model.ts';
import type { WrittenNumber } from './scene.ts';

/** A longer chain of lets is not followed. */
const MOST_LETS = 20;

export function sourceKey({ line, column, endLine, endColumn }: Source): string {
  return `${line} ${column} ${endLine} ${endColumn}`;
}

export function writtenOut(value: Value): Source {
  return value.definition ?? value.source;
}

function isPlainNumber(node: ast.Expression): boolean {
  if (node.$type === 'Prefix') return node.operator !== 'not' && node.operand.$type === 'Numeral';
  return node.$type === 'Numeral';
}

function scaled(number: WrittenNumber | null, factor: number): WrittenNumber | null {
  if (!number || !Number.isFinite(factor) || factor === 0) return null;
  return { ...number, factor: factor * (number.factor ?? 1) };
}

export class WrittenNumbers {
  private readonly context: Context;
  /** The pairs, lists and calls of patches and lets, by their place. */
  private readonly nodes = new Map<string, ast.Expression>();

  constructor(context: Context) {
    this.context = context;
    for (const { node } of context.syntax.statements) {
      if (node?.$type !== 'Patch' && node?.$type !== 'Let') continue;
      const contents = AstUtils.streamAllContents(node).iterator();
      for (const each of contents) {
        if (!['Tuple', 'List', 'Call'].includes(each.$type)) continue;
        this.nodes.set(sourceKey(context.sourceOf(each)), each as ast.Expression);
        if (each.$type === 'Tuple') contents.prune();
      }
    }
  }

  /** The text of a point's coordinates, of a list's items or of a figure's arguments. */
  itemsOf(value: Value): ast.Expression[] {
    const node = this.nodes.get(sourceKey(writtenOut(value)));
    if (node?.$type === 'Call') return value.type === 'figure' ? node.args : [];
    return node?.$type === 'Tuple' || node?.$type === 'List' ? node.items : [];
  }

  plain(node: ast.Expression | undefined): WrittenNumber | null {
    return node && isPlainNumber(node) ? this.context.sourceOf(node) : null;
  }

  /** Also the number of a `let`, where the text is a multiple of that: `width`, `-width`, `width / 2`. */
  throughLets(node: ast.Expression | undefined, depth = 0): WrittenNumber | null {
    if (!node || depth > MOST_LETS) return null;
    if (isPlainNumber(node)) return this.plain(node);
    if (node.$type === 'Prefix')
      return scaled(this.throughLets(node.operand, depth), node.operator === '-' ? -1 : 1);
    if (node.$type === 'Chain') return this.multiple(node, depth);
    const held = node.$type === 'Name' ? this.context.scope.values.get(node.text) : undefined;
    const number = held?.kind === 'let' ? this.throughLets(held.value, depth + 1) : null;
    return number && { holder: held?.name, ...number };
  }

  private multiple(
    { operands, operators: [operator, further] }: ast.Chain,
    depth: number,
  ): WrittenNumber | null {
    const [left, right] = operands.map((each) =>
      each.$type === 'Numeral' ? Number(each.digits) : undefined,
    );
    if (further || (left === undefined) === (right === undefined)) return null;
    if (operator === '*')
      return scaled(this.throughLets(operands[left === undefined ? 0 : 1], depth), left ?? right!);
    return operator === '/' && right ? scaled(this.throughLets(operands[0], depth), 1 / right) : null;
  }
}
