import { formatCount } from '../../solver/diagnostics/wording.ts';
import { add, constant, multiply, subtract, ZERO } from '../../solver/expression/build.ts';
import type { Expr } from '../../solver/expression/expression.ts';
import { withoutRounding } from '../../solver/geometry/regions/curve.ts';
import { FIGURES, type Figure, type FigureParameter } from '../../solver/geometry/regions/sketch/figures.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { range } from '../../solver/splines/tensor.ts';
import type { CallSite, FunctionSpec } from './calls.ts';
import { codes } from './codes.ts';
import {
  asNumber,
  asVector,
  constantOf,
  figure,
  list,
  number,
  sizeOf,
  vector,
  wrongType,
  type Content,
  type Term,
} from './terms.ts';

// The functions that make the items of an outline.

function planePoint(term: Term, user: string): Expr[] {
  const point = asVector(term, user);
  if (point.length !== 2) throw wrongType(term, user, 'a point of 2 coordinates');
  return point;
}

function parameterAt({ parameters }: Figure, index: number): FigureParameter {
  return parameters[Math.min(index, parameters.length - 1)];
}

function figureFunction(kind: string, spec: Figure): FunctionSpec {
  const { doc, parameters, variadic } = spec;
  const lower = (args: Term[], { user }: CallSite): Content => {
    args.forEach((arg, index) => {
      const { is } = parameterAt(spec, index);
      if (is === 'point' || (is === 'point or length' && arg.type === 'vector')) planePoint(arg, user);
      else asNumber(arg, user);
    });
    return figure(kind, args);
  };
  return { doc, parameters, variadic, lower };
}

/** A rigid motion of the plane. */
interface Motion {
  move(point: Expr[]): Expr[];
  angle: number;
}

/** A copy keeps the place in the text of what it copies. */
function copyOf(term: Term, motion: Motion, user: string): Term {
  if (term.type === 'list') return { ...term, items: term.items.map((item) => copyOf(item, motion, user)) };
  if (term.type === 'vector') return { ...term, ...vector(motion.move(planePoint(term, user))) };
  if (term.type !== 'figure')
    throw wrongType(term, user, 'a point, an item of an outline such as `circle(C, r)`, or a list of them');
  const items = term.items.map((item) => (item.type === 'vector' ? copyOf(item, motion, user) : item));
  const turning = FIGURES[term.kind].parameters.findIndex(({ is }) => is === 'angle');
  if (turning >= 0 && motion.angle !== 0) {
    const own = items.at(turning);
    items[turning] = {
      source: (own ?? term).source,
      ...number(add(own ? asNumber(own, user) : ZERO, constant(motion.angle))),
    };
  }
  return { ...term, items };
}

function copies(
  [original, count]: Term[],
  { user, source }: CallSite,
  motionOf: (index: number, count: number) => Motion,
): Content {
  const written = count.type === 'number' ? (constantOf(count) ?? NaN) : NaN;
  const whole = Math.round(written);
  if (!(whole >= 0 && Math.abs(written - whole) <= 1e-12 * whole))
    throw codes.fault('value-range', count.source, `${user} needs a constant, whole number of copies.`);
  if (whole * sizeOf(original) > LIMITS.copiedItems) {
    const message = `This makes more than ${formatCount(LIMITS.copiedItems)} items, which is the limit. Use fewer copies, or model a part by symmetry.`;
    throw codes.fault('expression-limit', source, message);
  }
  return list(range(whole).map((index) => copyOf(original, motionOf(index, whole), user)));
}

const ORIGINAL = { name: 'X', doc: 'A point, an item of an outline, or a list of them.' };
const COUNT = { name: 'n', doc: 'How many there are, the first being X.' };

export const FIGURE_FUNCTIONS: Record<string, FunctionSpec> = {
  ...Object.fromEntries(Object.entries(FIGURES).map(([kind, spec]) => [kind, figureFunction(kind, spec)])),
  repeat: {
    doc: 'A list of copies of a hole, or of a part of an outline, in a row.',
    parameters: [ORIGINAL, COUNT, { name: 'step', doc: 'The vector from each to the next.' }],
    lower(args, site) {
      const step = planePoint(args[2], site.user);
      return copies(args, site, (index) => ({
        angle: 0,
        move: (point) => point.map((value, axis) => add(value, multiply(index, step[axis]))),
      }));
    },
  },
  polar: {
    doc: 'A list of copies of a hole, or of a part of an outline, evenly round a centre and anticlockwise.',
    parameters: [ORIGINAL, COUNT, { name: 'C', doc: 'The centre.' }],
    lower(args, site) {
      const centre = planePoint(args[2], site.user);
      return copies(args, site, (index, count) => {
        const angle = (2 * Math.PI * index) / count;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(withoutRounding);
        const move = (point: Expr[]): Expr[] => {
          const [x, y] = point.map((value, axis) => subtract(value, centre[axis]));
          const arm = [subtract(multiply(cos, x), multiply(sin, y)), add(multiply(sin, x), multiply(cos, y))];
          return index === 0 ? point : arm.map((value, axis) => add(centre[axis], value));
        };
        return { angle, move };
      });
    },
  },
};
