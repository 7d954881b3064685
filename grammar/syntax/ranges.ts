import type { Position, Range } from 'vscode-languageserver';
import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { startsWithin } from './tokens.ts';

// The protocol counts lines and columns from 0, and a `Source` from 1.

export function rangeOf({ line, column, endLine, endColumn }: Source): Range {
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: endLine - 1, character: endColumn - 1 },
  };
}

export function sourceOfRange({ start, end }: Range): Source {
  return {
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

/** A cursor at either end counts. */
export function covers(source: Source, position: Position): boolean {
  return startsWithin(sourceOfRange({ start: position, end: position }), source);
}

export function overlap(a: Source, b: Source): boolean {
  return startsWithin(a, b) || startsWithin(b, a);
}
