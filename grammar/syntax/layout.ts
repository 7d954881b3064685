import type { Syntax } from './parser.ts';
import { endsValue, isCloser, isOpener, kindOf, onSameLine, type Token } from './tokens.ts';

// The formatter. It changes only the space between tokens, and keeps the line breaks, so rows of points stay rows.
// It adds some only to an outline that is too long for a line.

export interface LayoutEdit {
  start: number;
  end: number;
  text: string;
}

interface Bracket {
  token: Token;
  /** The indentation of the line that opens it. */
  level: number;
}

function isComment(token: Token | undefined): boolean {
  return kindOf(token).endsWith('COMMENT');
}

/** Of an outline's list without its spaces: with them and its setting's name, that is about 100 columns. */
const LONGEST_OUTLINE = 70;

/** The closer of the bracket at `open`, and the first token of each item or setting directly within it. */
function itemsWithin(tokens: readonly Token[], open: number): { starts: Token[]; close: number } {
  const starts: Token[] = [];
  let close = open + 1;
  for (let depth = 0; close < tokens.length - 1 && !(depth === 0 && isCloser(tokens[close])); close++) {
    const startsItem =
      close === open + 1 || kindOf(tokens[close - 1]) === ',' || kindOf(tokens[close + 1]) === ':';
    if (depth === 0 && startsItem) starts.push(tokens[close]);
    depth += Number(isOpener(tokens[close])) - Number(isCloser(tokens[close]));
  }
  return { starts, close };
}

/** The tokens that must start a line, so that a long outline on one line gets a line for each item. */
function outlineBreaks(tokens: readonly Token[]): Token[] {
  const lists = tokens.flatMap((token, open) => {
    const isOutline =
      kindOf(token) === '[' &&
      kindOf(tokens[open - 1]) === ':' &&
      ['outline', 'holes'].includes(tokens[open - 2].image);
    if (!isOutline) return [];
    const { starts, close } = itemsWithin(tokens, open);
    const length = tokens.slice(open, close).reduce((total, { image }) => total + image.length, 0);
    return length > LONGEST_OUTLINE && onSameLine(token, tokens[close]) ? [...starts, tokens[close]] : [];
  });
  if (lists.length === 0) return [];
  const block = itemsWithin(
    tokens,
    tokens.findIndex((token) => kindOf(token) === '{'),
  );
  return [...lists, ...block.starts, tokens[block.close]];
}

class Layout {
  private readonly indent: string;
  private readonly newline: string;
  private readonly starts: Set<Token>;
  private readonly breaks: Set<Token>;
  private readonly tokens: Token[];
  private readonly open: Bracket[] = [];
  /** The last two tokens that are no comments. */
  private code: [Token | undefined, Token | undefined] = [undefined, undefined];
  private level = 0;
  /** The line is a row of a list that spans lines, where wider gaps are taken to align columns. */
  private isRow = false;
  readonly edits: LayoutEdit[] = [];

  constructor({ text, statements, comments }: Syntax, indent: string) {
    this.indent = indent;
    this.newline = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
    this.starts = new Set(statements.map(({ tokens }) => tokens[0]));
    this.breaks = new Set(statements.flatMap(({ tokens }) => outlineBreaks(tokens)));
    this.tokens = [...statements.flatMap(({ tokens }) => tokens), ...comments].sort(
      (a, b) => a.startOffset - b.startOffset,
    );
    let start = 0;
    const replaceGap = (end: number, wanted: string): void => {
      if (text.slice(start, end) !== wanted) this.edits.push({ start, end, text: wanted });
    };
    this.tokens.forEach((token, index) => {
      replaceGap(
        token.startOffset,
        index === 0 ? '' : this.gapBefore(index, text.slice(start, token.startOffset)),
      );
      start = token.startOffset + token.image.trimEnd().length;
      this.pass(token);
    });
    replaceGap(text.length, this.tokens.length > 0 ? this.newline : '');
  }

  private pass(token: Token): void {
    if (isComment(token)) return;
    if (isOpener(token)) this.open.push({ token, level: this.level });
    if (isCloser(token)) this.open.pop();
    this.code = [this.code[1], token];
  }

  private gapBefore(index: number, written: string): string {
    const [previous, token] = [this.tokens[index - 1], this.tokens[index]];
    const breaks = (token.startLine ?? 0) - (previous.endLine ?? 0);
    if (breaks > 0 || this.breaks.has(token) || (this.starts.has(token) && !isComment(previous))) {
      this.level = this.levelAt(index);
      this.isRow = kindOf(this.open.at(-1)?.token) === '[';
      const mayBeBlank = breaks > 1 && !isOpener(previous) && !isCloser(token);
      return this.newline.repeat(mayBeBlank ? 2 : 1) + this.indent.repeat(this.level);
    }
    const aligns = isComment(token) || (this.isRow && [',', '(', '['].includes(kindOf(previous)));
    if (aligns && /^[ \t]+$/.test(written)) return written;
    return isComment(previous) || isComment(token) || this.isSpaced(token) ? ' ' : '';
  }

  /** A comment on its own line is indented as the code after it. */
  private levelAt(index: number): number {
    let next = index;
    while (isComment(this.tokens[next])) next++;
    const token = this.tokens.at(next);
    const bracket = this.open.at(-1);
    if (!token || this.starts.has(token)) return 0;
    if (!bracket) return kindOf(token) === '{' ? 0 : 1;
    if (isCloser(token)) return bracket.level + (next === index ? 0 : 1);
    const continuesSetting = kindOf(bracket.token) === '{' && !this.isSettingName(next);
    return bracket.level + (continuesSetting ? 2 : 1);
  }

  private isSettingName(index: number): boolean {
    return kindOf(this.tokens[index + 1]) === ':' && onSameLine(this.tokens[index], this.tokens[index + 1]);
  }

  private isSpaced(token: Token): boolean {
    const [beforeLast, last] = this.code;
    const [left, right] = [kindOf(last), kindOf(token)];
    // `2 .x` and `2.x` are different tokens.
    if (left === 'NUMBER' && right === '.') return true;
    if ([',', ':', ')', ']', '.', '^'].includes(right) || ['(', '[', '.', '^'].includes(left)) return false;
    if ((left === 'ID' && right === '(') || (left === '{' && right === '}')) return false;
    const isSign = (left === '-' || left === '+') && !endsValue(beforeLast);
    return !isSign;
  }
}

/** For a text with no fault of syntax. */
export function layoutEdits(syntax: Syntax, indent = '  '): LayoutEdit[] {
  return new Layout(syntax, indent).edits;
}

export function formatText(syntax: Syntax): string {
  let formatted = '';
  let done = 0;
  for (const { start, end, text } of layoutEdits(syntax)) {
    formatted += syntax.text.slice(done, start) + text;
    done = end;
  }
  return formatted + syntax.text.slice(done);
}
