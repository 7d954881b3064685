// The library's contract. It ships as it is, so it imports nothing. What is released here must keep working.

declare const isModel: unique symbol;

/** A model that has been read, with or without faults. It never changes, and may be solved many times. */
export interface Model {
  readonly [isModel]: true;
  /** The faults of the text itself. `check` adds those of the geometry and the physics. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Diagnostic {
  severity: 'error' | 'warning' | 'info';
  /** Stays the same across versions, unlike the message. */
  code: string;
  message: string;
  /** Lines and columns start at 1, and the end is exclusive. */
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Estimate {
  /** `diverges`: it has no limit. `unknown`: too few meshes were solved. Neither has a value or an error. */
  verdict: 'converges' | 'settles' | 'exact' | 'diverges' | 'unknown';
  value?: number;
  error?: number;
}

export interface LoadOptions {
  /** Replaces lets. A string is the text of an expression, as in `{ N: 16, method: 'mixed', F: '100 * t' }`. */
  set?: Readonly<Record<string, number | boolean | string>>;
}

export interface ParseOptions extends LoadOptions {
  /** Where the text would be saved. The files that it names are relative to this, or else to the working directory. */
  path?: string;
}

export interface Geometry {
  dimension: number;
  patches: number;
  interfaces: number;
  /** The area or the volume. */
  measure: number;
}

export interface Check {
  /** No diagnostic is an error. */
  ok: boolean;
  diagnostics: Diagnostic[];
  geometry?: Geometry;
  /** Without the prescribed ones. */
  unknowns?: number;
}

export interface SolveOptions {
  /** An AbortSignal. The solve stops after the iteration in hand, and keeps the steps that converged. */
  signal?: { readonly aborted: boolean };
  /** The solve waits for a promise that this returns. */
  onProgress?: (event: Progress) => unknown;
  /** The most threads to use. By default one for each core, up to 8. */
  threads?: number;
  /** The steps whose fields `evaluate` can give, `all` by default. `last` saves memory in a long history. */
  keep?: 'all' | 'last';
}

/** Later versions may add other types. */
export type Progress =
  | { type: 'start'; unknowns: number; endTime: number }
  | { type: 'iteration'; t: number; residuals: number[] }
  | { type: 'step'; step: Step };

/** By name: a number, or a list for a vector. */
export type Outputs = Record<string, number | number[]>;

export interface Step {
  t: number;
  outputs: Outputs;
  /** For each output that rests on one `maximum` or `minimum`: the point of the undeformed body where that lies. */
  places?: Record<string, number[]>;
  /** The Euclidean norm of the free rows before each Newton iteration. */
  residuals: number[];
  /** The two resultants, and the length of their sum relative to the forces at work. */
  balance?: { loads: number[]; reactions: number[]; mismatch: number };
  /** In the last step of a model with an `exact` block: the L2 norms of each quantity's error and exact value. */
  errors?: Record<string, { error: number; exact: number }>;
}

/** A number, a vector, or the rows of a matrix. */
export type Value = number | number[] | number[][];

export interface EvaluateOptions {
  /** An index into `steps`. A negative one counts from the end, and the default is -1. */
  step?: number;
  /** Hears, for one, of each point at which the value jumps between two materials or across a slit. */
  onWarning?: (warning: Diagnostic) => void;
}

export interface Solution {
  /** `invalid` is a fault of the model. Whatever the status, the steps that converged are there. */
  status: 'solved' | 'invalid' | 'failed' | 'cancelled';
  diagnostics: Diagnostic[];
  geometry?: Geometry;
  unknowns?: number;
  /** Those of the last step. */
  outputs: Outputs;
  /** Those of the last step. */
  places: Record<string, number[]>;
  /** With `accuracy`: for each output, or each component of one (`tip.x`), its value and a bound on its error. */
  estimates?: Record<string, Estimate>;
  steps: Step[];
  /** Seconds by phase: `assembly`, `solve` and `total` at least, once the solver has run. */
  timings: Record<string, number>;
  /**
   * `expression at point` for each point of the undeformed body: `null` for a point outside it, and NaN or
   * Infinity where the expression is not finite. `T` states what the expression gives, and is not checked.
   * @throws {ExpressionError} if the expression has a fault.
   * @throws {RangeError} if the step was not reached or not kept.
   */
  evaluate: <T extends Value = Value>(
    expression: string,
    points: Iterable<ArrayLike<number>>,
    options?: EvaluateOptions,
  ) => (T | null)[];
}

/** A fault in an expression that was given to `evaluate`. */
export declare class ExpressionError extends Error {
  /** That of the diagnostic which the same fault gets in a model. */
  readonly code: string;
  constructor(code: string, message: string);
}

/** Reads a model from its text. No text makes it throw. */
export declare function parse(text: string, options?: ParseOptions): Model;

/** Reads a model from a file, given by its path or its `file:` URL. A file that cannot be read is a diagnostic. */
export declare function load(file: string | { readonly href: string }, options?: LoadOptions): Model;

/** Finds every fault that can be known without solving. */
export declare function check(model: Model): Check;

/** Checks and solves a model. Its faults, a failure and a cancellation are told by `status`, and never thrown. */
export declare function solve(model: Model, options?: SolveOptions): Promise<Solution>;
