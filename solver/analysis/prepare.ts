import { withAxisHeld, withoutAxis } from '../conditions/supports/axis-support.ts';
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
import { checkRadii } from '../geometry/axis.ts';
import { buildGeometry } from '../geometry/build.ts';
import { codes as geometryCodes } from '../geometry/codes.ts';
import type { Geometry, Mesh } from '../geometry/geometry.ts';
import { withPeriods } from '../geometry/joins/periods.ts';
import { buildMesh } from '../geometry/mesh/mesh.ts';
import { splitAtJoinEnds } from '../geometry/pieces/join-ends.ts';
import { laidOutModel } from '../geometry/regions/laid-out-model.ts';
import { boundaryParts, writtenParts } from '../geometry/search/boundary-parts.ts';
import { checkStatesIn } from '../geometry/search/selection.ts';
import { kinematicsOf } from '../kinematics/table.ts';
import { MATERIALS } from '../materials/materials.ts';
import { LIMITS } from '../model/limits.ts';
import type { Model, Part } from '../model/model.ts';
import { blockFor, geometryMoves } from '../model/values.ts';
import { codes as problemCodes } from '../problem/codes.ts';
import type { Plan, Setup } from '../problem/problem.ts';
import { needsNodalSplines } from '../problem/refusals.ts';
import type { GeometrySummary } from '../results/result.ts';
import { codes } from './codes.ts';
import { meshRulesOf, onMesh, requireFitMesh } from './remeshing.ts';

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
  const model = laidOutModel(withoutAxis(written), note);
  if (hasErrors(found)) return { model };
  const created = new Map(
    model.materials.map((block) => [block, attempt(note, () => MATERIALS[block.kind].create(block, note))]),
  );
  const geometry = known ?? buildGeometry(model, variables, note);
  if (!geometry) return { model };
  const split = splitAtJoinEnds(geometry);
  const body = { geometry: split, kinematics: kinematicsOf(geometry.dimension, model.formulation) };
  if (body.kinematics.isAxisymmetric) checkRadii(geometry, note);
  const selected = model.boundaries.map(
    (boundary) => attempt(note, () => boundaryParts(body, boundary, variables, note)) ?? [],
  );
  const boundaries = selected.map((parts) => writtenParts(split, parts));
  if (!geometryMoves(model))
    for (const { selection } of model.boundaries) checkStatesIn(selection, model.states, note);
  const materials = split.patches.map(({ origin }) => {
    const block = blockFor(model.materials, origin.patch);
    return block && created.get(block);
  });
  const hasPhysics = model.formulation !== undefined || model.materials.length > 0;
  const block = hasPhysics
    ? (model.formulation ?? chooseFormulation(model, materials, hasErrors(found) ? ignore : report))
    : undefined;
  const unmeshed = { model, block, boundaries: selected, materials };
  const closed = (!hasErrors(found) && attempt(note, () => withPeriods(body, model, selected))) || split;
  const mesh = buildMesh(model, closed, note, meshRulesOf(unmeshed, closed));
  if (!mesh || hasErrors(found)) return { model, geometry, mesh, boundaries };
  if (!block) {
    const message =
      'There is nothing to solve yet. Add a material, such as: material elastic { E: 210000, nu: 0.3 }';
    report(codes.info('geometry-only', model.patches[0]?.source ?? START_OF_FILE, message));
    return { model, geometry, mesh, boundaries };
  }
  const setup = onMesh(withAxisHeld({ ...unmeshed, block, mesh, variables, report }, body), closed, mesh);
  return { model, geometry, mesh, boundaries, setup };
}

/** Throws a ModelError for what the formulation cannot do, or memory cannot hold. */
export function planOf(setup: Setup): Plan {
  const { model, block, mesh } = setup;
  const { plane } = block.settings;
  if (model.dimension === 3 && plane?.type === 'word' && plane.text !== 'strain') {
    const message = `${plane.text === 'stress' ? 'Plane stress' : `\`${plane.text}\``} is for 2D models. Remove \`plane\`.`;
    throw problemCodes.fault('wrong-formulation', plane.source, message);
  }
  requireFitSupports(setup);
  requireFitMesh(setup);
  return requireRoom(FORMULATIONS[block.kind].plan(setup), mesh);
}

/** These act on the nodes of a spline field, as ties do. */
const NODAL_SETTINGS = ['rigid', 'spring', 'periodic', 'while'];

function requireFitSupports({ model, block }: Setup): void {
  if (FORMULATIONS[block.kind].meshNeeds?.(block).mayTie) return;
  for (const { settings } of model.boundaries) {
    const name = NODAL_SETTINGS.find((each) => settings[each]);
    if (name) throw needsNodalSplines(block, `take \`${name}\``, settings[name]!.source);
  }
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
