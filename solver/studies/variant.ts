import type { Doubt } from './doubts.ts';
import type { Refinement } from './refinement.ts';
import type { Run } from './study.ts';
import type { LoadedModel } from '../../grammar/lowering/load.ts';

/** Request: one variant of a model, ready to solve. Answered by a `PreparedRun`, packed by model/transport.ts. */
export const RUN_REQUEST = 'iga/run';

export interface RunParams extends Variant {
  /** The text as it was when the study began, since the user may type on. */
  text: string;
  /** The model's file, if it has one. */
  path?: string;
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

/** If a diagnostic is an error, the model cannot be solved, and only what `LoadedModel` has is meaningful. */
export interface PreparedRun extends LoadedModel, Pick<Run, 'elements' | 'theory'> {
  /** The text itself is at fault, and not just its mesh or its physics. */
  hasFaultyText: boolean;
  /** Estimates, from before anything is allocated. */
  coefficients: number;
  bytes: number;
  /** Some of its discretisation does not follow the mesh. */
  hasOwnNodes: boolean;
  /** The result depends on the size of the steps. */
  followsPath: boolean;
  doubt?: Doubt;
  /** The outputs that read, at a point, a field that jumps between elements. */
  jumpy?: string[];
}

export type PrepareRun = (variant: Variant) => PreparedRun | Promise<PreparedRun>;
