import { CompletionItemKind, InsertTextFormat, type CompletionItem } from 'vscode-languageserver';
import { BUILTINS } from '../../grammar/lowering/builtins.ts';
import { signatureOf } from '../../grammar/lowering/calls.ts';
import type { Context } from '../../grammar/lowering/context.ts';
import type { Allowance } from '../../grammar/lowering/dependence.ts';
import { FUNCTIONS } from '../../grammar/lowering/functions.ts';
import { sideNames } from '../../grammar/lowering/parts.ts';
import type { Declaration } from '../../grammar/lowering/scope.ts';
import { lookUp, type Table } from '../../grammar/lowering/tables.ts';
import type { Analysis } from '../analysis.ts';
import { regionBlock, regionNames } from '../region-names.ts';
import { markdown, valueText } from './markdown.ts';
import type { Snippet } from './snippets.ts';

// The lists that completion chooses among.

export function snippetItem(
  { label, doc, body }: Snippet,
  kind: CompletionItemKind = CompletionItemKind.Snippet,
): CompletionItem {
  return {
    label,
    kind,
    documentation: markdown(doc),
    insertText: body,
    insertTextFormat: InsertTextFormat.Snippet,
  };
}

export function keywordItems(...words: string[]): CompletionItem[] {
  return words.map((label) => ({ label, kind: CompletionItemKind.Keyword }));
}

export function wordItems(words: Table<string>): CompletionItem[] {
  return Object.entries(words).map(([label, doc]) => ({
    label,
    kind: CompletionItemKind.EnumMember,
    documentation: markdown(doc),
  }));
}

export function declarationItems(context: Context, declarations: Iterable<Declaration>): CompletionItem[] {
  return [...declarations].map((declaration) => {
    const term = context.terms.get(declaration);
    const value = term && valueText(term);
    const isPlace = declaration.kind === 'patch' || declaration.kind === 'boundary';
    const kind = isPlace ? CompletionItemKind.Class : CompletionItemKind.Variable;
    return { label: declaration.name, kind, detail: value === undefined ? declaration.kind : `= ${value}` };
  });
}

/** The lets that hold one of the words. */
export function wordHolderItems(context: Context, words: Table<string>): CompletionItem[] {
  const holders = [...context.scope.values.values()].filter((declaration) => {
    const term = context.terms.get(declaration);
    return term?.type === 'word' && Object.hasOwn(words, term.text);
  });
  return declarationItems(context, holders);
}

/** `P.u0`, `P.u1`, ... of every patch. */
export function allSides({ context: { scope, dimension = 2 }, loaded }: Analysis): string[] {
  return [...scope.patches.keys()].flatMap((patch) => {
    const region = regionBlock(loaded.model, patch);
    const sides = region ? Object.keys(regionNames(region, dimension)) : sideNames(dimension);
    return sides.map((side) => `${patch}.${side}`);
  });
}

/** The names and functions that an expression may use in a place. */
export function valueItems(
  context: Context,
  allowance: Omit<Allowance, 'user'>,
  own?: Declaration,
): CompletionItem[] {
  const { varies = [], variables, fields } = allowance;
  const { values, outputs } = context.scope;
  const hasResults = varies.includes('results');
  const declared = [...values.values(), ...(hasResults ? outputs.values() : [])].filter(
    (each) => each !== own && (each.kind !== 'state' || varies.includes('states')),
  );
  const builtins = Object.entries(BUILTINS).filter(([name, { sort, isSpatial }]) => {
    if (values.has(name) || (isSpatial && context.dimension === 2)) return false;
    if (sort === 'constant' || lookUp(variables, name) !== undefined) return true;
    return sort === 'field' ? fields : sort !== 'variable' && varies.includes(sort);
  });
  const functions = Object.entries(FUNCTIONS).filter(([, { isQuery }]) => hasResults || !isQuery);
  return [
    ...declarationItems(context, declared),
    ...builtins.map(([label, { sort, doc }]) => ({
      label,
      kind: sort === 'constant' ? CompletionItemKind.Constant : CompletionItemKind.Field,
      documentation: markdown(lookUp(variables, label) ?? doc),
    })),
    ...functions.map(([label, spec]) => ({
      ...snippetItem({ label, doc: spec.doc, body: `${label}($1)` }, CompletionItemKind.Function),
      detail: signatureOf(label, spec),
    })),
  ];
}
