import { areSameLists } from '../cache.ts';
import { attempt, START_OF_FILE, type Report } from '../diagnostics/diagnostic.ts';
import type { Variables } from '../expression/expression.ts';
import type { Model, PatchDefinition } from '../model/model.ts';
import { numberOf } from '../model/values.ts';
import { cellsOf } from '../splines/cells.ts';
import type { Nurbs } from '../splines/nurbs.ts';
import { standardNurbs } from '../splines/refine.ts';
import { boxOf, centreOf, diagonalOf, enclosing } from './boxes.ts';
import { findCollapses } from './checks/collapsed-sides.ts';
import { checkFolds } from './checks/folds.ts';
import { slitTest, withTies } from './checks/missing-joins.ts';
import { codes } from './codes.ts';
import type { Geometry, Patch } from './geometry.ts';
import { closeDiscontinuousKnots } from './joins/discontinuous-knots.ts';
import { describeSide, findInterfaces } from './joins/interfaces.ts';
import { snapInterfaces } from './joins/snap-interfaces.ts';
import { measureOf } from './measure.ts';
import { partKey, sidesOf } from './parts.ts';
import { wholeOrigin } from './pieces/split-geometry.ts';
import { netOf } from './shapes/shapes.ts';
import { toleranceOf } from './tolerance.ts';

type Shapes = Pick<Model, 'patches' | 'slits'> & Partial<Pick<Model, 'meshes'>>;

/** Products of a few numbers up to this size, or down to its inverse, stay within double precision. */
const LARGEST = 1e50;

/** One patch, continuous and on open knots from 0 to 1. It may still be folded. Throws a ModelError. */
export function buildPatch(definition: PatchDefinition, variables: Variables): Nurbs {
  const { name, source } = definition;
  const written = netOf(definition, variables);
  const isTame = (value: number): boolean => Math.abs(value) < LARGEST;
  if (!written.points.every(isTame) || !written.weights.every((weight) => isTame(weight + 1 / weight))) {
    const message = `Patch ${name} has a coordinate or weight too extreme to compute with. Keep coordinates below 1e50 and weights between 1e-50 and 1e50.`;
    throw codes.fault('patch-not-finite', source, message);
  }
  return closeDiscontinuousKnots(standardNurbs(written), name, source);
}

/** Checks the patches and finds how they meet. Reports every fault, and gives nothing if there is an error. */
export function buildGeometry(model: Shapes, variables: Variables, report: Report): Geometry | undefined {
  let isSound = true;
  const geometry = draftGeometry(model, variables, (diagnostic) => {
    if (diagnostic.severity === 'error') isSound = false;
    report(diagnostic);
  });
  return isSound ? geometry : undefined;
}

/** As `buildGeometry`, but of the patches that can be built, whatever their faults. For drawing, not for solving. */
export function draftGeometry(model: Shapes, variables: Variables, report: Report): Geometry | undefined {
  let isFaultless = true;
  const watched: Report = (diagnostic) => {
    isFaultless = false;
    report(diagnostic);
  };
  const built = buildPatches(model.patches, variables, watched);
  if (built.length === 0) return undefined;
  if (!isFaultless) return joinPatches(built, model, report);
  const joins = JSON.stringify([
    model.slits.map(({ sides }) => sides.map(partKey)),
    model.meshes?.flatMap(({ patches, settings }) =>
      settings.join_within ? [patches, numberOf(settings.join_within)] : [],
    ),
  ]);
  if (last?.joins === joins && areSamePatches(last.built, built)) {
    const patches = last.geometry.patches.map((patch, index) => {
      return { ...patch, name: built[index].name, source: built[index].source };
    });
    return { ...last.geometry, patches };
  }
  const geometry = joinPatches(built, model, watched);
  if (isFaultless) last = { built, joins, geometry };
  return geometry;
}

/** The last geometry that gave no diagnostic, so that an edit of the physics does not join and check it again. */
let last: { built: BuiltPatch[]; joins: string; geometry: Geometry } | undefined;

function areSamePatches(ours: readonly BuiltPatch[], theirs: readonly BuiltPatch[]): boolean {
  return (
    ours.length === theirs.length &&
    ours.every(({ nurbs, region }, index) => {
      const other = theirs[index].nurbs;
      return (
        region === theirs[index].region &&
        areSameLists(nurbs.points, other.points) &&
        areSameLists(nurbs.weights, other.weights) &&
        nurbs.bases.length === other.bases.length &&
        nurbs.bases.every(({ knots }, direction) => areSameLists(knots, other.bases[direction].knots))
      );
    })
  );
}

function joinPatches(built: readonly BuiltPatch[], model: Shapes, report: Report): Geometry {
  const isComplete = built.length === model.patches.length;
  let arePatchesSound = isComplete;
  const watched: Report = (diagnostic) => {
    arePatchesSound = false;
    report(diagnostic);
  };
  const dimension = built[0].nurbs.bases.length === 3 ? 3 : 2;
  const box = enclosing(built.map(({ nurbs }) => boxOf(nurbs)));
  const size = diagonalOf(box);
  const patches = built.map((patch, index): Patch => ({
    ...patch,
    origin: wholeOrigin(index, dimension),
    orientation: 1,
    tolerance: toleranceOf(patch.nurbs, size),
  }));

  const collapses = findCollapses(patches);
  const taken = new Set(collapses.map(({ part }) => partKey(part)));
  const sides = patches
    .flatMap((_, patch) => sidesOf(patch, dimension))
    .filter((side) => !taken.has(partKey(side)));
  const interfaces = findInterfaces(
    sides.map((side) => describeSide(patches, side)),
    // Slits count patches by their place in the model, which a missing one would shift.
    slitTest(isComplete ? model.slits : []),
  );
  for (const { first, second } of interfaces) taken.add(partKey(first)).add(partKey(second));
  const outerSides = sides.filter((side) => !taken.has(partKey(side)));

  const snapped = snapInterfaces(patches, interfaces, collapses);
  const cells = snapped.map(cellsOf);
  let measure = 0;
  patches.forEach((patch, index) => {
    const signed = measureOf(cells[index]);
    patch.nurbs = snapped[index];
    patch.orientation = signed < 0 ? -1 : 1;
    measure += Math.abs(signed);
    attempt(watched, () => checkFolds(patch, cells[index], report));
  });

  const centre = centreOf(box);
  const geometry: Geometry = {
    dimension,
    patches,
    interfaces,
    ties: [],
    collapses,
    outerSides,
    centre,
    size,
    measure,
  };
  return arePatchesSound ? withTies(geometry, cells, model, report) : geometry;
}

type BuiltPatch = Pick<Patch, 'name' | 'source' | 'nurbs' | 'region'>;

/** Those that can be built, and have the dimension of the first. */
function buildPatches(
  definitions: readonly PatchDefinition[],
  variables: Variables,
  report: Report,
): BuiltPatch[] {
  if (definitions.length === 0) {
    const message =
      'The model has no geometry. Add a patch, such as `patch plate = rectangle { from: (0, 0), to: (1, 1) }`.';
    report(codes.error('no-patches', START_OF_FILE, message));
  }
  const built: BuiltPatch[] = [];
  for (const definition of definitions) {
    const { name, source } = definition;
    const nurbs = attempt(report, () => buildPatch(definition, variables));
    if (!nurbs) continue;
    const dimension = built.at(0)?.nurbs.bases.length ?? nurbs.bases.length;
    if (nurbs.bases.length === dimension) {
      built.push({
        name,
        source,
        nurbs,
        region: 'shape' in definition ? definition.laid?.region : undefined,
      });
    } else {
      const message = `Patch ${name} is ${nurbs.bases.length}D, but patch ${built[0].name} is ${dimension}D. A model is one or the other; \`extrude\` makes a plane patch a solid.`;
      report(codes.error('patch-dimension', source, message));
    }
  }
  return built;
}
