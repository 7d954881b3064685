import { sum } from 'd3-array';
import { wholePatch } from '../assembly/points.ts';
import { cached, mapDistinct } from '../cache.ts';
import { divide } from '../expression/build.ts';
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

/** One prescribed component on one part. */
export interface Support extends Datum {
  boundary: number;
  part: Part;
  /** An axis, or the outward normal. */
  direction: number | 'normal';
  /** Whether it is written on the other side of an interface. */
  isMirrored?: boolean;
}

/** On a boundary or a whole patch: a force per measure of the part, or (one expression) a pressure. */
export interface Load extends Datum {
  part: Part;
  isPressure: boolean;
}

/** The settings of a boundary that prescribe its motion. The others are loads. */
export const SUPPORT_SETTINGS: readonly string[] = ['u', 'un', ...MOTION];

export interface Conditions {
  supports: Support[];
  loads: Load[];
  /** For each patch. */
  exact: ExactSolution[];
}

/** The model's supports and loads, part by part,  with `exact` resolved and `t` applied. */
export function conditionsOf(setup: Setup, exactIn = exactSolution): Conditions {
  const { model, materials, mesh } = setup;
  const exact = mapDistinct(materials, (material) => exactIn(model, material, mesh.kinematics));
  const conditions: Conditions = { supports: [], loads: [], exact };
  model.boundaries.forEach(({ settings }, boundary) => {
    for (const [setting, value] of Object.entries(settings)) {
      if (value) addBoundarySetting(setup, boundary, setting, value, conditions);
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
  { supports, loads, exact }: Conditions,
): void {
  const { geometry } = setup.mesh;
  const { source } = value;
  const parts = setup.boundaries[boundary].map((part) => uncollapsed(geometry, part));
  const exprsIn = resolver(setup, setting, value, exact);
  const spread = setting === 'force' ? totalMeasure(setup.mesh, parts, value) : 1;

  for (const part of parts) {
    const exprs = exprsIn(part.patch);
    checkPlace(geometry, part, { setting, source, exprs });
    if (setting === 'u') {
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
      `${partName(geometry, part)} is joined to sides that are unlike it, and such a join takes loads but no support. ` +
        'Make the sides match, or part them with `slit` and support each.',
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
