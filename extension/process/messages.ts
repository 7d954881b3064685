import type { SparseMatrix } from '../../solver/linear/matrix.ts';
import type { Model } from '../../solver/model/model.ts';
import type { Result, SolveEvent } from '../../solver/results/result.ts';
import type { SolveOptions } from '../../solver/solve.ts';

/** The options of a solve that can cross to another process. */
export type PlainOptions = Pick<SolveOptions, 'threads' | 'backend' | 'pictures'>;

export interface Request {
  model: Model;
  options: PlainOptions;
  wantsMatrix: boolean;
}

export type Reply =
  | SolveEvent
  | { type: 'matrix'; matrix: SparseMatrix }
  | { type: 'result'; result: Result; residentBytes: number }
  | { type: 'error'; message: string };
