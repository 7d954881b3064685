import type { InlayHint, Range } from 'vscode-languageserver';
import { lookUp } from '../../grammar/lowering/tables.ts';
import type { ParsedStatement, Syntax } from '../../grammar/syntax/parser.ts';
import { covers, rangeOf, sourceOfRange } from '../../grammar/syntax/ranges.ts';
import { sourceOfTokens } from '../../grammar/syntax/tokens.ts';
import { formatCount, formatNumber, formatPoint } from '../../solver/diagnostics/wording.ts';
import type { Outputs } from '../../solver/results/result.ts';
import type { Analysis } from '../analysis.ts';

/** The text without its comments and layout, neither of which makes a result stale. */
function essenceOf({ statements }: Syntax): string {
  return statements.map(({ tokens }) => tokens.map((token) => token.image).join(' ')).join('\n');
}

/** The outputs of each document's last solve. */
export class SolvedOutputs {
  private readonly solves = new Map<string, { outputs: Outputs; essence?: string }>();

  record(current: Analysis, solvedVersion: number, outputs: Outputs): void {
    const essence = current.version === solvedVersion ? essenceOf(current.syntax) : undefined;
    this.solves.set(current.document.uri, { outputs, essence });
  }

  markStale(uri: string): void {
    const solve = this.solves.get(uri);
    if (solve) solve.essence = undefined;
  }

  forget(uri: string): void {
    this.solves.delete(uri);
  }

  of({ document, syntax }: Analysis): { outputs: Outputs; isStale: boolean } | undefined {
    const solve = this.solves.get(document.uri);
    return solve && { outputs: solve.outputs, isStale: solve.essence !== essenceOf(syntax) };
  }
}

function hintAfter({ tokens }: ParsedStatement, label: string, tooltip: string): InlayHint {
  return {
    position: rangeOf(sourceOfTokens(tokens[tokens.length - 1])).end,
    label,
    tooltip,
    paddingLeft: true,
  };
}

export function inlayHints(analysis: Analysis, solved: SolvedOutputs, range: Range): InlayHint[] {
  const hints = [...unknownsHint(analysis), ...outputHints(analysis, solved)];
  return hints.filter(({ position }) => covers(sourceOfRange(range), position));
}

function unknownsHint({ syntax: { statements }, check: { unknowns, isEstimate } }: Analysis): InlayHint[] {
  const host =
    statements.find(({ keyword }) => keyword === 'mesh') ??
    statements.find(({ keyword }) => keyword === 'formulation');
  if (!host || unknowns === undefined) return [];
  return [
    hintAfter(
      host,
      `${isEstimate ? 'about ' : ''}${formatCount(unknowns)} unknowns`,
      'The size of the system to solve.',
    ),
  ];
}

function outputHints(analysis: Analysis, solved: SolvedOutputs): InlayHint[] {
  const { outputs, isStale } = solved.of(analysis) ?? {};
  return [...analysis.context.scope.outputs.values()].flatMap(({ name, statement }) => {
    const value = lookUp(outputs, name);
    if (value === undefined) return [];
    // JSON has turned a value that is not finite into null.
    const text = Array.isArray(value)
      ? formatPoint(value.map((each) => each ?? NaN))
      : formatNumber(value ?? NaN);
    return isStale
      ? hintAfter(statement, `was ${text} (stale)`, 'The model has changed since this was solved.')
      : hintAfter(statement, `= ${text}`, 'From the last solve.');
  });
}
