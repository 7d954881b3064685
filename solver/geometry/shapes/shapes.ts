import { formatNumber } from '../../diagnostics/wording.ts';
import { COORDINATES, type Variables } from '../../expression/expression.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Block, PatchDefinition, Value } from '../../model/model.ts';
import {
  either,
  integer,
  listOf,
  NUMBER,
  perDirection,
  type BlockSpec,
  type SettingSpec,
  type SettingType,
} from '../../model/spec.ts';
import { itemsOf } from '../../model/values.ts';
import { uniformBasis } from '../../splines/knots.ts';
import { controlPoint, type Nurbs } from '../../splines/nurbs.ts';
import { combinations, range } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import { buildAnnulus } from './annulus.ts';
import { finiteNumber, finitePoint, PLANE_ADVICE, requiredSetting } from './shape-values.ts';
import { buildWrittenPatch, nestingOf } from './written-patch.ts';

export interface Shape extends BlockSpec {
  /** The patch as written, before `extrude`. Throws a ModelError. */
  build: (block: Block, variables: Variables) => Nurbs;
}

const POINT: SettingType = { is: 'vector', length: 'any' };

function optional(type: SettingType, doc: string, fallback?: string): SettingSpec {
  return { type, doc, varies: ['states', 'time'], ...(fallback && { default: fallback }) };
}

function required(type: SettingType, doc: string): SettingSpec {
  return { ...optional(type, doc), required: true };
}

function rowsOf(type: SettingType): SettingType {
  return either(listOf(listOf(type)), listOf(listOf(listOf(type))));
}

const extrude = optional(NUMBER, 'Makes a 2D patch a solid: w runs from z = 0 to this height.');
const from = required(POINT, 'The corner where every parameter is 0.');
const to = required(POINT, 'The opposite corner.');

export const SHAPES: Record<string, Shape> = {
  nurbs: {
    doc: 'A NURBS patch, written out.',
    snippet: 'degree: [${1:1}, ${2:1}]\npoints: [\n\t[${3:(0, 0), (1, 0)}],\n\t[${4:(0, 1), (1, 1)}],\n]',
    settings: {
      degree: {
        doc: 'The degree along u, v and w.',
        type: perDirection(integer(1, LIMITS.degree)),
        required: true,
      },
      knots: {
        doc: 'A knot vector for each direction, with points + degree + 1 knots over any range.',
        type: listOf(listOf(NUMBER)),
        default: 'open and uniform',
      },
      points: required(
        rowsOf(POINT),
        'Cartesian control points in rows: the innermost list runs along u, the next along v, the outermost along w.',
      ),
      weights: optional(
        rowsOf(NUMBER),
        'A positive weight for each control point, in the same rows.',
        'all 1',
      ),
      extrude,
    },
    build: buildWrittenPatch,
  },
  rectangle: {
    doc: 'A rectangle of degree 1, with u along x and v along y.',
    snippet: 'from: (${1:0}, ${2:0}), to: (${3:1}, ${4:1})',
    settings: { from, to, extrude },
    build: (block, variables) => buildBox(block, variables, 2),
  },
  box: {
    doc: 'A box of degree 1, with u, v and w along x, y and z.',
    snippet: 'from: (${1:0}, ${2:0}, ${3:0}), to: (${4:1}, ${5:1}, ${6:1})',
    settings: { from, to },
    build: (block, variables) => buildBox(block, variables, 3),
  },
  quad: {
    doc: 'A quadrilateral of degree 1, with straight sides.',
    snippet: 'corners: [${1:(0, 0)}, ${2:(1, 0)}, ${3:(1, 1)}, ${4:(0, 1)}]',
    settings: {
      corners: required(
        listOf(POINT, 4),
        'The corners in order around it: u runs from the first to the second, v from the first to the last.',
      ),
      extrude,
    },
    build: buildQuad,
  },
  annulus: {
    doc: 'An exact ring or a sector of one, of degree [1, 2]: u runs outwards and v along the angle.',
    snippet: 'radii: [${1:1}, ${2:2}], angles: [${3:0}, ${4:90 * deg}]',
    settings: {
      radii: required(
        listOf(NUMBER, 2),
        'The inner and the outer radius. An inner radius of 0 gives a disc.',
      ),
      angles: optional(
        listOf(NUMBER, 2),
        'Where v starts and ends, in radians from the x axis.',
        'the full ring',
      ),
      center: optional(POINT, 'The centre of the circles.', '(0, 0)'),
      extrude,
    },
    build: buildAnnulus,
  },
};

/** Undefined where the text is too incomplete to tell. */
export function dimensionOf(patch: PatchDefinition): 2 | 3 | undefined {
  if ('imported' in patch) return patch.imported.bases.length === 3 ? 3 : 2;
  const { kind, settings } = patch.shape;
  if (kind === 'box' || settings.extrude) return 3;
  if (kind !== 'nurbs') return Object.hasOwn(SHAPES, kind) ? 2 : undefined;
  const nesting = settings.points && nestingOf(settings.points);
  return nesting === 2 || nesting === 3 ? nesting : undefined;
}

export function buildShape(block: Block, variables: Variables): Nurbs {
  const nurbs = SHAPES[block.kind].build(block, variables);
  return block.settings.extrude ? extrudeNurbs(nurbs, block.settings.extrude, variables) : nurbs;
}

function extrudeNurbs(nurbs: Nurbs, value: Value, variables: Variables): Nurbs {
  if (nurbs.bases.length === 3) {
    throw codes.fault('patch-dimension', value.source, 'This patch is a solid already. Remove `extrude`.');
  }
  const height = finiteNumber(value, variables);
  if (height === 0) {
    throw codes.fault(
      'shape-size',
      value.source,
      'A height of 0 leaves no volume. Give another, or remove `extrude`.',
    );
  }
  const layer = (z: number): number[] =>
    range(nurbs.weights.length).flatMap((index) => [...controlPoint(nurbs, index), z]);
  return {
    bases: [...nurbs.bases, uniformBasis(1, 2)],
    points: Float64Array.from([...layer(0), ...layer(height)]),
    weights: Float64Array.from([...nurbs.weights, ...nurbs.weights]),
  };
}

function multilinear(corners: number[][]): Nurbs {
  return {
    bases: corners[0].map(() => uniformBasis(1, 2)),
    points: Float64Array.from(corners.flat()),
    weights: new Float64Array(corners.length).fill(1),
  };
}

function buildBox(block: Block, variables: Variables, dimension: number): Nurbs {
  const advice = dimension === 2 ? 'For a solid, use `box` or `extrude`.' : 'In the plane, use `rectangle`.';
  const start = finitePoint(requiredSetting(block, 'from'), variables, dimension, advice);
  const opposite = requiredSetting(block, 'to');
  const end = finitePoint(opposite, variables, dimension, advice);
  const flat = start.findIndex((value, axis) => value === end[axis]);
  if (flat >= 0) {
    const message = `Both corners have ${COORDINATES[flat]} = ${formatNumber(end[flat])}, so the ${block.kind} is flat. Give two opposite corners.`;
    throw codes.fault('shape-size', opposite.source, message);
  }
  return multilinear(combinations(start.map((value, axis) => [value, end[axis]])));
}

function buildQuad(block: Block, variables: Variables): Nurbs {
  const corners = itemsOf(requiredSetting(block, 'corners'));
  const [a, b, c, d] = corners.map((corner) => finitePoint(corner, variables, 2, PLANE_ADVICE));
  return multilinear([a, b, d, c]);
}
