import type { LexerResult } from 'langium';
import { bySource, type Source } from '../../solver/diagnostics/diagnostic.ts';

export type Token = LexerResult['tokens'][number];

/** The statements whose second token is the name that they declare. */
export const NAMING_WORDS: readonly string[] = ['let', 'state', 'patch', 'boundary', 'output'];

export const CLOSER_OF: Readonly<Partial<Record<string, string>>> = { '(': ')', '[': ']', '{': '}' };

/** A keyword's or a symbol's own text, or else a terminal's name: `ID`, `NUMBER`, `STRING`. */
export function kindOf(token: Token | undefined): string {
  return token?.tokenType.name ?? '';
}

export function isOpener(token: Token | undefined): boolean {
  return Object.hasOwn(CLOSER_OF, kindOf(token));
}

export function isCloser(token: Token | undefined): boolean {
  const kind = kindOf(token);
  return kind === ')' || kind === ']' || kind === '}';
}

/** Whether a value, or a whole statement, can end with this token. */
export function endsValue(token: Token | undefined): boolean {
  return isCloser(token) || ['ID', 'NUMBER', 'STRING', 'all', 'exact'].includes(kindOf(token));
}

/** The brackets still open after the tokens, outermost first. */
export function openBrackets(tokens: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (isOpener(token)) open.push(token);
    else if (isCloser(token)) open.pop();
  }
  return open;
}

export function endOffsetOf(token: Token): number {
  return token.startOffset + token.image.length;
}

export function touches(first: Token | undefined, second: Token | undefined): boolean {
  return first !== undefined && second !== undefined && endOffsetOf(first) === second.startOffset;
}

export function onSameLine(first: Token | undefined, second: Token | undefined): boolean {
  return first !== undefined && first.endLine === second?.startLine;
}

export function sourceOfTokens(first: Token, last = first): Source {
  const { startLine: line = 1, startColumn: column = 1 } = first;
  const { endLine = line, endColumn = column } = last;
  return { line, column, endLine, endColumn: endColumn + 1 };
}

export function startOf({ line, column }: Source): Source {
  return { line, column, endLine: line, endColumn: column };
}

export function endOf({ endLine, endColumn }: Source): Source {
  return { line: endLine, column: endColumn, endLine, endColumn };
}

export function spanning(first: Source, last: Source): Source {
  return { line: first.line, column: first.column, endLine: last.endLine, endColumn: last.endColumn };
}

/** Whether `inner` starts within `outer`, its end included. */
export function startsWithin(inner: Source, outer: Source): boolean {
  return bySource(outer, inner) <= 0 && bySource(inner, endOf(outer)) <= 0;
}

/** An accent is the same name whether it was typed as one character or as two. */
export function nameOf(token: Token): string {
  return token.image.normalize('NFC');
}

/** Some of the user's text, short enough for a message. */
export function quote(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return `\`${line.length > 40 ? `${line.slice(0, 37)}...` : line}\``;
}
