import { solveToAccuracy } from './accuracy/solve-to-accuracy.ts';
import { prepare, type Preparation } from './analysis/prepare.ts';
import type { Report } from './diagnostics/diagnostic.ts';
import type { Model } from './model/model.ts';
import { generalOf, startingVariables } from './model/values.ts';
import type { Result } from './results/result.ts';
import { solveMesh, type SolveOptions } from './solve-mesh.ts';

export type { Groundwork, SolveOptions } from './solve-mesh.ts';

/** Checks and solves a model. Its faults, and a solve that fails, are told in the result and never thrown. */
export function solveModel(model: Model, options: SolveOptions = {}): Promise<Result> {
  const { groundwork } = options;
  const prepareOwn = (report: Report): Preparation => {
    groundwork?.diagnostics.forEach(report);
    return prepare(groundwork?.model ?? model, startingVariables(model), report, groundwork?.geometry);
  };
  const isAdaptive = generalOf(model.meshes)?.settings.accuracy && !model.refinement;
  return isAdaptive ? solveToAccuracy(model, options) : solveMesh(model, prepareOwn, options);
}
