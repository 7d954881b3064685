import { formatCount } from '../../solver/diagnostics/wording.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import type { StudyAxis } from '../../solver/studies/variant.ts';
import type * as ast from '../generated/ast.ts';
import { closest, suggest } from '../syntax/suggest.ts';
import { quote } from '../syntax/tokens.ts';
import { distinctSettings } from './blocks.ts';
import { AlreadyReported, codes } from './codes.ts';
import type { Context } from './context.ts';
import { lowerDefinitionsIn } from './definitions.ts';
import { lowerExpression } from './expressions.ts';
import { namesIn } from './scope.ts';
import { constantOf, wrongType, type Term } from './terms.ts';

export function lowerStudy(context: Context, node: ast.Study): StudyAxis[] {
  lowerDefinitionsIn(context, node);
  const source = context.sourceOf(node.block);
  if (node.block.settings.length === 0) {
    throw codes.fault('missing-setting', source, 'A study needs a `let` to vary, as in `N: [4, 8, 16]`.');
  }
  const axes = distinctSettings(context, node.block).flatMap(
    (setting) => context.attempt(() => lowerAxis(context, setting)) ?? [],
  );
  const runs = axes.reduce((count, { values }) => count * values.length, 1);
  if (runs <= LIMITS.studyRuns) return axes;
  const message = `This study has ${formatCount(runs)} runs, and the limit is ${formatCount(LIMITS.studyRuns)}. Use fewer values.`;
  throw codes.fault('study-limit', source, message);
}

export function letNames({ scope }: Context): string[] {
  return [...scope.values.values()].filter(({ kind }) => kind === 'let').map(({ name }) => name);
}

function lowerAxis(context: Context, { key, value }: ast.Setting): StudyAxis {
  const name = key.text;
  const source = context.sourceOf(key);
  if (context.scope.values.get(name)?.kind !== 'let') {
    if (context.scope.doubtfulNames.has(name)) throw new AlreadyReported();
    const { hint, fixes } = suggest(
      closest(name, letNames(context)),
      source,
      `Add \`let ${name} = ...\`, and use it.`,
    );
    throw codes.fault(
      'unknown-name',
      source,
      `A study varies lets, and there is no \`let\` ${quote(name)}.${hint}`,
      { fixes },
    );
  }
  const term = lowerExpression(context, value);
  const list = writtenList(context, value);
  if (term.type !== 'list' || !list || list.items.length === 0) {
    throw wrongType(term, 'A study', 'a list of values written out, such as `[4, 8, 16]`');
  }
  const values = list.items.map((item, index) => textOf(item, term.items[index], name));
  return { name, values, labels: term.items.map((item, index) => labelOf(item) ?? values[index]), source };
}

function writtenList(context: Context, node: ast.Expression): ast.List | undefined {
  let at: ast.Expression | undefined = node;
  while (at?.$type === 'Name') at = context.scope.values.get(at.text)?.value;
  return at?.$type === 'List' ? at : undefined;
}

/** `N: [N, 2 * N]` starts from the model's own `N`, which its text could no longer name once it replaces it. */
function textOf(item: ast.Expression, term: Term, name: string): string {
  const label = labelOf(term);
  const usesItself = namesIn(item).some(({ text }) => text === name);
  return usesItself && label !== undefined ? String(label) : (item.$cstNode?.text ?? '');
}

function labelOf(term: Term): number | boolean | string | undefined {
  if (term.type === 'word') return term.text;
  const value = constantOf(term);
  if (value === undefined || !Number.isFinite(value)) return undefined;
  return term.type === 'boolean' ? value !== 0 : value;
}
