import { AstUtils, type AstNode } from 'langium';
import type { Position } from 'vscode-languageserver';
import type * as ast from '../grammar/generated/ast.ts';
import type { Builtin } from '../grammar/lowering/builtins.ts';
import type { FunctionSpec } from '../grammar/lowering/calls.ts';
import type { Context } from '../grammar/lowering/context.ts';
import { FUNCTIONS } from '../grammar/lowering/functions.ts';
import type { Declaration } from '../grammar/lowering/scope.ts';
import { KINDS, kindsWithSetting, lookUp, specOf, WORDS, WRITTEN_OUT } from '../grammar/lowering/tables.ts';
import type { ParsedStatement } from '../grammar/syntax/parser.ts';
import { covers } from '../grammar/syntax/ranges.ts';
import { kindOf, nameOf, sourceOfTokens } from '../grammar/syntax/tokens.ts';
import { bySource, type Source } from '../solver/diagnostics/diagnostic.ts';
import type { BlockSpec, SettingSpec } from '../solver/model/spec.ts';

export type Role =
  | { is: 'keyword' }
  /** With `part` for the `let` in `P.NAME`. */
  | { is: 'declaration' | 'reference'; declaration: Declaration; part?: ast.Part }
  | { is: 'builtin'; builtin: Builtin }
  | { is: 'function'; spec: FunctionSpec }
  | { is: 'word'; doc: string }
  | { is: 'kind'; spec: BlockSpec }
  | { is: 'setting'; spec: SettingSpec }
  | { is: 'side'; part: ast.Part };

/** A name in the text, and what it is there. */
export type Occurrence = Role & { name: string; source: Source; statement: ParsedStatement };

/** In the order of the text. Of a broken statement, only its first word and its name are known. */
export function findOccurrences(context: Context): Occurrence[] {
  const found: Occurrence[] = [];
  for (const statement of context.syntax.statements) {
    const { keyword, tokens, node } = statement;
    if (keyword) found.push({ is: 'keyword', name: keyword, source: sourceOfTokens(tokens[0]), statement });
    const declaration = context.scope.declaredBy(statement);
    if (declaration) {
      found.push({
        is: 'declaration',
        declaration,
        name: declaration.name,
        source: declaration.source,
        statement,
      });
    }
    for (const each of node ? AstUtils.streamAllContents(node) : []) {
      if (each.$type !== 'Name' && each.$type !== 'Label') continue;
      const named = each as ast.Name | ast.Label;
      const role =
        named.$type === 'Name'
          ? roleOfName(context, named, statement)
          : roleOfLabel(context, named, statement);
      if (role) found.push({ ...role, name: named.text, source: context.sourceOf(named), statement });
    }
  }
  return found.sort((a, b) => bySource(a.source, b.source));
}

export function occurrenceAt(occurrences: readonly Occurrence[], position: Position): Occurrence | undefined {
  return occurrences.findLast(({ source }) => covers(source, position));
}

/** The kind of a statement's block, read from its tokens, so that a half-typed statement has one too. */
export function kindOfStatement({ scope, terms }: Context, { keyword, tokens }: ParsedStatement): string {
  if (keyword === 'patch') return kindOf(tokens[2]) === '=' ? (tokens[3]?.image ?? '') : WRITTEN_OUT;
  const written = tokens.length > 1 ? nameOf(tokens[1]) : '';
  const declaration = scope.values.get(written);
  const term = declaration && terms.get(declaration);
  return term?.type === 'word' ? term.text : written;
}

/** A formulation also takes the settings of the others. */
export function settingOf(
  context: Context,
  statement: ParsedStatement,
  name: string,
): SettingSpec | undefined {
  const { keyword } = statement;
  const own = lookUp(specOf(keyword, kindOfStatement(context, statement))?.settings, name);
  if (own || keyword !== 'formulation') return own;
  return lookUp(specOf(keyword, kindsWithSetting(keyword, name)[0])?.settings, name);
}

function reference(declaration: Declaration | undefined): Role | undefined {
  return declaration && { is: 'reference', declaration };
}

function roleOfName(context: Context, node: ast.Name, { keyword }: ParsedStatement): Role | undefined {
  const doc = context.words.get(node);
  const spec = node.$containerProperty === 'kind' ? lookUp(KINDS[keyword], node.text) : undefined;
  if (doc !== undefined) return spec ? { is: 'kind', spec } : { is: 'word', doc };
  const meaning = context.scope.resolve(node);
  if (meaning.is === 'declared') return reference(meaning.declaration);
  if (meaning.is === 'word') return { is: 'word', doc: WORDS[node.text] };
  return meaning.is === 'builtin' ? meaning : undefined;
}

/** After the name of a `region`, any word but its own names a `let`. */
function roleOfEnd(context: Context, name: string, part: ast.Part): Role {
  const { patches, values } = context.scope;
  const owner = patches.get(part.owner.text)?.statement;
  const isOwnWord = ['outline', 'holes', ...(context.dimension === 3 ? ['w0', 'w1'] : [])].includes(name);
  const namesLet = owner && kindOfStatement(context, owner) === 'region' && !isOwnWord;
  const declaration = namesLet ? values.get(name) : undefined;
  return declaration ? { is: 'reference', declaration, part } : { is: 'side', part };
}

function roleOfLabel(context: Context, node: ast.Label, statement: ParsedStatement): Role | undefined {
  const { scope } = context;
  const container: AstNode = node.$container;
  switch (node.$containerProperty) {
    case 'patches':
      return reference(scope.patches.get(node.text));
    case 'owner':
      return reference(
        ((container as ast.Part).ends.length > 0 ? scope.patches : scope.importedBoundaries).get(node.text),
      );
    case 'ends':
      return roleOfEnd(context, node.text, container as ast.Part);
    case 'shape': {
      const spec = specOf('patch', node.text);
      return spec && { is: 'kind', spec };
    }
    case 'callee': {
      const spec = lookUp(FUNCTIONS, node.text);
      return spec && { is: 'function', spec };
    }
    case 'key': {
      if (statement.keyword === 'study') return reference(scope.values.get(node.text));
      const spec = settingOf(context, statement, node.text);
      return spec && { is: 'setting', spec };
    }
    default:
      return undefined;
  }
}
