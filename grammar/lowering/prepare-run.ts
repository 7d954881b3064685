import { prepare, type Preparation } from '../../solver/analysis/prepare.ts';
import { DiagnosticLog, hasErrors } from '../../solver/diagnostics/diagnostic.ts';
import { hasHistory } from '../../solver/materials/material.ts';
import type { Model } from '../../solver/model/model.ts';
import { startingVariables } from '../../solver/model/values.ts';
import { defaultOutputs } from '../../solver/accuracy/default-outputs.ts';
import { doubtOf, jumpyOutputs } from '../../solver/studies/doubts.ts';
import { magnitudeModel } from '../../solver/accuracy/magnitudes.ts';
import { memoryOf } from '../../solver/accuracy/memory.ts';
import { hasOwnGrading, hasOwnNodes, refineModel } from '../../solver/studies/refinement.ts';
import { theoryOf } from '../../solver/studies/theory.ts';
import type { PreparedRun, Variant } from '../../solver/studies/variant.ts';
import { checkLoaded } from './check.ts';
import { listDiagnostics, type LoadedModel, loadModel } from './load.ts';

export interface RunParams extends Variant {
  /** The text as it was when the study began, since the user may type on. */
  text: string;
  /** The model's file, if it has one. */
  path?: string;
}

/** One variant of a model, with what can be known of its solve in advance. No text makes it throw. */
export function prepareRun({
  text,
  path,
  set,
  refinement,
  needsOutputs,
  asMagnitudes,
}: RunParams): PreparedRun & LoadedModel {
  const loaded = loadModel(text, { path, set });
  const blank = {
    ...loaded,
    elements: [],
    theory: {},
    coefficients: 0,
    bytes: 0,
    hasOwnNodes: false,
    standsApart: false,
    followsPath: false,
  };
  if (hasErrors(loaded.diagnostics))
    return { ...blank, hasFaultyText: true, diagnostics: checkLoaded(loaded, { quick: true }).diagnostics };

  let { model } = loaded;
  let found = inspect(model);
  if (needsOutputs && model.outputs.length === 0 && found.plan)
    model = { ...model, outputs: defaultOutputs(model) };
  if (refinement && found.mesh) {
    model = refineModel({ ...found.model!, outputs: model.outputs }, refinement);
    found = inspect(model);
  }
  const { mesh, plan, setup, log } = found;
  const isPlastic = setup?.materials.some((material) => material && hasHistory(material.law)) ?? false;
  return {
    ...blank,
    hasFaultyText: false,
    model: asMagnitudes ? magnitudeModel(model) : model,
    // The solve repeats the warnings.
    diagnostics: listDiagnostics([
      ...loaded.diagnostics,
      ...(hasErrors(log.diagnostics) ? log.diagnostics : []),
    ]),
    elements: mesh?.divisions.flat().map(({ parts }) => parts) ?? [],
    // The estimates are for smooth solutions, which the edge of a plastic zone rules out.
    theory: theoryOf(model, isPlastic ? {} : plan?.orders),
    coefficients: plan?.coefficients ?? 0,
    bytes: plan ? memoryOf(plan, model.dimension) : 0,
    hasOwnNodes: hasOwnNodes(model),
    standsApart: hasOwnNodes(model) || hasOwnGrading(model),
    followsPath: isPlastic || model.states.length > 0,
    stressOrder: isPlastic ? undefined : plan?.orders?.stress,
    jumpy: plan && jumpyOutputs(model, plan),
    doubt: plan && doubtOf(plan, log.diagnostics),
  };
}

function inspect(model: Model): Preparation & { log: DiagnosticLog } {
  const log = new DiagnosticLog();
  return { ...prepare(model, startingVariables(model), log.report), log };
}
