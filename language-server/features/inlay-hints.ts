import type { InlayHint, Range } from 'vscode-languageserver';
import { lookUp } from '../../grammar/lowering/tables.ts';
import type { ParsedStatement, Syntax } from '../../grammar/syntax/parser.ts';
import { covers, rangeOf, sourceOfRange } from '../../grammar/syntax/ranges.ts';
import { sourceOfTokens } from '../../grammar/syntax/tokens.ts';
import { formatCount, formatNumber, formatPoint } from '../../solver/diagnostics/wording.ts';
import { generalOf } from '../../solver/model/values.ts';
import { digitsFor, errorText, type Estimate } from '../../solver/results/estimate.ts';
import type { Outputs, Result } from '../../solver/results/result.ts';
import type { Analysis } from '../analysis.ts';

/** The text without its comments and layout, neither of which makes a result stale. */
function essenceOf({ statements }: Syntax): string {
  return statements.map(({ tokens }) => tokens.map((token) => token.image).join(' ')).join('\n');
}

type Solved = Pick<Result, 'outputs' | 'estimates'>;

/** The outputs of each document's last solve. */
export class SolvedOutputs {
  private readonly solves = new Map<string, Solved & { essence?: string }>();

  record(current: Analysis, solvedVersion: number, outputs: Outputs, estimates?: Estimate[]): void {
    const essence = current.version === solvedVersion ? essenceOf(current.syntax) : undefined;
    this.solves.set(current.document.uri, { outputs, estimates, essence });
  }

  markStale(uri: string): void {
    const solve = this.solves.get(uri);
    if (solve) solve.essence = undefined;
  }

  forget(uri: string): void {
    this.solves.delete(uri);
  }

  of({ document, syntax }: Analysis): (Solved & { isStale: boolean }) | undefined {
    const solve = this.solves.get(document.uri);
    return solve && { ...solve, isStale: solve.essence !== essenceOf(syntax) };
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

function unknownsHint({
  syntax: { statements },
  loaded,
  check: { unknowns, isEstimate },
}: Analysis): InlayHint[] {
  const host =
    statements.find(({ keyword }) => keyword === 'mesh') ??
    statements.find(({ keyword }) => keyword === 'formulation');
  if (!host || unknowns === undefined) return [];
  const size = `${isEstimate ? 'about ' : ''}${formatCount(unknowns)} unknowns`;
  return generalOf(loaded.model.meshes)?.settings.accuracy
    ? [hintAfter(host, `${size} at first`, 'The size of the first system. `accuracy` refines from there.')]
    : [hintAfter(host, size, 'The size of the system to solve.')];
}

function outputHints(analysis: Analysis, solved: SolvedOutputs): InlayHint[] {
  const { outputs, estimates = [], isStale } = solved.of(analysis) ?? {};
  return [...analysis.context.scope.outputs.values()].flatMap(({ name, statement }) => {
    const value = lookUp(outputs, name);
    if (value === undefined) return [];
    const digits = digitsFor(estimates, name, 6);
    // JSON has turned a value that is not finite into null.
    const text = Array.isArray(value)
      ? formatPoint(
          value.map((each) => each ?? NaN),
          digits,
        )
      : formatNumber(value ?? NaN, digits);
    const error = errorText(estimates, name);
    const remark = error.startsWith('±') ? ` ${error}` : error && ` (${error})`;
    return isStale
      ? hintAfter(statement, `was ${text} (stale)`, 'The model has changed since this was solved.')
      : hintAfter(statement, `= ${text}${remark}`, 'From the last solve.');
  });
}
