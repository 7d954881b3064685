import { DefaultLexer, DefaultValueConverter } from 'langium';
import type { CstNode, GrammarAST, LexerResult, ValueType } from 'langium';
import type { Token } from './tokens.ts';

const STRING_OR_COMMENT = /"[^"\n\r]*"?|\/\/[^\n\r]*|\/\*[\s\S]*?(?:\*\/|$)/;
const CURLY_STRING = /[\u201C\u201E][^"\u201C-\u201E\n\r]*[\u201C\u201D]/;
const DASH = /[\u2010-\u2013\u2212\uFE63\uFF0D]/;
/** Soft hyphen, zero-width characters, direction marks, and the Ctrl-Z that ends an old DOS file. */
// oxlint-disable-next-line no-control-regex
const INVISIBLE = /[\u001A\u00AD\u200B-\u200F\u2060]/;
const PASTED = new RegExp(
  `(${STRING_OR_COMMENT.source})|(${CURLY_STRING.source})|(${DASH.source})|${INVISIBLE.source}`,
  'g',
);

/** Text pasted from a paper, as it would have been typed. Every offset stays as it was. */
function asTyped(text: string): string {
  return text.replace(PASTED, (_, kept?: string, curly?: string, dash?: string) => {
    if (kept !== undefined) return kept;
    if (curly !== undefined) return `"${curly.slice(1, -1)}"`;
    return dash === undefined ? ' ' : '-';
  });
}

export class IgaLexer extends DefaultLexer {
  private queued: Token[] | undefined;

  /** Langium's parser asks its lexer for tokens. This gives it those of one statement. */
  queue(tokens: Token[]): void {
    this.queued = tokens;
  }

  override tokenize(text: string): LexerResult {
    const tokens = this.queued;
    this.queued = undefined;
    return tokens ? { tokens, hidden: [], errors: [] } : super.tokenize(asTyped(text));
  }

  /** Makes a token that has been reported count as what was meant, so that its statement still parses. */
  retag(token: Token, kind: string): void {
    token.tokenType = this.definition[kind];
    token.tokenTypeIdx = token.tokenType.tokenTypeIdx ?? 0;
  }
}

export class IgaValueConverter extends DefaultValueConverter {
  protected override runConverter(rule: GrammarAST.AbstractRule, input: string, _node: CstNode): ValueType {
    if (rule.name === 'STRING') return input.slice(1, -1);
    return rule.name === 'ID' ? input.normalize('NFC') : input;
  }
}
