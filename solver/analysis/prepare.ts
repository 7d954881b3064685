import {
  attempt,
  hasErrors,
  ignore,
  START_OF_FILE,
  type Diagnostic,
  type Report,
} from '../diagnostics/diagnostic.ts';
import { formatCount, formatExcess } from '../diagnostics/wording.ts';
import type { Variables } from '../expression/expression.ts';
import { chooseFormulation, FORMULATIONS } from '../formulations/formulations.ts';
import { buildGeometry } from '../geometry/build.ts';
import { codes as geometryCodes } from '../geometry/codes.ts';
import type { Geometry, Mesh } from '../geometry/geometry.ts';
import { isPartlyCovered } from '../geometry/joins/ties.ts';
import { buildMesh } from '../geometry/mesh/mesh.ts';
import { partKey, partName } from '../geometry/parts.ts';
import { splitAtJoinEnds } from '../geometry/pieces/join-ends.ts';
import { laidOutModel } from '../geometry/regions/laid-out-model.ts';
import { checkStatesIn, selectParts } from '../geometry/search/selection.ts';
import { MATERIALS } from '../materials/materials.ts';
import { LIMITS } from '../model/limits.ts';
import type { Boundary, Model, Part } from '../model/model.ts';
import { blockFor, generalOf, geometryMoves } from '../model/values.ts';
import { codes as problemCodes } from '../problem/codes.ts';
import type { Plan, Setup } from '../problem/problem.ts';
import { whyNoAccuracy } from '../problem/refusals.ts';
import type { GeometrySummary } from '../results/result.ts';
import { codes } from './codes.ts';
import { meshRulesOf, onMesh } from './remeshing.ts';

/** As much as could be built before the first fault. */
export interface Preparation {
  /** With its regions laid out. All that follows counts patches as this does. */
  model?: Model;
  geometry?: Geometry;
  /** Its own geometry, and the setup's, may have split these patches into pieces. */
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
  const split = splitAtJoinEnds(geometry);
  const selected = model.boundaries.map(
    (boundary) => attempt(note, () => partsOf(split, boundary, variables, note)) ?? [],
  );
  const boundaries = selected.map((parts) => writtenParts(split, parts));
  if (!geometryMoves(model))
    for (const { selection } of model.boundaries) checkStatesIn(selection, model.states, note);
  else attempt(note, () => requireFixedCounts(model));
  const materials = split.patches.map(({ origin }) => {
    const block = blockFor(model.materials, origin.patch);
    return block && created.get(block);
  });
  const hasPhysics = model.formulation !== undefined || model.materials.length > 0;
  const block = hasPhysics
    ? (model.formulation ?? chooseFormulation(model, materials, hasErrors(found) ? ignore : report))
    : undefined;
  const unmeshed = { model, block, boundaries: selected, materials };
  const mesh = buildMesh(model, split, note, meshRulesOf(unmeshed, split));
  if (!mesh || hasErrors(found)) return { model, geometry, mesh, boundaries };
  if (!block) {
    const message =
      'There is nothing to solve yet. Add a material, such as: material elastic { E: 210000, nu: 0.3 }';
    report(codes.info('geometry-only', model.patches[0]?.source ?? START_OF_FILE, message));
    return { model, geometry, mesh, boundaries };
  }
  const setup = onMesh({ ...unmeshed, block, mesh, variables, report }, split, mesh);
  return { model, geometry, mesh, boundaries, setup };
}

function partsOf(
  geometry: Geometry,
  { name, selection, source }: Boundary,
  variables: Variables,
  report: Report,
): Part[] {
  const parts = selectParts(geometry, selection, variables, report);
  const partial = parts.find((part) => isPartlyCovered(geometry, part));
  if (!partial) return parts;
  const message =
    `${name} takes ${partName(geometry, partial)}, which another body covers in part, and not along its parametric lines. ` +
    'Only whole sides can be selected: make the covered part a patch or a region of its own.';
  throw geometryCodes.fault('partly-selected', source, message);
}

/** The parts of the patches as they are written that some parts of their pieces lie on. */
function writtenParts({ patches }: Geometry, parts: readonly Part[]): Part[] {
  const written = parts.map(({ patch, ends }) => ({ patch: patches[patch].origin.patch, ends }));
  return [...new Map(written.map((part) => [partKey(part), part])).values()];
}

/** The steps of a result share the layout of their mesh. */
function requireFixedCounts({ meshes }: Model): void {
  const size = meshes.find(({ settings }) => settings.size)?.settings.size;
  const message = '`size` cannot follow a geometry that moves with `t` or a state. Use `elements`.';
  if (size) throw geometryCodes.fault('mesh-setting', size.source, message);
}

/** Throws a ModelError for what the formulation cannot do, or memory cannot hold. */
export function planOf(setup: Setup): Plan {
  const { model, block, mesh } = setup;
  const { plane } = block.settings;
  if (model.dimension === 3 && plane?.type === 'word' && plane.text !== 'strain') {
    const message = `Plane ${plane.text} is for 2D models. Remove \`plane\`.`;
    throw problemCodes.fault('wrong-formulation', plane.source, message);
  }
  const accuracy = generalOf(model.meshes)?.settings.accuracy;
  const obstacle = accuracy && whyNoAccuracy(setup);
  if (obstacle) throw geometryCodes.fault('mesh-setting', accuracy.source, obstacle);
  const tied = mesh.geometry.ties.at(0)?.banks.map(([side]) => partName(mesh.geometry, side));
  if (tied && !FORMULATIONS[block.kind].meshNeeds?.(block).mayTie) {
    const pair = block.settings.pair?.type === 'word' ? block.settings.pair : undefined;
    const message =
      `\`${pair?.text ?? block.kind}\` cannot join unlike sides, as ${tied.join(' and ')} are. Split the patches so that their ` +
      'sides match, or use `displacement`, `mixed`, or `stokes` with `pair: taylor_hood`.';
    throw problemCodes.fault('wrong-formulation', (pair ?? block).source, message);
  }
  return requireRoom(FORMULATIONS[block.kind].plan(setup), mesh);
}

export function summaryOf({ dimension, patches, interfaces, ties, measure }: Geometry): GeometrySummary {
  return {
    dimension,
    patches: patches.length,
    interfaces: interfaces.length,
    ...(ties.length > 0 && { ties: ties.length }),
    measure,
  };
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
