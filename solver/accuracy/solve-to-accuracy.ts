import { greatest } from 'd3-array';
import { planOf, prepare, setUp, type Preparation } from '../analysis/prepare.ts';
import { meshRulesOf, onMesh } from '../analysis/remeshing.ts';
import { attempt, DiagnosticLog, ignore, type Report } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import type { Division, Mesh } from '../geometry/geometry.ts';
import { LocalMesh } from '../geometry/mesh/local-mesh.ts';
import { hasHistory } from '../materials/material.ts';
import { MESH } from '../model/blocks.ts';
import type { Model } from '../model/model.ts';
import { generalOf, optionOf, sourceOf, startingVariables } from '../model/values.ts';
import type { Setup } from '../problem/problem.ts';
import type { Ending } from '../results/estimate.ts';
import { outputOf } from '../results/outputs.ts';
import type { Result } from '../results/result.ts';
import { solveMesh, type SolveOptions } from '../solve-mesh.ts';
import { defaultOutputs } from './default-outputs.ts';
import { Evidence } from './evidence.ts';
import { ErrorMap, widerRows, type Focus } from './marking.ts';
import { FEWEST_MESHES } from './output-error.ts';
import { Places } from './places.ts';
import { accuracyMissed, notConverging, stepsNotRefined, zeroUnconfirmed } from './remarks.ts';
import { Rounds, type Limit, type Round } from './rounds.ts';

/** Warnings that a finer mesh takes away. While one stands, outputs that stand still prove nothing. */
const UNRESOLVED = ['coarse-mesh', 'coarse-join', 'load-missed', 'flux-missed', 'undetermined-pressure'];

/** Solves, estimates the errors, refines where they come from, and repeats until each output is within `accuracy`. */
export async function solveToAccuracy(written: Model, options: SolveOptions): Promise<Result> {
  const began = performance.now();
  const model = written.outputs.length > 0 ? written : { ...written, outputs: defaultOutputs(written) };
  const log = new DiagnosticLog();
  const { setup, geometry } = setUp(model, startingVariables(model), log.report);
  if (!setup || !attempt(ignore, () => planOf({ ...setup, report: ignore })))
    return solveMesh(model, (report) => prepare(model, startingVariables(model), report), options);
  const prepareOn = (mesh: Mesh, report: Report): Preparation => {
    log.diagnostics.forEach(report);
    const own = onMesh({ ...setup, report }, setup.mesh.geometry, mesh);
    return { geometry, setup: own, plan: attempt(report, () => planOf(own)) };
  };
  return new Adaptation(setup, new Rounds(setup.model, prepareOn, options, began)).run();
}

class Adaptation {
  private readonly setup: Setup;
  private readonly rounds: Rounds;
  private readonly local: LocalMesh;
  private readonly evidence: Evidence;
  private readonly meshes: NonNullable<Result['meshes']> = [];

  constructor(setup: Setup, rounds: Rounds) {
    this.setup = setup;
    this.rounds = rounds;
    this.local = new LocalMesh(setup.mesh, meshRulesOf(setup, setup.mesh.geometry));
    this.evidence = new Evidence(
      setup.model,
      Number(optionOf(generalOf(setup.model.meshes), MESH, 'accuracy')),
    );
  }

  async run(): Promise<Result> {
    const { setup, rounds, local, evidence } = this;
    let best = await rounds.solveFirst(setup.mesh);
    if (best.result.status !== 'solved') return rounds.finish(best, {});
    const places = new Places(setup, best.kept.at(-1)!);
    const toInfinity = places.distanceToInfinity();
    for (;;) {
      const errors =
        best.indication && new ErrorMap(best.mesh, best.indication, local.rules.elementsPerCell, toInfinity);
      const foci = await this.weigh(best, places, errors?.share);
      const isResolved = !best.result.diagnostics.some(({ code }) => UNRESOLVED.includes(code));
      const isSettled = evidence.open.length === 0 && this.meshes.length >= FEWEST_MESHES;
      if (isSettled && isResolved) {
        const limit = await this.check(best);
        if (limit || evidence.open.length === 0) return this.finish(best, limit ?? 'tolerance');
      }
      // Settled values that do not hold up have an error where the indicator sees none.
      const seen = errors?.marked(local, [...foci, ...coarseJoins(best.result)]);
      const unseen = isSettled || !seen ? widerRows(local) : [];
      const demands = local.pieces.map((_, piece) => [...(seen?.[piece] ?? []), ...(unseen[piece] ?? [])]);
      const canRefine = demands.some(({ length }) => length > 0);
      if (canRefine) local.refine(demands);
      const next = canRefine
        ? await rounds.solveFiner(local.mesh(), best, this.stateText(), this.meshes.length)
        : 'refinements';
      if (typeof next === 'string') {
        if (!isSettled && this.meshes.length >= FEWEST_MESHES) await this.check(best);
        return this.finish(best, next);
      }
      best.kept.at(-1)?.problem.dispose?.();
      best = next;
    }
  }

  /** Takes in a mesh's outputs and shows its result. Gives the foci of the outputs that still need refinement. */
  private async weigh(round: Round, places: Places, indicated = 0): Promise<Focus[]> {
    const { evidence, meshes, setup } = this;
    const { result } = round;
    const probes = new Map(
      setup.model.outputs.map((output) => [output.name, places.probesOf(output, result)]),
    );
    const singular = [...probes].filter(([, own]) => own.some(({ isSingular }) => isSingular));
    evidence.add(result.outputs, indicated, new Set(singular.map(([name]) => name)), round.kept.at(-1)!);
    meshes.push({ unknowns: result.unknowns!, outputs: result.outputs, errorShare: round.indication?.share });
    await this.rounds.show(round, { estimates: evidence.estimates, meshes: [...meshes] });
    const followed =
      evidence.open.length > 0
        ? evidence.open
        : evidence.estimates.filter(({ verdict }) => verdict !== 'diverges');
    return [...new Set(followed.map(({ name }) => outputOf(name)))]
      .flatMap((name) => probes.get(name) ?? [])
      .map(({ point, isRough }) => ({ point, power: isRough ? setup.model.dimension : 1 }));
  }

  /** Compares with the same elements of one degree more, which changes every part of the mesh at once. */
  private async check(best: Round): Promise<Limit | undefined> {
    const raised = await this.rounds.solveCheck(oneDegreeMore(best.mesh), best);
    if (typeof raised === 'string') return raised;
    this.evidence.judge(raised.result.outputs);
    return undefined;
  }

  private stateText(): string {
    const worst = greatest(this.evidence.open, ({ value = 0, error = Infinity }) => error / Math.abs(value));
    const share = worst?.error && worst.value && Math.abs(worst.error / worst.value);
    return `Mesh ${this.meshes.length + 1}${share ? ` (${worst.name} is within ${formatNumber(100 * share, 2)} % so far)` : ''}`;
  }

  private finish(best: Round, ending: Ending): Result {
    const { setup, evidence, meshes, rounds } = this;
    const { model, materials } = setup;
    const { estimates } = evidence;
    const diagnostics = [...best.result.diagnostics];
    const unbounded = estimates
      .filter(({ verdict }) => verdict === 'diverges')
      .map(({ name }) => outputOf(name));
    for (const { name, source } of model.outputs.filter((output) => unbounded.includes(output.name)))
      diagnostics.push(
        notConverging(name, source, 'it grows with each refinement, so `accuracy` has set it aside.'),
      );
    diagnostics.push(...model.outputs.filter((output) => evidence.staysZero(output)).map(zeroUnconfirmed));
    if (model.states.length > 0 || materials.some((material) => material && hasHistory(material.law)))
      diagnostics.push(stepsNotRefined(model));
    if (ending !== 'tolerance' && !rounds.isCancelled)
      diagnostics.push(
        accuracyMissed(sourceOf(generalOf(model.meshes), 'accuracy'), evidence.open, ending, rounds.cause),
      );
    return rounds.finish(best, { diagnostics, estimates, meshes, ending });
  }
}

function coarseJoins({ diagnostics }: Result): Focus[] {
  return diagnostics.flatMap(({ code, point }) =>
    code === 'coarse-join' && point ? [{ point, power: 3 }] : [],
  );
}

function oneDegreeMore(mesh: Mesh): Mesh {
  const raised = (division: Division): Division => ({
    ...division,
    degree: division.degree + 1,
    continuity: division.continuity + 1,
    breaks: division.breaks.map((each) =>
      each.geometryContinuity === Infinity ? { ...each, continuity: each.continuity + 1 } : each,
    ),
  });
  return { ...mesh, divisions: mesh.divisions.map((divisions) => divisions.map(raised)) };
}
