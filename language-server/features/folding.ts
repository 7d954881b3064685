import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver';
import { isCloser, isOpener, onSameLine, sourceOfTokens, type Token } from '../../grammar/syntax/tokens.ts';
import type { Analysis } from '../analysis.ts';

/** Brackets that span lines, and runs of comments on lines of their own. */
export function foldingRanges({ syntax }: Analysis): FoldingRange[] {
  const code = syntax.statements.map(({ tokens }) => tokens);
  const linesWithCode = new Set(code.flat().map((token) => token.startLine));
  const comments = syntax.comments.filter((token) => !linesWithCode.has(token.startLine));
  const ranges = [...code.flatMap(bracketRanges), ...commentRanges(comments)];
  return ranges
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine || b.endLine - a.endLine);
}

function bracketRanges(tokens: Token[]): FoldingRange[] {
  const open: Token[] = [];
  return tokens.flatMap((token, index) => {
    if (isOpener(token)) open.push(token);
    const opener = isCloser(token) ? open.pop() : undefined;
    if (!opener) return [];
    const { line, endLine } = sourceOfTokens(opener, token);
    // A closing bracket that starts its line stays in view.
    return [{ startLine: line - 1, endLine: endLine - (onSameLine(tokens[index - 1], token) ? 1 : 2) }];
  });
}

function commentRanges(comments: Token[]): FoldingRange[] {
  const ranges: FoldingRange[] = [];
  for (const comment of comments) {
    const { line, endLine } = sourceOfTokens(comment);
    const last = ranges.at(-1);
    if (last && last.endLine >= line - 2) last.endLine = endLine - 1;
    else ranges.push({ startLine: line - 1, endLine: endLine - 1, kind: FoldingRangeKind.Comment });
  }
  return ranges;
}
