/** A stretch of the model's text. Lines and columns start at 1, and the end is exclusive. */
export interface Source {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** For what belongs to the model as a whole. */
export const START_OF_FILE: Source = { line: 1, column: 1, endLine: 1, endColumn: 1 };

export type Severity = 'error' | 'warning' | 'info';

/** A quick fix: each edit replaces its stretch of text. */
export interface Fix {
  title: string;
  edits: { source: Source; text: string }[];
}

export interface Diagnostic extends Source {
  severity: Severity;
  code: string;
  /** Says what is wrong and what to do, in the user's terms. */
  message: string;
  fixes?: Fix[];
  /** Where in the body the fault lies, for the preview to mark. */
  point?: number[];
}

export type Details = Pick<Diagnostic, 'fixes' | 'point'>;

/** Receives the warnings and notes of a computation that carries on. */
export type Report = (diagnostic: Diagnostic) => void;

/** A fault of the model: the user has to change its text. */
export class ModelError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

/** The model is sound, but its solve could not be finished. */
export class SolveError extends ModelError {}

type Maker<Code, Made> = (code: Code, source: Source, message: string, details?: Details) => Made;

export interface Codes<Code extends string> {
  /** What each code means, for the manual. */
  meanings: Record<Code, string>;
  error: Maker<Code, Diagnostic>;
  warning: Maker<Code, Diagnostic>;
  info: Maker<Code, Diagnostic>;
  /** An error to throw. */
  fault: Maker<Code, ModelError>;
  /** A failed solve to throw. */
  failure: Maker<Code, SolveError>;
}

/** Each part of the product lists its codes in a `codes.ts`, and makes its diagnostics through them. */
export function defineCodes<Code extends string>(meanings: Record<Code, string>): Codes<Code> {
  function maker(severity: Severity): Maker<Code, Diagnostic> {
    return (code, { line, column, endLine, endColumn }, message, details) => {
      return { severity, code, message, line, column, endLine, endColumn, ...details };
    };
  }
  const error = maker('error');
  return {
    meanings,
    error,
    warning: maker('warning'),
    info: maker('info'),
    fault: (...args) => new ModelError(error(...args)),
    failure: (...args) => new SolveError(error(...args)),
  };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((each) => each.severity === 'error');
}

/** Runs one check. A fault that it throws is reported, so that the other checks still run. */
export function attempt<T>(report: Report, check: () => T): T | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    report(error.diagnostic);
    return undefined;
  }
}

export function replacement(title: string, source: Source, text: string): Fix {
  return { title, edits: [{ source, text }] };
}

/** Collects diagnostics. Of those with one code at one place, which steps would repeat, it keeps the first. */
export class DiagnosticLog {
  readonly diagnostics: Diagnostic[] = [];
  private readonly seen = new Set<string>();

  readonly report: Report = (diagnostic) => {
    const key = `${diagnostic.code} ${diagnostic.line}:${diagnostic.column}`;
    if (!this.seen.has(key)) this.diagnostics.push(diagnostic);
    this.seen.add(key);
  };
}

/** For a computation whose faults are reported elsewhere. */
export const ignore: Report = () => {};

export function bySource(a: Source, b: Source): number {
  return a.line - b.line || a.column - b.column;
}
