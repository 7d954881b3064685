import type { LoadedModel } from '../grammar/lowering/load.ts';
import type { Outputs, Result } from '../solver/results/result.ts';

// What the client and the server say beyond the Language Server Protocol. Types and names only.

/** Request: the model of an open document's current text. Null if the document is not open. */
export const MODEL_REQUEST = 'iga/model';

export interface ModelParams {
  uri: string;
}

/** As it has been through JSON, pass it to `unpackModel` (transport.ts) for the `LoadedModel`. */
export type ModelResponse = { version: number; packed: string } | null;

/** Request: `prepareRun` of its `RunParams`, packed like a model. */
export const RUN_REQUEST = 'iga/run';

/** Notification: a solve of this version of the document gave these outputs. */
export const SOLVED_NOTIFICATION = 'iga/solved';

export interface SolvedParams {
  uri: string;
  version: number;
  outputs: Outputs;
  estimates?: Result['estimates'];
}

/** The client's commands that code lenses run. Each takes the document's URI as a string. */
export const COMMANDS = {
  solve: 'iga.solve',
  preview: 'iga.preview',
  converge: 'iga.converge',
  study: 'iga.study',
} as const;

export type { LoadedModel };
