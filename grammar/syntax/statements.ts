import { replacement, type Report } from '../../solver/diagnostics/diagnostic.ts';
import { RESERVED_WORDS, STATEMENT_WORDS } from '../../solver/model/words.ts';
import { codes } from './codes.ts';
import type { IgaLexer } from './lexer.ts';
import {
  endsValue,
  isCloser,
  isOpener,
  kindOf,
  NAMING_WORDS,
  onSameLine,
  sourceOfTokens,
  type Token,
} from './tokens.ts';

/**
 * Cuts the tokens into statements. Their first words are reserved, so the cuts are certain in a sound
 * model. In a broken one, line breaks tell where the next statement was meant to start.
 */
export function splitStatements(tokens: readonly Token[], lexer: IgaLexer, report: Report): Token[][] {
  retagReservedNames(tokens, lexer, report);
  const statements: Token[][] = [];
  let depth = 0;
  tokens.forEach((token, index) => {
    if (index === 0 || startsStatement(tokens, index, depth)) {
      statements.push([]);
      depth = 0;
      retagOtherCase(token, tokens[index + 1], lexer, report);
    }
    statements[statements.length - 1].push(token);
    if (isOpener(token)) depth++;
    else if (isCloser(token)) depth = Math.max(0, depth - 1);
  });
  return statements;
}

function startsStatement(tokens: readonly Token[], index: number, depth: number): boolean {
  const [previous, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const kind = kindOf(token);
  if (kind === 'ID') return depth === 0 && endsValue(previous) && !onSameLine(previous, token);
  if (!STATEMENT_WORDS.includes(kind)) return false;
  if (kind === 'exact' && kindOf(next) !== '{') return depth === 0 && endsValue(previous);
  return endsValue(previous) || !onSameLine(previous, token);
}

function retagOtherCase(token: Token, next: Token | undefined, lexer: IgaLexer, report: Report): void {
  const word = token.image.toLowerCase();
  if (kindOf(token) !== 'ID' || !STATEMENT_WORDS.includes(word) || kindOf(next) === '=') return;
  const source = sourceOfTokens(token);
  const fixes = [replacement(`Change to ${word}`, source, word)];
  report(codes.error('foreign-syntax', source, `Letter case matters: write \`${word}\`.`, { fixes }));
  lexer.retag(token, word);
  token.image = word;
}

/** Reports a reserved word where it is declared, and then lets it pass as the name it was meant to be. */
function retagReservedNames(tokens: readonly Token[], lexer: IgaLexer, report: Report): void {
  const declared = new Set<string>();
  tokens.forEach((token, index) => {
    if (!RESERVED_WORDS.includes(kindOf(token)) || !isDeclaration(tokens, index)) return;
    const message = `\`${token.image}\` is a reserved word, so it cannot be a name. Choose another, such as \`${token.image}_1\`.`;
    report(codes.error('reserved-name', sourceOfTokens(token), message));
    declared.add(token.image);
    lexer.retag(token, 'ID');
  });
  tokens.forEach((token, index) => {
    if (!RESERVED_WORDS.includes(kindOf(token))) return;
    const previous = tokens[index - 1];
    const isSettingName = kindOf(tokens[index + 1]) === ':';
    const isOwnPlace = kindOf(token) === 'not' || (kindOf(token) === 'all' && kindOf(previous) === 'on');
    const isUse =
      declared.has(token.image) && onSameLine(previous, token) && !endsValue(previous) && !isOwnPlace;
    if (isSettingName || isUse) lexer.retag(token, 'ID');
  });
}

function isDeclaration(tokens: readonly Token[], index: number): boolean {
  const [previous, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  if (!NAMING_WORDS.includes(kindOf(previous))) return false;
  if (kindOf(next) === '=') return true;
  if (!onSameLine(previous, token)) return false;
  return kindOf(previous) === 'boundary' ? ['on', 'where'].includes(kindOf(next)) : kindOf(next) === '{';
}
