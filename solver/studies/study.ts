import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Ending, Estimate } from '../results/estimate.ts';
import type { ErrorNorm, Outputs, Result } from '../results/result.ts';

/** A value of a `let` that is varied: a constant, or else its text. */
export type Label = number | boolean | string;

/** Many solves of one model, finished or not. Plain data: it survives a structured clone. */
export interface Study {
  /** `study` runs the model's own `study` block; `convergence` refines its mesh. */
  kind: 'study' | 'convergence';
  title?: string;
  /** `invalid` is a fault of the model that kept every run from starting. */
  status: 'running' | 'done' | 'cancelled' | 'invalid';
  /** The first is the abscissa. A convergence check has none. */
  axes: { name: string; labels: Label[] }[];
  runs: Run[];
  /** Those of the whole, and those of the runs, each once. */
  diagnostics: Diagnostic[];
  seconds: number;
  /** Of a convergence check: one for each quantity. */
  /** `size` or `accuracy` makes the model's own mesh, which is then none of the doubled ones. */
  isGraded?: boolean;
  estimates?: Estimate[];
  /** Of a convergence check that has ended: why it went no further. */
  ending?: Ending;
}

export interface Run {
  set: Record<string, Label>;
  status: 'waiting' | 'running' | Result['status'];
  /** How far a running solve is, in words. */
  progress?: string;
  diagnostics: Diagnostic[];
  /** The warning that its mesh is too coarse, which is not among `diagnostics`. */
  coarseness?: Diagnostic;
  errorShare?: number;
  /** Elements to a knot span of the geometry, for each direction of each patch in turn. */
  elements: number[];
  unknowns?: number;
  /** Those of the last step. A solve that stopped early has only those that need no solution. */
  outputs: Outputs;
  errors?: Record<string, ErrorNorm>;
  /** The quantities that are errors, each with the order at which theory has it fall, or null if theory is silent. */
  theory: Record<string, number | null>;
  seconds?: number;
  /** In a convergence check: this is the model as it is written. */
  isOwn?: boolean;
  /** `accuracy` has refined its mesh, so `elements` are only those that it started from. */
  isAdapted?: boolean;
  /** In a convergence check: the estimates rest on this mesh. */
  isUsed?: boolean;
}

export function newStudy(kind: Study['kind'], title?: string): Study {
  return { kind, title, status: 'running', axes: [], runs: [], diagnostics: [], seconds: 0 };
}

export function newRun(set: Run['set'] = {}): Run {
  return { set, status: 'waiting', diagnostics: [], elements: [], outputs: {}, theory: {} };
}

export function isFinished({ status }: Run): boolean {
  return status !== 'waiting' && status !== 'running';
}

export function hasFailed({ status }: Run): boolean {
  return status === 'failed' || status === 'invalid';
}

/** Ends a study early: the runs that had not finished never will. */
export function markCancelled(study: Study): Study {
  for (const run of study.runs) if (!isFinished(run)) run.status = 'cancelled';
  study.status = 'cancelled';
  return study;
}

/** 0 for a convergence check, which does not know its last run in advance. */
export function fractionFinished({ kind, runs }: Study): number {
  return kind === 'study' && runs.length > 0 ? runs.filter(isFinished).length / runs.length : 0;
}

/** `N = 8, method = mixed`. */
export function describeSet(set: Run['set']): string {
  return Object.entries(set)
    .map(([name, label]) => `${name} = ${label}`)
    .join(', ');
}

/** `mixed, degree = 2`: a word speaks for itself. */
export function describeSeries(set: Run['set']): string {
  const isWord = (label: Label): boolean => typeof label === 'string' && /^\p{L}\w*$/u.test(label);
  return Object.entries(set)
    .map(([name, label]) => (isWord(label) ? label : `${name} = ${label}`))
    .join(', ');
}

/** `16`, `16 x 4` where the directions differ, or `4 to 16` where the patches do. */
export function describeElements({ elements, isAdapted }: Pick<Run, 'elements' | 'isAdapted'>): string {
  if (isAdapted) return 'adapted';
  const [fewest, most] = [Math.min(...new Set(elements)), Math.max(...new Set(elements))];
  if (fewest === most) return String(most);
  return elements.length <= 3 ? elements.join(' x ') : `${fewest} to ${most}`;
}
