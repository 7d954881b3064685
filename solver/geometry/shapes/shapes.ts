import { cached } from '../../cache.ts';
import { ignore, type Report } from '../../diagnostics/diagnostic.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import { COORDINATES, type Variables } from '../../expression/expression.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Block, LaidPatch, PatchDefinition } from '../../model/model.ts';
import {
  type BlockSpec,
  BOOLEAN,
  either,
  integer,
  listOf,
  NUMBER,
  perDirection,
  POSITIVE,
  type SettingType,
} from '../../model/spec.ts';
import { dependsOn, itemsOf } from '../../model/values.ts';
import { uniformBasis } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { combinations } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import { drawnOutline } from '../regions/drawing/drawn-outline.ts';
import type { Outline } from '../regions/loops.ts';
import { layoutMover } from '../regions/moved-layout.ts';
import { sketchedOutline } from '../regions/sketch/sketch.ts';
import { buildAnnulus } from './annulus.ts';
import { PLACEMENT_SETTINGS, placementOf } from './placement.ts';
import { finitePoint, optional, PLANE_ADVICE, POINT, required, requiredSetting } from './shape-values.ts';
import { buildWrittenPatch, nestingOf } from './written-patch.ts';

/** One patch, or a region: an outline that is laid out in patches. Either comes before its placement, and may throw a ModelError. */
export interface Shape extends BlockSpec {
  build?: (block: Block, variables: Variables) => Nurbs;
  outline?: (block: Block, variables: Variables, report: Report) => Outline;
}

function rowsOf(type: SettingType): SettingType {
  return either(listOf(listOf(type)), listOf(listOf(listOf(type))));
}

const from = required(POINT, 'The corner where every parameter is 0.');
const to = required(POINT, 'The opposite corner.');

const UNPLACED: Record<string, Shape> = {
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
    },
    build: buildWrittenPatch,
  },
  rectangle: {
    doc: 'A rectangle of degree 1, with u along x and v along y.',
    snippet: 'from: (${1:0}, ${2:0}), to: (${3:1}, ${4:1})',
    settings: { from, to },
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
    },
    build: buildAnnulus,
  },
  region: {
    doc: 'All that lies within an outline and outside its holes. It is cut into patches that keep the boundary exact.',
    snippet: 'outline: [${1:(0, 0), (4, 0), fillet((4, 2), 1), (0, 2)}]\nholes: [${2:circle((1, 1), 0.5)}]',
    settings: {
      outline: required({ is: 'outline' }, 'Its corners in order, in either sense, or one whole loop.'),
      holes: optional({ is: 'outline' }, 'A list of loops. Lists may nest.'),
    },
    outline: sketchedOutline,
  },
  drawing: {
    doc: "A region whose outline and holes are read from a DXF or an SVG file, in the file's own units.",
    snippet: 'file: "$1"',
    settings: {
      file: { doc: 'Its path, relative to the model.', type: { is: 'drawing file' }, required: true },
      layers: { doc: 'The layers to read.', type: listOf({ is: 'string' }), default: 'every visible one' },
      scale: { doc: 'Multiplies every length, before all else.', type: POSITIVE, default: 1 },
      inside: {
        doc: 'A point of the region to take, if there are several.',
        type: { is: 'vector', length: 2 },
      },
      close_gaps: {
        doc: 'The widest gap between two loose ends that is closed.',
        type: POSITIVE,
        default: "1e-4 of the drawing's diagonal",
      },
      smooth: { doc: 'Fits arcs to runs of short lines.', type: BOOLEAN, default: false },
    },
    outline: drawnOutline,
  },
};

export const SHAPES: Record<string, Shape> = Object.fromEntries(
  Object.entries(UNPLACED).map(([kind, shape]) => [
    kind,
    { ...shape, settings: { ...shape.settings, ...PLACEMENT_SETTINGS } },
  ]),
);

/** Whether it has yet to be laid out. */
export function isRegion(patch: PatchDefinition): patch is PatchDefinition & { shape: Block } {
  return 'shape' in patch && !patch.laid && SHAPES[patch.shape.kind].outline !== undefined;
}

/** Undefined where the text is too incomplete to tell. */
export function dimensionOf(patch: PatchDefinition): 2 | 3 | undefined {
  if ('imported' in patch) return patch.imported.bases.length === 3 ? 3 : 2;
  const { kind, settings } = patch.shape;
  if (kind === 'box' || settings.extrude || settings.revolve) return 3;
  if (kind !== 'nurbs') return Object.hasOwn(SHAPES, kind) ? 2 : undefined;
  const nesting = settings.points && nestingOf(settings.points);
  return nesting === 2 || nesting === 3 ? nesting : undefined;
}

/** The control net of a patch, in its place. A region must have been laid out. */
export function netOf(patch: PatchDefinition, variables: Variables): Nurbs {
  if ('imported' in patch) return patch.imported;
  const { shape, laid } = patch;
  const nurbs = laid ? laidPatch(shape, laid, variables) : SHAPES[shape.kind].build?.(shape, variables);
  if (!nurbs) throw new TypeError(`The region ${patch.name} has not been laid out.`);
  return placementOf(shape, variables).of(nurbs);
}

/** For each layout, what gives its patches for some variables. */
const followers = new WeakMap<LaidPatch['layout'], (variables: Variables) => Nurbs[]>();

function laidPatch(shape: Block, { layout, index }: LaidPatch, variables: Variables): Nurbs {
  const follow = cached(followers, layout, () => {
    const outlineAt = (at: Variables): Outline => SHAPES[shape.kind].outline?.(shape, at, ignore) as Outline;
    const own = Object.entries(shape.settings).filter(([name]) => !(name in PLACEMENT_SETTINGS));
    const moves = own.some(([, value]) => dependsOn(value, Object.keys(layout.variables)));
    if (!moves) return () => layout.patches;
    const move = layoutMover(outlineAt(layout.variables), layout.patches, shape.source);
    const made = new WeakMap<Variables, Nurbs[]>();
    return (at: Variables) => cached(made, at, () => move(outlineAt(at)));
  });
  return follow(variables)[index];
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
