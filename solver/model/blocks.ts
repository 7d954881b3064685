import { LIMITS } from './limits.ts';
import { BOOLEAN, either, integer, NUMBER, perDirection, POSITIVE, VECTOR, word } from './spec.ts';
import type { BlockSpec, SettingSpec, SettingType } from './spec.ts';

// The blocks that have no kinds. Shapes, materials and formulations each bring their own spec.

const VECTOR_OR_EXACT = either(VECTOR, word({ exact: 'Derived from the `exact` block.' }));

const ABOUT_AN_AXIS = either(NUMBER, { is: 'vector', length: 3 });

function onBoundary(type: SettingType, doc: string): SettingSpec {
  return { type, doc, varies: ['position', 'normal', 'time', 'states'] };
}

function inBody(type: SettingType, doc: string): SettingSpec {
  return { type, doc, varies: ['position', 'time', 'states'] };
}

export const MESH: BlockSpec = {
  doc: 'Refines the geometry without changing its shape: first the degree, then the knots.',
  snippet: 'degree: ${1:2}, elements: ${2:8}',
  settings: {
    degree: {
      doc: 'The degree to raise each direction to. A higher one is kept. Unless told, it is 3 with `accuracy`, and else 4 in a region.',
      type: perDirection(integer(1, LIMITS.degree)),
      default: "the geometry's",
    },
    elements: {
      doc: 'How many equal elements each knot span of the geometry is cut into. A region has 2 unless told.',
      type: perDirection(integer(1)),
      default: 1,
    },
    continuity: {
      doc: 'How many derivatives are continuous across the new knots.',
      type: perDirection(integer(0, LIMITS.degree - 1)),
      default: 'degree - 1',
    },
    size: {
      doc: 'The longest that an element may be. Knots are graded to follow it, and `elements` is then the least count.',
      type: perDirection(POSITIVE),
      varies: ['position'],
    },
    accuracy: {
      doc: "Refines where it is needed, until each output's estimated error is below this share of its value.",
      type: { is: 'number', min: 1e-10, max: 0.5 },
    },
    time_limit: {
      doc: 'The seconds that `accuracy` may take. After that, the best result so far is given with its error.',
      type: POSITIVE,
      default: 60,
    },
    join_within: { doc: 'Joins sides that lie this close, and do not quite touch.', type: POSITIVE },
  },
};

export const BOUNDARY: BlockSpec = {
  doc: 'Names some sides, edges or corners, and supports or loads them.',
  snippet: '$0',
  settings: {
    u: onBoundary(VECTOR_OR_EXACT, 'Prescribed displacement or velocity.'),
    ux: onBoundary(NUMBER, 'Prescribed x component of the displacement or velocity.'),
    uy: onBoundary(NUMBER, 'Prescribed y component of the displacement or velocity.'),
    uz: onBoundary(NUMBER, 'Prescribed z component of the displacement or velocity.'),
    un: onBoundary(NUMBER, 'Prescribed component along the outward normal. `un: 0` lets a side slide.'),
    traction: onBoundary(
      VECTOR_OR_EXACT,
      'Force per undeformed area (per length on an edge), fixed in direction.',
    ),
    pressure: onBoundary(NUMBER, 'Pushes on the surface, and follows it under finite strain.'),
    force: {
      doc: 'A total force, spread evenly. On a corner it is a point force.',
      type: VECTOR,
      varies: ['time', 'states'],
    },
    turn: {
      doc: 'A rigid rotation about `center`, which is added to `u`. `t` scales its angle. In 3D it is a vector along its axis.',
      type: ABOUT_AN_AXIS,
      varies: ['time', 'states'],
    },
    center: {
      doc: 'The point that `turn` turns about, and at which a rigid boundary is held and loaded.',
      type: VECTOR,
      default: 'the centroid',
    },
    rigid: {
      doc: 'The sides move as one rigid body. Supports prescribe its motion, `force` and `torque` load it, and the rest is free.',
      type: BOOLEAN,
      default: false,
    },
    torque: {
      doc: 'A moment on a rigid boundary. In 3D it is a vector.',
      type: ABOUT_AN_AXIS,
      varies: ['time', 'states'],
    },
    spring: {
      doc: 'A stiffness per undeformed area, in every direction. It is per length on an edge, and a whole on a corner.',
      type: POSITIVE,
      varies: ['position'],
    },
    periodic: {
      doc: 'The motion equals that on this boundary, which is these sides moved by one translation.',
      type: { is: 'boundary' },
    },
    while: {
      doc: "Once this fails, the boundary's supports and loads are let go.",
      type: BOOLEAN,
      varies: ['time', 'states'],
    },
  },
};

export const LOADS: BlockSpec = {
  doc: 'Loads on the whole body.',
  snippet: 'body: (${1:0}, ${2:-1})',
  settings: { body: inBody(VECTOR_OR_EXACT, 'Force per undeformed volume.') },
};

const STRESSES = ['sxx', 'syy', 'szz', 'sxy', 'sxz', 'syz'];

export const EXACT: BlockSpec = {
  doc: 'A known solution, to measure errors against and to derive data from.',
  snippet: 'u: (${1:x}, ${2:-y})',
  settings: {
    u: inBody(VECTOR, 'The displacement or velocity.'),
    p: inBody(NUMBER, 'The pressure: minus the mean stress.'),
    ...Object.fromEntries(STRESSES.map((name) => [name, inBody(NUMBER, `The ${name.slice(1)} stress.`)])),
  },
};

export const SOLVE: BlockSpec = {
  doc: 'How the load is applied. `t` runs from 0 to 1, and scales each datum that does not use it.',
  snippet: 'steps: ${1:10}',
  settings: {
    steps: {
      doc: 'The number of equal steps.',
      type: integer(1, LIMITS.steps),
      default: '1 if linear, otherwise 10',
    },
    newton: {
      doc: 'How each step is iterated.',
      type: word({
        guarded: "Newton's method with a predictor, a line search and cut-back.",
        plain: 'Textbook Newton from the last converged state.',
      }),
      default: 'guarded',
    },
    duration: { doc: 'Makes `t` a time that runs to this value. Nothing is then scaled.', type: POSITIVE },
    small_strain: {
      doc: 'Says that small-strain theory is meant, however large the strains and rotations. It changes no result.',
      type: BOOLEAN,
      default: false,
    },
  },
};

export const STATE: BlockSpec = {
  doc: 'A number that evolves in time. Geometry and conditions may use it.',
  snippet: 'start: ${1:0}, rate: ${2:1}',
  settings: {
    start: { doc: 'Its value at t = 0.', type: NUMBER, required: true },
    rate: {
      doc: 'Its derivative in time, which may use results.',
      type: NUMBER,
      required: true,
      varies: ['time', 'states', 'results'],
    },
  },
};
