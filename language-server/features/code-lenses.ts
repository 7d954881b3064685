import type { CodeLens } from 'vscode-languageserver';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { sourceOfTokens } from '../../grammar/syntax/tokens.ts';
import type { Analysis } from '../analysis.ts';
import { COMMANDS } from '../protocol.ts';

export function codeLenses({ syntax: { statements }, document }: Analysis): CodeLens[] {
  const lens = ({ tokens }: ParsedStatement, title: string, command: string): CodeLens => ({
    range: rangeOf(sourceOfTokens(tokens[0])),
    command: { title, command, arguments: [document.uri] },
  });
  if (statements.length === 0) return [];
  const [first] = statements;
  const study = statements.find(({ keyword }) => keyword === 'study');
  return [
    lens(first, 'Solve', COMMANDS.solve),
    lens(first, 'Preview', COMMANDS.preview),
    lens(first, 'Check convergence', COMMANDS.converge),
    ...(study ? [lens(study, 'Run study', COMMANDS.study)] : []),
  ];
}
