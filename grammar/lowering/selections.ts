import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Boundary, Selection } from '../../solver/model/model.ts';
import type * as ast from '../generated/ast.ts';
import type { ParsedStatement } from '../syntax/parser.ts';
import { sourceOfTokens } from '../syntax/tokens.ts';
import { AlreadyReported, codes } from './codes.ts';
import type { Context } from './context.ts';
import { lowerDefinitionsIn } from './definitions.ts';
import { checkDependence, lowerExpression } from './expressions.ts';
import { lowerPart } from './parts.ts';
import type { Declaration } from './scope.ts';
import { asCondition } from './terms.ts';

/** Which sides a boundary is on. */
export function lowerSelection(context: Context, node: ast.Boundary, { tokens }: ParsedStatement): Selection {
  if (node.all) return { by: 'all', source: sourceOfTokens(tokens[3]) };
  if (node.condition) {
    lowerDefinitionsIn(context, node.condition);
    const term = lowerExpression(context, node.condition);
    const condition = asCondition(term, '`where`');
    context.budget.checkDepth([condition], term.source);
    checkDependence(context, node.condition, term, {
      user: '`where`',
      varies: ['position', 'normal', 'states'],
    });
    return { by: 'condition', condition, source: term.source };
  }
  if (node.parts.length > 0) {
    const parts = node.parts.map((part) => context.attempt(() => lowerPart(context, part)));
    if (parts.includes(undefined)) context.unsound.add('boundary');
    if (parts.every((each) => !each)) throw new AlreadyReported();
    return { by: 'parts', parts: parts.flatMap((each) => each ?? []) };
  }
  const source = sourceOfTokens(tokens[1]);
  const imported = importedSelection(context, node.name, source);
  if (imported) return imported;
  if (context.lacksImport) throw new AlreadyReported();
  const message = `Say where \`${node.name}\` is, after its name: \`on PATCH.u0\`, \`on all\` or \`where x == 0\`.`;
  throw codes.fault('missing-selection', source, message);
}

function importedSelection(context: Context, name: string, source: Source): Selection | undefined {
  const parts = context.importedParts.get(name);
  return parts && { by: 'parts', parts: parts.map((part) => ({ ...part, source })) };
}

/**
 * An imported boundary joins the model only when an output names it. After `boundary fixed on b1 { ... }`
 * it is that boundary, so that `reaction(b1)` finds the supports.
 */
export function includeImported(
  context: Context,
  declaration: Declaration,
  boundaries: Boundary[],
): number | undefined {
  const { name, source, statement } = declaration;
  const selection = statement.keyword === 'import' ? importedSelection(context, name, source) : undefined;
  if (!selection) return undefined;
  const aliases = [...context.scope.boundaries.values()].filter(({ statement: { node } }) => {
    const parts = node?.$type === 'Boundary' && node.block ? node.parts : [];
    return parts.length === 1 && parts[0].ends.length === 0 && parts[0].owner.text === name;
  });
  const alias = aliases.length === 1 ? context.indices.get(aliases[0]) : undefined;
  const index = alias ?? boundaries.push({ kind: 'boundary', name, settings: {}, source, selection }) - 1;
  context.indices.set(declaration, index);
  return index;
}
