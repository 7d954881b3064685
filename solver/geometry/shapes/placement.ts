import { formatPoint } from '../../diagnostics/wording.ts';
import type { Variables } from '../../expression/expression.ts';
import type { Block, Value } from '../../model/model.ts';
import { either, NUMBER, type SettingSpec } from '../../model/spec.ts';
import { rewriting } from '../../model/values.ts';
import { basisOn } from '../../splines/basis.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { uniformBasis } from '../../splines/knots.ts';
import { controlPoint, type Nurbs } from '../../splines/nurbs.ts';
import { combinations, range } from '../../splines/tensor.ts';
import { boxOf, diagonalOf } from '../boxes.ts';
import { codes } from '../codes.ts';
import { arc, withoutRounding } from '../regions/curve.ts';
import { crossProduct, dotProduct, moved, norm } from '../vectors.ts';
import { finiteNumber, finiteNumbers, optional, POINT } from './shape-values.ts';

/** What every shape takes, in the order in which it is applied. */
export const PLACEMENT_SETTINGS: Record<string, SettingSpec> = {
  extrude: optional(NUMBER, 'Makes a plane shape a solid: w runs from z = 0 to this height.'),
  revolve: optional(
    NUMBER,
    'Makes a plane shape a solid by turning it about the y axis, towards +z: w runs through this angle.',
  ),
  turn: optional(
    either(NUMBER, { is: 'vector', length: 3 }),
    'Then turns it by this angle about the z axis. In 3D a vector gives the axis, and its length the angle.',
  ),
  move: optional(POINT, 'Then moves it by this vector.'),
};

type Mapping = (point: number[]) => number[];

export interface Placement {
  /** Throws a ModelError if the patch cannot be placed so. */
  of(nurbs: Nurbs): Nurbs;
  /** Where a point of a plane shape comes to lie, at this share of its sweep. */
  pointAt(point: number[], share: number): number[];
  /** Plane shapes of one key can meet side to side. The maps lead to the plane that they share, and back. */
  plane: { key: string; into: Mapping; back: Mapping };
}

/** The curve that w follows, and where each of its control points takes a point of the plane. */
interface Sweep {
  path: Nurbs;
  carry(point: number[], along: number[]): number[];
  source: Value['source'];
}

/** Throws a ModelError. */
export function placementOf({ settings }: Block, variables: Variables): Placement {
  const { extrude, revolve, turn, move } = settings;
  if (extrude && revolve)
    throw codes.fault(
      'patch-dimension',
      revolve.source,
      'A shape is extruded or revolved, not both. Remove one.',
    );
  const sweep = extrude ? extrusion(extrude, variables) : revolve && revolution(revolve, variables);
  const [angles, shift] = [turn, move].map((value) => (value ? finiteNumbers(value, variables) : []));
  const spin = angles.length === 3 ? angles : [0, 0, angles[0] ?? 0];
  const offset = range(3).map((axis) => shift[axis] ?? 0);
  const shifted = (point: number[]): number[] =>
    turn || move ? moved(rotated(point, spin), 1, offset) : point;
  const isLevel = !revolve && spin[0] === 0 && spin[1] === 0;
  const same: Mapping = (point) => point;
  return {
    of(nurbs) {
      if (revolve && nurbs.bases.length === 2) requireOneSideOfAxis(nurbs, revolve);
      const swept = sweep ? sweptNurbs(nurbs, sweep) : nurbs;
      const spatial = [angles, shift].findIndex(({ length }) => length > swept.bases.length);
      if (spatial < 0) return turn || move ? mappedNurbs(swept, shifted) : swept;
      const message = 'This shape lies in the plane, so it turns by an angle and moves by two components.';
      throw codes.fault('patch-dimension', ([turn, move][spatial] as Value).source, message);
    },
    pointAt: (point, share) =>
      shifted(sweep ? sweep.carry(point, evaluateNurbs(sweep.path, [share]).position) : point),
    plane: {
      key: JSON.stringify([[...(sweep?.path.points ?? [])], isLevel ? offset[2] : [spin, offset]]),
      into: isLevel ? shifted : same,
      back: isLevel && (turn || move) ? (point) => rotated(moved(point, -1, offset), [0, 0, -spin[2]]) : same,
    },
  };
}

/** The image under an affine map. */
export function mappedNurbs(nurbs: Nurbs, map: Mapping): Nurbs {
  const points: number[] = [];
  for (let index = 0; index < nurbs.weights.length; index++) points.push(...map(controlPoint(nurbs, index)));
  return { ...nurbs, points: new Float64Array(points) };
}

/** By Rodrigues' formula, about `spin` and by its length. */
function rotated(point: number[], spin: number[]): number[] {
  const angle = norm(spin);
  if (angle === 0) return point;
  const axis = spin.map((value) => value / angle);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(withoutRounding);
  const [along, across] = [dotProduct(point, axis), crossProduct(axis, point)];
  return point.map((value, k) => cos * value + sin * across[k] + (1 - cos) * along * axis[k]);
}

function extrusion(value: Value, variables: Variables): Sweep {
  const height = finiteNumber(value, variables);
  if (height === 0)
    throw codes.fault(
      'shape-size',
      value.source,
      'A height of 0 leaves no volume. Give another, or remove `extrude`.',
    );
  const path = {
    bases: [uniformBasis(1, 2)],
    points: Float64Array.of(0, height),
    weights: Float64Array.of(1, 1),
  };
  return { path, carry: (point, along) => [...point, ...along], source: value.source };
}

function revolution(value: Value, variables: Variables): Sweep {
  const angle = finiteNumber(value, variables);
  const turns = Math.abs(angle) / (2 * Math.PI);
  if (turns === 0 || turns > 1 + 1e-6) {
    const fixes =
      turns > 0 && Math.abs(angle) <= 360
        ? rewriting(value, 'Read the angle as degrees', `${angle} * deg`)
        : [];
    const message =
      'The angle must be more than 0, and a whole turn at most. Angles are in radians: write 90 * deg for 90 degrees.';
    throw codes.fault('shape-size', value.source, message, { fixes });
  }
  const path = unitArc(0, turns > 1 - 1e-7 ? Math.sign(angle) * 2 * Math.PI : angle);
  return { path, carry: ([x, y], [cos, sin]) => [x * cos, y, x * sin], source: value.source };
}

/** An arc of the unit circle as one NURBS. */
export function unitArc(start: number, sweep: number): Nurbs {
  const curves = arc([0, 0], 1, start, sweep);
  const breaks = range(curves.length + 1).map((index) => ({ value: index / curves.length, continuity: 0 }));
  const joined = <T>(lists: T[][]): T[] => lists.flatMap((list, index) => list.slice(Math.min(index, 1)));
  return {
    bases: [basisOn(2, breaks)],
    points: Float64Array.from(joined(curves.map(({ points }) => points)).flat()),
    weights: Float64Array.from(joined(curves.map(({ weights }) => weights))),
  };
}

function sweptNurbs(nurbs: Nurbs, sweep: Sweep): Nurbs {
  const { path, source } = sweep;
  if (nurbs.bases.length === 3)
    throw codes.fault('patch-dimension', source, 'This patch is a solid already. Remove this setting.');
  const pairs = combinations([range(nurbs.weights.length), range(path.weights.length)]);
  return {
    bases: [...nurbs.bases, ...path.bases],
    points: Float64Array.from(
      pairs.flatMap(([own, along]) => sweep.carry(controlPoint(nurbs, own), controlPoint(path, along))),
    ),
    weights: Float64Array.from(pairs, ([own, along]) => nurbs.weights[own] * path.weights[along]),
  };
}

function requireOneSideOfAxis(nurbs: Nurbs, { source }: Value): void {
  const box = boxOf(nurbs);
  const tolerance = 1e-6 * diagonalOf(box);
  if (box.low[0] >= -tolerance) return;
  const grid = combinations(
    nurbs.bases.map(({ knots, degree }) =>
      range(9).map((k) => knots[degree] + (k / 8) * (knots[knots.length - degree - 1] - knots[degree])),
    ),
  );
  const point = grid.map((at) => evaluateNurbs(nurbs, at).position).find(([x]) => x < -tolerance);
  if (!point) return;
  const message = `To be revolved about the y axis, a shape must have x >= 0 throughout, but this one reaches ${formatPoint(point)}. Draw half of the section.`;
  throw codes.fault('shape-size', source, message, { point: [...point, 0] });
}
