import {
  attempt,
  hasErrors,
  ignore,
  START_OF_FILE,
  type Diagnostic,
  type Report,
} from '../diagnostics/diagnostic.ts';
import { formatCount, formatExcess } from '../diagnostics/wording.ts';
import { stateVariable, type Variables } from '../expression/expression.ts';
import { chooseFormulation, FORMULATIONS } from '../formulations/formulations.ts';
import { buildGeometry } from '../geometry/build.ts';
import { codes as geometryCodes } from '../geometry/codes.ts';
import type { Geometry, Mesh } from '../geometry/geometry.ts';
import { buildMesh } from '../geometry/mesh/mesh.ts';
import { laidOutModel } from '../geometry/regions/laid-out-model.ts';
import { checkStatesIn, selectParts } from '../geometry/search/selection.ts';
import { MATERIALS } from '../materials/materials.ts';
import { LIMITS } from '../model/limits.ts';
import type { Model, Part, PatchBlock } from '../model/model.ts';
import { blockFor, dependsOn } from '../model/values.ts';
import { codes as problemCodes } from '../problem/codes.ts';
import type { Plan, Setup } from '../problem/problem.ts';
import type { GeometrySummary } from '../results/result.ts';
import { codes } from './codes.ts';

/** As much as could be built before the first fault. */
export interface Preparation {
  /** With its regions laid out. All that follows counts patches as this does. */
  model?: Model;
  geometry?: Geometry;
  mesh?: Mesh;
  /** The parts of each boundary; none for one that is at fault. */
  boundaries?: Part[][];
  setup?: Setup;
  plan?: Plan;
}

/** From a model to the plan of its discretisation, with the geometry as it is for the given variables. It may be `known`. */
export function prepare(model: Model, variables: Variables, report: Report, known?: Geometry): Preparation {
  const { setup, ...built } = setUp(model, variables, report, known);
  return { ...built, setup, plan: setup && attempt(report, () => planOf(setup)) };
}

export function setUp(
  written: Model,
  variables: Variables,
  report: Report,
  known?: Geometry,
): Omit<Preparation, 'plan'> {
  const found: Diagnostic[] = [];
  const note: Report = (diagnostic) => {
    found.push(diagnostic);
    report(diagnostic);
  };
  const model = laidOutModel(written, note);
  if (hasErrors(found)) return { model };
  const created = new Map(
    model.materials.map((block) => [block, attempt(note, () => MATERIALS[block.kind].create(block, note))]),
  );
  const geometry = known ?? buildGeometry(model, variables, note);
  if (!geometry) return { model };
  const mesh = buildMesh(model, geometry, note);
  const boundaries = model.boundaries.map(
    ({ selection }) => attempt(note, () => selectParts(geometry, selection, variables, note)) ?? [],
  );
  if (!geometryMoves(model))
    for (const { selection } of model.boundaries) checkStatesIn(selection, model.states, note);
  if (!mesh || hasErrors(found)) return { model, geometry, mesh, boundaries };
  if (!model.formulation && model.materials.length === 0) {
    const message =
      'There is nothing to solve yet. Add a material, such as: material elastic { E: 210000, nu: 0.3 }';
    report(codes.info('geometry-only', model.patches[0]?.source ?? START_OF_FILE, message));
    return { model, geometry, mesh, boundaries };
  }

  const materials = model.patches.map((_, patch) => {
    const block = blockFor(model.materials, patch);
    return block && created.get(block);
  });
  const block = model.formulation ?? chooseFormulation(model, materials, report);
  const setup: Setup = { model, block, mesh, boundaries, materials, variables, report };
  return { model, geometry, mesh, boundaries, setup };
}

/** Throws a ModelError for what the formulation cannot do, or memory cannot hold. */
export function planOf(setup: Setup): Plan {
  const { model, block, mesh } = setup;
  const { plane } = block.settings;
  if (model.dimension === 3 && plane?.type === 'word' && plane.text !== 'strain') {
    const message = `Plane ${plane.text} is for 2D models. Remove \`plane\`.`;
    throw problemCodes.fault('wrong-formulation', plane.source, message);
  }
  return requireRoom(FORMULATIONS[block.kind].plan(setup), mesh);
}

/** The same model on another mesh, without building its geometry again. It is no fault if that mesh will not do. */
export function remeshed(setup: Setup, meshes: PatchBlock[]): Preparation {
  const mesh = buildMesh({ ...setup.model, meshes }, setup.mesh.geometry, ignore);
  if (!mesh) return {};
  const changed: Setup = { ...setup, mesh };
  return { setup: changed, plan: attempt(ignore, () => planOf(changed)) };
}

export function summaryOf({ dimension, patches, interfaces, measure }: Geometry): GeometrySummary {
  return { dimension, patches: patches.length, interfaces: interfaces.length, measure };
}

/** Whether the patches depend on time or on states. */
export function geometryMoves({ patches, states }: Model): boolean {
  const names = ['t', ...states.map(({ name }) => stateVariable(name))];
  const shapes = new Set(patches.flatMap((patch) => ('shape' in patch ? [patch.shape] : [])));
  return [...shapes].some(({ settings }) => Object.values(settings).some((value) => dependsOn(value, names)));
}

function requireRoom(plan: Plan, mesh: Mesh): Plan {
  const excess = Math.max(plan.coefficients / LIMITS.unknowns, plan.matrixEntries / LIMITS.matrixEntries);
  if (excess <= 1) return plan;
  const finest = mesh.divisions
    .flat()
    .reduce((most, each) => (each.breaks.length > most.breaks.length ? each : most));
  const message =
    `This mesh gives about ${formatCount(plan.coefficients)} unknowns and ${formatCount(plan.matrixEntries)} matrix ` +
    `entries, ${formatExcess(excess)} times the limit for memory. Use fewer elements, or a lower degree.`;
  throw geometryCodes.fault('mesh-too-large', finest.elementsSource, message);
}
