import {
  createParser,
  LangiumParser,
  type AstNode,
  type CstNodeBuilder,
  type LangiumCoreServices,
  type ParseResult,
} from 'langium';
import { START_OF_FILE, type Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import { STATEMENT_WORDS } from '../../solver/model/words.ts';
import type * as ast from '../generated/ast.ts';
import { codes } from './codes.ts';
import { explainHidden, isHarmless } from './habits.ts';
import type { IgaLexer } from './lexer.ts';
import { checkNesting } from './nesting.ts';
import { explainParseError, unknownStatement } from './parse-errors.ts';
import { sizeFault, tokenCountFault } from './size.ts';
import { splitStatements } from './statements.ts';
import { kindOf, nameOf, NAMING_WORDS, sourceOfTokens, type Token } from './tokens.ts';

/** Past this many faults, the text is no model and the rest of it is not read. */
export const MOST_FAULTS = 100;

export interface ParsedStatement {
  tokens: Token[];
  /** The first word. Empty if it starts no statement. */
  keyword: string;
  /** What it declares. A broken statement still declares it, so that its uses are not faulted. */
  name?: string;
  /** Absent if the statement is broken. */
  node?: ast.Statement;
}

export interface Syntax {
  text: string;
  statements: ParsedStatement[];
  comments: Token[];
  diagnostics: Diagnostic[];
  /** False if a limit, or a comment left open, cut the reading short. */
  isWhole: boolean;
}

/** Parses each statement alone, with no guessing recovery: a statement is either sound or has one fault. */
export class IgaParser extends LangiumParser {
  declare protected readonly lexer: IgaLexer;

  static create(services: LangiumCoreServices): IgaParser {
    const parser = createParser(services.Grammar, new IgaParser(services), services.parser.Lexer.definition);
    parser.finalize();
    // Comments are kept apart from the tree. Langium would still search a list for their place at each
    // of its items, which takes quadratic time.
    (parser['nodeBuilder'] as CstNodeBuilder).addHiddenNodes = () => {};
    return parser;
  }

  /**
   * Langium's builder gets an empty tree. It would walk a real one three times for cross-references, which
   * this grammar has none of, and every feature reads `parseModel` through an `Analysis` instead.
   */
  override parse<T extends AstNode = AstNode>(): ParseResult<T> {
    const file: AstNode = { $type: 'File', statements: [] } as ast.File;
    return { value: file as T, lexerErrors: [], parserErrors: [] };
  }

  parseModel(text: string): Syntax {
    const tooLarge = sizeFault(text.length) ?? tokenCountFault(text);
    if (tooLarge) return { text, statements: [], comments: [], diagnostics: [tooLarge], isWhole: false };
    const { tokens, hidden } = this.lexer.tokenize(text);
    const diagnostics: Diagnostic[] = [];
    const groups = splitStatements(tokens, this.lexer, (each) => diagnostics.push(each));
    const spoilers = reportHidden(text, hidden, diagnostics);
    const statements: ParsedStatement[] = [];
    for (const [index, group] of groups.entries()) {
      const statement = outline(group);
      statements.push(statement);
      const end = groups[index + 1]?.[0].startOffset ?? Infinity;
      const isSpoilt = spoilers.some((offset) => offset > group[0].startOffset && offset < end);
      if (isSpoilt || diagnostics.length > MOST_FAULTS) continue;
      const parsed = statement.keyword
        ? this.parseRule<ast.Statement>(text, group, 'Statement')
        : unknownStatement(group);
      if ('code' in parsed) diagnostics.push(parsed);
      else statement.node = parsed;
    }
    const comments = hidden.filter((token) => kindOf(token) !== 'STRAY');
    const isCommentOpen = kindOf(hidden.at(-1)) === 'BLOCK_COMMENT' && !hidden.at(-1)?.image.endsWith('*/');
    return {
      text,
      statements,
      comments,
      diagnostics,
      isWhole: diagnostics.length <= MOST_FAULTS && !isCommentOpen,
    };
  }

  parseExpression(expression: string): ast.Expression | Diagnostic {
    // As a setting's value: Langium cannot start from a rule that has an action, as `Expression` has.
    const text = `value: ${expression}`;
    const { tokens, hidden } = this.lexer.tokenize(text);
    const diagnostics: Diagnostic[] = [];
    reportHidden(text, hidden, diagnostics);
    if (tokens.length === 2) diagnostics.push(codes.error('syntax', START_OF_FILE, 'The value is missing.'));
    if (diagnostics.length > 0) return diagnostics[0];
    const parsed = this.parseRule<ast.Setting>(text, tokens, 'Setting');
    return 'code' in parsed ? parsed : parsed.value;
  }

  private parseRule<T extends AstNode>(text: string, tokens: Token[], rule: string): T | Diagnostic {
    const fault = unclosedString(tokens) ?? checkNesting(tokens);
    if (fault) return fault;
    this.lexer.queue(tokens);
    const { value, parserErrors } = super.parse<T>(text, { rule });
    if (parserErrors.length === 0) return value;
    const [{ token, message }] = parserErrors;
    return explainParseError(
      text,
      tokens,
      tokens.includes(token) ? tokens.indexOf(token) : tokens.length,
      message,
    );
  }
}

function outline(tokens: Token[]): ParsedStatement {
  const [first, second] = tokens;
  const keyword = STATEMENT_WORDS.includes(kindOf(first)) ? kindOf(first) : '';
  if (!keyword && kindOf(second) === '=') return { tokens, keyword, name: nameOf(first) };
  const isNamed = (!keyword || NAMING_WORDS.includes(keyword)) && kindOf(second) === 'ID';
  return { tokens, keyword, name: isNamed ? nameOf(second) : undefined };
}

/** Returns the offsets of the characters that leave their statement's meaning in doubt. */
function reportHidden(text: string, hidden: readonly Token[], diagnostics: Diagnostic[]): number[] {
  const spoilers: number[] = [];
  let explainedTo = 0;
  for (const token of hidden) {
    if (diagnostics.length > MOST_FAULTS) break;
    const fault = token.startOffset < explainedTo ? undefined : explainHidden(text, token);
    if (!fault) continue;
    diagnostics.push(fault);
    // One more, for the second half of a character beyond U+FFFF.
    explainedTo = token.startOffset + fault.endColumn - fault.column + 1;
    if (kindOf(token) !== 'BLOCK_COMMENT' && !isHarmless(text, token)) spoilers.push(token.startOffset);
  }
  return spoilers;
}

function unclosedString(tokens: readonly Token[]): Diagnostic | undefined {
  const open = tokens.find((token) => kindOf(token) === 'STRING' && !token.image.slice(1).endsWith('"'));
  return (
    open &&
    codes.error(
      'unclosed-bracket',
      sourceOfTokens(open),
      'This text is never closed. End it with `"` on the same line.',
    )
  );
}
