import { AstUtils, type AstNode } from 'langium';
import type { Report, Source } from '../../solver/diagnostics/diagnostic.ts';
import { BOUNDARY } from '../../solver/model/blocks.ts';
import type * as ast from '../generated/ast.ts';
import type { ParsedStatement, Syntax } from '../syntax/parser.ts';
import { kindOf, NAMING_WORDS, sourceOfTokens } from '../syntax/tokens.ts';
import { BUILTINS, type Builtin } from './builtins.ts';
import type { Parameter } from './calls.ts';
import { codes } from './codes.ts';
import { FUNCTIONS } from './functions.ts';
import { lookUp, WORDS } from './tables.ts';

export type DeclarationKind = 'let' | 'state' | 'output' | 'patch' | 'boundary';

export interface Declaration {
  kind: DeclarationKind;
  name: string;
  /** The name where it is declared, or the path of the import that brings it. */
  source: Source;
  statement: ParsedStatement;
  /** Of a sound `let` or output. `--set` replaces it. */
  value?: ast.Expression;
}

export type Meaning =
  | { is: 'declared'; declaration: Declaration }
  | { is: 'builtin'; builtin: Builtin }
  | { is: 'word' }
  | { is: 'unknown' };

/** Who each name is. Lets and states share a name space; patches, boundaries and outputs each have their own. */
export class Scope {
  readonly values = new Map<string, Declaration>();
  readonly outputs = new Map<string, Declaration>();
  readonly patches = new Map<string, Declaration>();
  readonly boundaries = new Map<string, Declaration>();
  /** Imported files' boundaries. A `boundary` of the same name comes first, in outputs. */
  readonly importedBoundaries = new Map<string, Declaration>();
  /** The names that statements too broken to tell their sort may have been meant to declare. */
  readonly doubtfulNames = new Set<string>();
  private readonly byStatement = new Map<ParsedStatement, Declaration>();

  constructor(syntax: Syntax, report: Report) {
    for (const statement of syntax.statements) {
      const { keyword, name, node, tokens } = statement;
      if (!node) this.noteDoubtfulNames(statement);
      if (name === undefined || !NAMING_WORDS.includes(keyword)) continue;
      const value = node?.$type === 'Let' || node?.$type === 'Output' ? node.value : undefined;
      const source = sourceOfTokens(tokens[1]);
      const declaration = { kind: keyword as DeclarationKind, name, source, statement, value };
      if (this.declare(declaration, report)) this.byStatement.set(statement, declaration);
    }
  }

  /** False, after a report, if the name is taken. */
  declare(declaration: Declaration, report: Report): boolean {
    const { kind, name, source } = declaration;
    const space = this.spaceOf(kind);
    const first = space.get(name);
    if (first) {
      const message = `The name \`${name}\` is taken by the \`${first.statement.keyword}\` on line ${first.source.line}. Rename one of them.`;
      report(codes.error('duplicate-name', source, message));
      return false;
    }
    space.set(name, declaration);
    const hidden = space === this.values ? lookUp(BUILTINS, name) : undefined;
    if (hidden && !hidden.yields && ['position', 'time', 'field'].includes(hidden.sort)) {
      const what =
        hidden.sort === 'position' ? 'coordinate' : hidden.sort === 'time' ? 'load factor and time' : 'field';
      const message = `This hides the ${what} \`${name}\` throughout the model. Rename it if you need both.`;
      report(codes.warning('shadowed-name', source, message));
    }
    return true;
  }

  spaceOf(kind: DeclarationKind): Map<string, Declaration> {
    if (kind === 'patch') return this.patches;
    if (kind === 'boundary') return this.boundaries;
    return kind === 'output' ? this.outputs : this.values;
  }

  /** Undefined for a second declaration of a name. */
  declaredBy(statement: ParsedStatement): Declaration | undefined {
    return this.byStatement.get(statement);
  }

  resolve(node: ast.Name): Meaning {
    const name = node.text;
    if (parameterOf(node)?.takes === 'boundary' || isBoundarySetting(node)) {
      return declared(this.boundaries.get(name) ?? this.importedBoundaries.get(name));
    }
    if (this.values.has(name)) return declared(this.values.get(name));
    const output = this.outputs.get(name);
    const builtin = lookUp(BUILTINS, name);
    const isWord = Object.hasOwn(WORDS, name);
    if (output && outputComesFirst(node, output, builtin)) return declared(output);
    if (builtin) return { is: 'builtin', builtin };
    return isWord ? { is: 'word' } : declared(output);
  }

  /** A statement that lost its first word may have swallowed others, so any name before a `=` counts. */
  private noteDoubtfulNames({ keyword, name, tokens }: ParsedStatement): void {
    if (!keyword && name !== undefined) this.doubtfulNames.add(name);
    tokens.forEach((token, index) => {
      const isDeclared =
        kindOf(tokens[index + 1]) === '=' || NAMING_WORDS.includes(kindOf(tokens[index - 1]));
      if (index > 1 && isDeclared) this.doubtfulNames.add(token.image);
    });
  }
}

function declared(declaration: Declaration | undefined): Meaning {
  return declaration ? { is: 'declared', declaration } : { is: 'unknown' };
}

/** The parameter that a node is the argument for. */
function parameterOf(node: AstNode): Parameter | undefined {
  if (node.$containerProperty !== 'args') return undefined;
  const { callee } = node.$container as ast.Call;
  return lookUp(FUNCTIONS, callee.text)?.parameters[node.$containerIndex ?? 0];
}

/**
 * In other outputs and in rates, an output hides what is built in. But `output p = p at A` must not
 * change the meaning of `p at B`, so where fields belong they come first. A field that yields does so only
 * where the output is made from it, which no model could do before the field was built in.
 */
function outputComesFirst(node: ast.Name, output: Declaration, builtin: Builtin | undefined): boolean {
  if (builtin?.yields && !mentionsItself(output)) return true;
  for (let at: AstNode | undefined = node; at; at = at.$container) {
    const takesFields = at.$containerProperty === 'field' || parameterOf(at)?.takes === 'field';
    if (takesFields && builtin && builtin.sort !== 'constant') return false;
    if (at.$type === 'Output' || at.$type === 'State') return at !== output.statement.node;
  }
  return false;
}

function mentionsItself({ name, value }: Declaration): boolean {
  return value !== undefined && namesIn(value).some(({ text }) => text === name);
}

export function namesIn(node: AstNode): ast.Name[] {
  return AstUtils.streamAst(node)
    .filter((each): each is ast.Name => each.$type === 'Name')
    .toArray();
}

function isBoundarySetting({ $container }: ast.Name): boolean {
  return (
    $container.$type === 'Setting' && lookUp(BOUNDARY.settings, $container.key.text)?.type.is === 'boundary'
  );
}
