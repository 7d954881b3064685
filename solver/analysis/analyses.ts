import type { Model } from '../model/model.ts';
import type { Problem } from '../problem/problem.ts';
import { LINEAR_STATICS } from './statics/linear-statics.ts';
import { NONLINEAR_STATICS } from './statics/nonlinear-statics.ts';
import type { Analysis } from './stepping.ts';

/** Those that apply run in this order, each from the state that the one before has left. */
const ANALYSES: Analysis[] = [LINEAR_STATICS, NONLINEAR_STATICS];

export function analysesOf(problem: Problem, model: Model): Analysis[] {
  return ANALYSES.filter((analysis) => analysis.applies(problem, model));
}
