import { analysesOf } from './analysis/analyses.ts';
import { planOf, prepare, setUp, summaryOf, type Preparation } from './analysis/prepare.ts';
import { endTimeOf, requireRoomForSteps } from './analysis/schedule.ts';
import { attempt, DiagnosticLog, ignore, type Diagnostic, type Report } from './diagnostics/diagnostic.ts';
import { constant } from './expression/build.ts';
import type { Model, PatchBlock } from './model/model.ts';
import { geometryMoves, startingVariables } from './model/values.ts';
import type { Problem } from './problem/problem.ts';
import { Queries } from './results/queries.ts';
import type { GeometrySummary } from './results/result.ts';

/** What is known of a model without solving it. */
export interface ModelCheck extends Pick<Preparation, 'model' | 'geometry' | 'mesh' | 'boundaries'> {
  diagnostics: Diagnostic[];
  summary?: GeometrySummary;
  unknowns?: number;
  /** The mesh was too fine to number in the time of a keystroke, so `unknowns` is rough. */
  isEstimate?: boolean;
}

export interface CheckOptions {
  /** While the user types: a fine mesh is checked as if it had a few elements. */
  quick?: boolean;
}

/** Coefficients that take some tens of milliseconds to set up. */
const QUICK_COEFFICIENTS = 60_000;

export function checkModel(model: Model, { quick = false }: CheckOptions = {}): ModelCheck {
  const log = new DiagnosticLog();
  const prepared = prepare(model, startingVariables(model), log.report);
  const { geometry, mesh, boundaries, setup, plan } = prepared;
  const check: ModelCheck = {
    diagnostics: log.diagnostics,
    model: prepared.model,
    geometry,
    mesh,
    boundaries,
    summary: geometry && summaryOf(geometry),
  };
  if (!setup || !plan) return check;
  if (quick && plan.coefficients > QUICK_COEFFICIENTS) {
    const report: Report = (diagnostic) => {
      if (!plan.meshCodes?.includes(diagnostic.code)) log.report(diagnostic);
    };
    // It is no fault if the coarse mesh will not do.
    const { setup: few } = setUp(
      { ...setup.model, meshes: setup.model.meshes.map(withFewElements) },
      setup.variables,
      ignore,
      geometry,
    );
    const coarse: Preparation = { setup: few && { ...few, model: setup.model, report } };
    coarse.plan = attempt(ignore, () => coarse.setup && planOf(coarse.setup));
    if (coarse.plan && coarse.plan.coefficients <= QUICK_COEFFICIENTS) checkedProblem(coarse);
    return { ...check, unknowns: Number(plan.coefficients.toPrecision(2)), isEstimate: true };
  }
  return { ...check, unknowns: checkedProblem(prepared)?.problem.unknowns };
}

/** Discretises a model, and reports every fault of its conditions and outputs that shows without solving. */
export function checkedProblem({
  setup,
  plan,
}: Preparation): { problem: Problem; finalOffset?: Float64Array } | undefined {
  if (!setup || !plan) return undefined;
  const { model, variables, report } = setup;
  const problem = attempt(report, () => {
    requireRoomForSteps(model);
    return plan.discretise();
  });
  if (!problem) return undefined;
  for (const analysis of analysesOf(problem, model)) attempt(report, () => analysis.check?.(setup));
  // Data that follow states or a moving geometry, or may be let go, are known in advance at the start alone.
  const isForeseeable =
    model.states.length === 0 &&
    !geometryMoves(model) &&
    !model.boundaries.some(({ settings }) => settings.while);
  const offset = attempt(report, () =>
    problem.prescribe(isForeseeable ? { ...variables, t: endTimeOf(model) } : variables),
  );
  const queries = new Queries(setup, problem);
  for (const expr of [...model.outputs.map(({ value }) => value), ...model.states.map(({ rate }) => rate)]) {
    attempt(report, () => queries.check([expr].flat()));
  }
  return { problem, finalOffset: isForeseeable ? offset : undefined };
}

function withFewElements(block: PatchBlock): PatchBlock {
  const { size: _size, ...others } = block.settings;
  return {
    ...block,
    settings: { ...others, elements: { type: 'number', expr: constant(4), source: block.source } },
  };
}
