import type { Diagnostic, Source } from '../diagnostics/diagnostic.ts';
import type { Model, Refinement } from '../model/model.ts';
import type { Doubt } from '../problem/problem.ts';
import type { Run } from './study.ts';

/** A `let` that a study varies. */
export interface StudyAxis {
  name: string;
  /** The text of each value, to pass as `set`. */
  values: string[];
  /** Each value for tables and JSON: a number or a truth value if it is a constant, and else its text. */
  labels: (number | boolean | string)[];
  source: Source;
}

export interface Variant {
  /** Replaces lets, each by the text of an expression. */
  set?: Record<string, string>;
  /** Another mesh than the model's own. */
  refinement?: Refinement;
  /** For a convergence check: a model without outputs is given some. */
  needsOutputs?: boolean;
  /** Each output gives the size of its terms instead of its value. */
  asMagnitudes?: boolean;
}

/** If a diagnostic is an error, the model cannot be solved, and the estimates mean nothing. */
export interface PreparedRun extends Pick<Run, 'elements' | 'theory'> {
  model: Model;
  diagnostics: Diagnostic[];
  study?: StudyAxis[];
  /** The text itself is at fault, and not just its mesh or its physics. */
  hasFaultyText: boolean;
  /** Estimates, from before anything is allocated. */
  coefficients: number;
  bytes: number;
  /** Some of its discretisation does not follow the mesh. */
  hasOwnNodes: boolean;
  /** Its own mesh is none of those that a refinement gives. */
  standsApart: boolean;
  /** The result depends on the size of the steps. */
  followsPath: boolean;
  doubt?: Doubt;
  /** The order at which the stresses of a smooth solution converge, if theory has one. */
  stressOrder?: number;
  /** The outputs that read, at a point, a field that jumps between elements. */
  jumpy?: string[];
}

export type PrepareRun = (variant: Variant) => PreparedRun | Promise<PreparedRun>;
