import type { Source } from '../../diagnostics/diagnostic.ts';
import { constant, ZERO } from '../../expression/build.ts';
import { COORDINATES, NORMALS, usesVariable, type Expr } from '../../expression/expression.ts';
import { centroidOf } from '../../geometry/centroid.ts';
import { isSide } from '../../geometry/parts.ts';
import type { Block, Part } from '../../model/model.ts';
import { expressionsOf, numberOf, vectorOf } from '../../model/values.ts';
import { MOTION } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';
import { ramped } from '../data.ts';

/** Sides that move as one body. Its data are functions of time and states. */
export interface RigidBoundary {
  boundary: number;
  parts: Part[];
  source: Source;
  centre: number[];
  isFinite: boolean;
  /** The centre's motion along each axis, and the rotation, where they are prescribed. */
  translation: (Expr | undefined)[];
  turn?: Expr[];
  force?: Expr[];
  torque?: Expr[];
}

/** The settings that a rigid boundary takes for itself. Others act on its sides. */
export const RIGID_SETTINGS: readonly string[] = ['u', ...MOTION, 'turn', 'force', 'torque'];

/** The point that a boundary turns about. */
export function centreOf({ model, mesh, boundaries }: Setup, boundary: number): number[] {
  const { center } = model.boundaries[boundary].settings;
  return center ? vectorOf(center) : centroidOf(mesh.geometry, boundaries[boundary]);
}

export function isFiniteOn({ materials, boundaries }: Setup, boundary: number): boolean {
  return boundaries[boundary].some(({ patch }) => materials[patch]?.behaviour === 'finite strain');
}

/** Throws a ModelError for settings of rigid motion that do not fit the model, or one another. */
export function checkRigidSettings({ model, mesh }: Setup, boundary: number): void {
  const { settings } = model.boundaries[boundary];
  const refuse = (name: string, message: string): never => {
    throw codes.fault('misplaced-condition', settings[name]!.source, message);
  };
  const isRigid = isRigidBoundary(settings);
  for (const name of ['turn', 'torque'].filter((each) => settings[each])) {
    if (mesh.kinematics.isAxisymmetric)
      refuse(name, `A ring cannot turn in its section without straining, so it takes no \`${name}\`.`);
    if (expressionsOf(settings[name]!).length !== (model.dimension === 2 ? 1 : 3))
      refuse(name, `\`${name}\` is a number in 2D, and in 3D a vector along its axis.`);
  }
  if (settings.while && settings.periodic) refuse('while', '`periodic` cannot be let go. Remove `while`.');
  if (settings.torque && !isRigid) refuse('torque', '`torque` loads a rigid boundary. Add `rigid: true`.');
  if (settings.center && !isRigid && !settings.turn)
    refuse('center', '`center` is for `turn` and for `rigid: true`.');
  if (settings.un && (isRigid || settings.turn))
    refuse('un', 'A rigid motion has no one normal component. Use `u`.');
  const component = MOTION.find((name) => settings[name]);
  if (component && settings.turn && !isRigid)
    refuse(
      component,
      '`turn` prescribes every component. Use `u`, or add `rigid: true` to leave the others free.',
    );
}

export function isRigidBoundary({ rigid }: Block['settings']): boolean {
  return rigid !== undefined && numberOf(rigid) !== 0;
}

export function rigidBoundaryOf(setup: Setup, boundary: number): RigidBoundary {
  const { model, mesh, boundaries } = setup;
  const { settings } = model.boundaries[boundary];
  const { source } = settings.rigid!;
  const parts = boundaries[boundary];
  if (!parts.every(isSide))
    throw codes.fault('misplaced-condition', source, 'Only whole sides can be rigid.');
  const datum = (name: string): Expr[] | undefined => {
    const value = settings[name];
    if (!value) return undefined;
    if (value.type !== 'word' && !usesVariable(expressionsOf(value), [...COORDINATES, ...NORMALS]))
      return ramped(model, expressionsOf(value), value.usesTime);
    const message = `On a rigid boundary, \`${name}\` is the motion of its center, and cannot vary over it. Use \`turn\` to rotate it.`;
    throw codes.fault('misplaced-condition', value.source, message);
  };
  const twice = MOTION.find((name, axis) => settings[name] && (settings.u || axis >= model.dimension));
  if (twice)
    throw codes.fault(
      'conflicting-values',
      settings[twice]!.source,
      `This boundary has no \`${twice}\` left to prescribe. Remove it.`,
    );
  const translation = datum('u') ?? MOTION.slice(0, model.dimension).map((name) => datum(name)?.[0]);
  const rigid = {
    boundary,
    parts,
    source,
    centre: centreOf(setup, boundary),
    isFinite: isFiniteOn(setup, boundary),
    translation,
    turn: datum('turn'),
    force: datum('force'),
    torque: datum('torque'),
  };
  if (!mesh.kinematics.isAxisymmetric) return rigid;
  // A rigid ring moves along the axis alone.
  return { ...rigid, turn: [ZERO], translation: [translation[0] ?? ZERO, translation[1]] };
}

/** To the stress beside it, a rigid boundary is a clamp. Its values are not known. */
export function asClamp({ boundary, parts, source, centre }: RigidBoundary): Support[] {
  const exprs = [constant(NaN)];
  return parts.flatMap((part) =>
    centre.map((_, direction) => ({ setting: 'rigid', source, exprs, boundary, part, direction })),
  );
}
