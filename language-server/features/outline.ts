import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import type { Context } from '../../grammar/lowering/context.ts';
import { lookUp, type Table } from '../../grammar/lowering/tables.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { endOffsetOf, kindOf, sourceOfTokens } from '../../grammar/syntax/tokens.ts';
import type { Analysis } from '../analysis.ts';

const LONGEST_DETAIL = 60;

const SYMBOL_KINDS: Table<SymbolKind> = {
  model: SymbolKind.File,
  let: SymbolKind.Constant,
  state: SymbolKind.Variable,
  patch: SymbolKind.Class,
  import: SymbolKind.Package,
  boundary: SymbolKind.Interface,
  output: SymbolKind.Field,
};

function brief(text: string): string {
  const line = text
    .slice(0, 4 * LONGEST_DETAIL)
    .replace(/\s+/g, ' ')
    .replace(/^\s*=?\s*/, '');
  return line.length > LONGEST_DETAIL ? `${line.slice(0, LONGEST_DETAIL)}…` : line;
}

export function outline({ syntax, context }: Analysis): DocumentSymbol[] {
  return syntax.statements.filter(({ keyword }) => keyword).map((statement) => symbolOf(context, statement));
}

function symbolOf(context: Context, { keyword, name, tokens, node }: ParsedStatement): DocumentSymbol {
  const label = tokens[name === undefined ? 0 : 1];
  const block = tokens.findIndex((token) => kindOf(token) === '{');
  const headEnd = tokens[block < 0 ? tokens.length - 1 : block - 1];
  const rest = brief(context.syntax.text.slice(endOffsetOf(label), endOffsetOf(headEnd)));
  const settings = node && 'block' in node ? (node.block?.settings ?? []) : [];
  return {
    name: name ?? keyword,
    detail: name === undefined || rest ? rest : keyword,
    kind: lookUp(SYMBOL_KINDS, keyword) ?? SymbolKind.Struct,
    range: rangeOf(sourceOfTokens(tokens[0], tokens.at(-1))),
    selectionRange: rangeOf(sourceOfTokens(label)),
    children: settings.map((setting) => ({
      name: setting.key.text,
      detail: brief(setting.value.$cstNode?.text ?? ''),
      kind: SymbolKind.Property,
      range: rangeOf(context.sourceOf(setting)),
      selectionRange: rangeOf(context.sourceOf(setting.key)),
    })),
  };
}
