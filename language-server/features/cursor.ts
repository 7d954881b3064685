import type { Position } from 'vscode-languageserver';
import type { FunctionSpec } from '../../grammar/lowering/calls.ts';
import { FUNCTIONS } from '../../grammar/lowering/functions.ts';
import { lookUp } from '../../grammar/lowering/tables.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { endOffsetOf, isCloser, isOpener, kindOf, type Token } from '../../grammar/syntax/tokens.ts';
import { RESERVED_WORDS } from '../../solver/model/words.ts';
import type { Analysis } from '../analysis.ts';

/** Where the cursor is, told from tokens alone: the statement around it is usually half-typed. */
export interface Cursor {
  offset: number;
  /** The name, number or string that is being typed. */
  current?: Token;
  /** The statement of the last token before that, and its tokens up to there and from there on. */
  statement?: ParsedStatement;
  before: Token[];
  after: Token[];
  isInComment: boolean;
  /** Nothing but the current word is before the cursor on its line. */
  startsLine: boolean;
}

export interface OpenCall {
  name: string;
  spec: FunctionSpec;
  argument: number;
}

function isTypedInto(token: Token, offset: number): boolean {
  const kind = kindOf(token);
  const isClosedString = kind === 'STRING' && token.image.length > 1 && token.image.endsWith('"');
  const isWordLike = ['ID', 'NUMBER', 'STRING', ...RESERVED_WORDS].includes(kind);
  return isWordLike && offset <= endOffsetOf(token) - (isClosedString ? 1 : 0);
}

export function cursorAt({ syntax, document }: Analysis, position: Position): Cursor {
  const offset = document.offsetAt(position);
  const statementBefore = (limit: number): ParsedStatement | undefined =>
    syntax.statements.findLast(({ tokens }) => tokens[0].startOffset < limit);
  const last = statementBefore(offset)?.tokens.findLast((token) => token.startOffset < offset);
  const current = last && isTypedInto(last, offset) ? last : undefined;
  const start = current?.startOffset ?? offset;
  const statement = statementBefore(start);
  const before = statement?.tokens.filter((token) => token.startOffset < start) ?? [];
  const after = statement?.tokens.filter((token) => token.startOffset >= offset) ?? [];
  const isInComment = syntax.comments.some(
    (token) =>
      token.startOffset < offset && offset <= endOffsetOf(token) - (token.image.endsWith('*/') ? 1 : 0),
  );
  return {
    offset,
    current,
    statement,
    before,
    after,
    isInComment,
    startsLine: before.at(-1)?.endLine !== position.line + 1,
  };
}

/** The calls that are open at the end of the tokens, outermost first. */
export function openCalls(tokens: readonly Token[]): OpenCall[] {
  const brackets: (OpenCall | undefined)[] = [];
  tokens.forEach((token, index) => {
    const innermost = brackets.at(-1);
    if (kindOf(token) === ',' && innermost) innermost.argument++;
    if (isCloser(token)) brackets.pop();
    if (!isOpener(token)) return;
    const name = kindOf(token) === '(' ? (tokens[index - 1]?.image ?? '') : '';
    const spec = lookUp(FUNCTIONS, name);
    brackets.push(spec && { name, spec, argument: 0 });
  });
  return brackets.filter((call) => call !== undefined);
}
