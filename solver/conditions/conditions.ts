import { sum } from 'd3-array';
import { wholePatch } from '../assembly/points.ts';
import { cached, mapDistinct } from '../cache.ts';
import { add, divide } from '../expression/build.ts';
import { offsetFrom } from '../expression/calculus.ts';
import { NORMALS, usesVariable, type Expr } from '../expression/expression.ts';
import { isOnAxis, trueMeasure } from '../geometry/axis.ts';
import type { Geometry, Mesh } from '../geometry/geometry.ts';
import { tieOn } from '../geometry/joins/ties.ts';
import { containsPart, isSide, partDimension, partName } from '../geometry/parts.ts';
import type { Part, Value } from '../model/model.ts';
import { expressionsOf } from '../model/values.ts';
import { MOTION } from '../problem/fields.ts';
import type { Setup } from '../problem/problem.ts';
import { range } from '../splines/tensor.ts';
import { codes } from './codes.ts';
import { ramped, type Datum } from './data.ts';
import { exactDatum, type ExactSolution, exactSolution } from './exact.ts';
import {
  centreOf,
  checkRigidSettings,
  isFiniteOn,
  isRigidBoundary,
  RIGID_SETTINGS,
  rigidBoundaryOf,
  type RigidBoundary,
} from './supports/rigid-boundary.ts';
import { turnedBy } from './supports/turn.ts';

/** One prescribed component on one part. */
export interface Support extends Datum {
  boundary: number;
  part: Part;
  /** An axis, or the outward normal. */
  direction: number | 'normal';
  /** Whether it is written on the other side of an interface. */
  isMirrored?: boolean;
  /** Of a face of a piston between bodies: whether it keeps the sum of their volumes, or a weighted sum. */
  piston?: 'even' | 'uneven';
}

/** On a boundary or a whole patch: a force per measure of the part, or (one expression) a pressure. */
export interface Load extends Datum {
  part: Part;
  isPressure: boolean;
}

/** The settings of a boundary that prescribe its motion. */
export const SUPPORT_SETTINGS: readonly string[] = ['u', 'un', ...MOTION, 'turn'];
/** These say how the others act, and are no data. */
const QUALIFIERS = ['center', 'rigid', 'periodic', 'while'];

export interface Conditions {
  supports: Support[];
  loads: Load[];
  /** Each with its stiffness as its one expression. It has no direction of its own. */
  springs: Support[];
  rigid: RigidBoundary[];
  /** For each patch. */
  exact: ExactSolution[];
}

/** The model's supports and loads, part by part,  with `exact` resolved and `t` applied. */
export function conditionsOf(setup: Setup, exactIn = exactSolution): Conditions {
  const { model, materials, mesh } = setup;
  const exact = mapDistinct(materials, (material) => exactIn(model, material, mesh.kinematics));
  const conditions: Conditions = { supports: [], loads: [], springs: [], rigid: [], exact };
  model.boundaries.forEach(({ settings }, boundary) => {
    checkRigidSettings(setup, boundary);
    const isRigid = isRigidBoundary(settings);
    if (isRigid) conditions.rigid.push(rigidBoundaryOf(setup, boundary));
    const elsewhere = [...QUALIFIERS, ...(isRigid ? RIGID_SETTINGS : settings.turn ? ['u'] : [])];
    for (const [setting, value] of Object.entries(settings)) {
      if (value && !elsewhere.includes(setting))
        addBoundarySetting(setup, boundary, setting, value, conditions);
    }
  });
  const body = model.loads?.settings.body;
  if (body) {
    const forceIn = resolver(setup, 'body', body, exact);
    for (const patch of range(exact.length)) {
      const part = wholePatch(patch, model.dimension);
      conditions.loads.push({
        setting: 'body',
        source: body.source,
        exprs: forceIn(patch),
        part,
        isPressure: false,
      });
    }
  }
  return conditions;
}

function addBoundarySetting(
  setup: Setup,
  boundary: number,
  setting: string,
  value: Value,
  { supports, loads, springs, exact }: Conditions,
): void {
  const { geometry } = setup.mesh;
  const { source } = value;
  const parts = setup.boundaries[boundary].map((part) => uncollapsed(geometry, part));
  const exprsIn =
    setting === 'turn' ? turning(setup, boundary, exact) : resolver(setup, setting, value, exact);
  const spread = setting === 'force' ? totalMeasure(setup.mesh, parts, value) : 1;

  for (const part of parts) {
    const exprs = exprsIn(part.patch);
    checkPlace(geometry, part, { setting, source, exprs });
    if (setting === 'spring') {
      if (isOnAxis(setup.mesh, part))
        throw codes.fault(
          'misplaced-condition',
          source,
          'The axis has no area for a spring. Put it on a side that leaves the axis.',
        );
      springs.push({ setting, source, exprs: expressionsOf(value), boundary, part, direction: 0 });
    } else if (setting === 'u' || setting === 'turn') {
      supports.push(
        ...exprs.map((expr, direction) => ({ setting, source, exprs: [expr], boundary, part, direction })),
      );
    } else if (setting === 'un' || MOTION.includes(setting)) {
      const direction = setting === 'un' ? 'normal' : MOTION.indexOf(setting);
      supports.push({ setting, source, exprs, boundary, part, direction });
    } else {
      const shares = spread === 1 ? exprs : exprs.map((expr) => divide(expr, spread));
      loads.push({ setting, source, exprs: shares, part, isPressure: setting === 'pressure' });
    }
  }
}

/** The motion of a boundary that turns: its `u`, if it has one, and the rotation. */
function turning(setup: Setup, boundary: number, exact: readonly ExactSolution[]): (patch: number) => Expr[] {
  const { u, turn } = setup.model.boundaries[boundary].settings;
  const angle = ramped(setup.model, expressionsOf(turn!), turn!.usesTime);
  const rotation = turnedBy(angle, offsetFrom(centreOf(setup, boundary)), isFiniteOn(setup, boundary));
  const motionIn = u && resolver(setup, 'u', u, exact);
  return (patch) => rotation.map((each, axis) => add(each, motionIn?.(patch)[axis] ?? 0));
}

/** Whatever varies in time, with the part that it acts on. */
export function dataOf({
  supports,
  loads,
  rigid,
}: Conditions): (Pick<Datum, 'exprs' | 'source'> & { part: Part })[] {
  const ofRigid = rigid.map(({ translation, turn = [], force = [], torque = [], parts, source }) => ({
    exprs: [...translation.flatMap((each) => each ?? []), ...turn, ...force, ...torque],
    part: parts[0],
    source,
  }));
  return [...supports, ...loads, ...ofRigid];
}

/** A value's expressions on each patch. Patches that share them get the same array, and so share compiled forms. */
function resolver(
  { model, mesh }: Setup,
  setting: string,
  value: Value,
  exact: readonly ExactSolution[],
): (patch: number) => Expr[] {
  if (value.type !== 'word') {
    const exprs = ramped(model, expressionsOf(value), value.usesTime);
    return () => exprs;
  }
  const derived = new Map<ExactSolution, Expr[]>();
  return (patch) =>
    cached(derived, exact[patch], () => {
      const exprs = exactDatum(exact[patch], setting, model.dimension, mesh.kinematics);
      if (!exprs) throw codes.fault('exact-incomplete', value.source, whatExactLacks(setting));
      return exprs;
    });
}

function whatExactLacks(setting: string): string {
  if (setting === 'u') return '`u: exact` needs a displacement: add exact { u: ... }.';
  return (
    `\`${setting}: exact\` needs the exact stress. In the \`exact\` block give every stress component, or u ` +
    '(with p, if the material is incompressible). A plastic material needs the stresses; finite strain needs u.'
  );
}

/** A collapsed side stands for the edge or point that it has shrunk to. */
function uncollapsed({ collapses }: Geometry, part: Part): Part {
  const shrunk = collapses.filter((each) => containsPart(each.part, part)).flatMap((each) => each.directions);
  return {
    patch: part.patch,
    ends: part.ends.map((end, direction) => end ?? (shrunk.includes(direction) ? 0 : null)),
  };
}

function totalMeasure(mesh: Mesh, parts: readonly Part[], { source }: Value): number {
  if (parts.some((part) => partDimension(part) !== partDimension(parts[0]))) {
    const message =
      'A force cannot be spread evenly over a mix of sides, edges and corners. Give each a boundary of its own.';
    throw codes.fault('misplaced-condition', source, message);
  }
  const total = sum(parts, (part) => trueMeasure(mesh, part));
  if (total > 0 && !parts.every((part) => isSide(part) && isOnAxis(mesh, part))) return total;
  throw codes.fault(
    'misplaced-condition',
    source,
    'The axis has no area for a force. Put it on a corner, or on a side.',
  );
}

function checkPlace(geometry: Geometry, part: Part, { setting, source, exprs }: Datum): void {
  const refuse = (message: string): never => {
    throw codes.fault('misplaced-condition', source, message);
  };
  if (setting === 'uz' && geometry.dimension === 2) refuse('A plane model has no uz. Prescribe ux or uy.');
  if (SUPPORT_SETTINGS.includes(setting) && tieOn(geometry, part)) {
    refuse(
      `${partName(geometry, part)} is periodic, or joined to sides that are unlike it, so it takes loads but no support. ` +
        'Support a corner instead, make the sides match, or part them with `slit`.',
    );
  }
  if (isSide(part)) return;
  const place = `${partName(geometry, part)} is ${partDimension(part) === 0 ? 'a point' : 'an edge'}`;
  if (setting === 'un') refuse(`${place}, which has no normal. Prescribe components instead, such as ux.`);
  if (setting === 'pressure') refuse(`${place}, which has no area for a pressure. Use \`force\`.`);
  if (setting === 'traction' && partDimension(part) === 0)
    refuse(`${place}, which takes no traction. Use \`force\`.`);
  if (usesVariable(exprs, NORMALS))
    refuse(`${place}, which has no normal. Write \`${setting}\` without one.`);
}
