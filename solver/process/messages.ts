import type { SparseMatrix } from '../linear/matrix.ts';
import type { Model } from '../model/model.ts';
import type { Result, SolveEvent } from '../results/result.ts';
import type { SolveOptions } from '../solve.ts';

/** The options of a solve that can cross to another process. */
export type PlainOptions = Pick<SolveOptions, 'threads' | 'backend' | 'pictures' | 'groundwork'>;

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
