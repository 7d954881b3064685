import type { Source } from '../../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../../diagnostics/wording.ts';
import { codes } from '../../codes.ts';
import { difference, distance, moved } from '../../vectors.ts';
import {
  angleFrom,
  arc,
  arcBetween,
  line,
  mapped,
  withoutRounding,
  type Curve,
  type Point,
} from '../curve.ts';
import { chamfer, fillet, type CornerCut } from './corner-cuts.ts';
import { splineThrough } from './spline.ts';

export interface FigureParameter {
  name: string;
  doc: string;
  /** An angle turns with its figure. */
  is: 'point' | 'length' | 'angle' | 'point or length';
  optional?: boolean;
}

/** The values of a figure's arguments: its points, and its numbers, each in their order. */
export interface Arguments {
  points: Point[];
  numbers: number[];
  source: Source;
}

/** What may stand in an outline. Each throws a ModelError for what it cannot draw. */
export interface Figure {
  doc: string;
  parameters: FigureParameter[];
  /** The last parameter may be repeated. */
  variadic?: boolean;
  /** In the place of a corner, its first point. */
  cut?: CornerCut;
  /** Between two corners. `sense` is 1 in an anticlockwise loop, and -1 in a clockwise one. */
  side?(from: Point, to: Point, given: Arguments, sense: number): Curve[];
  /** On its own. */
  loop?(given: Arguments): Curve[];
}

const point = (name: string, doc: string): FigureParameter => ({ name, doc, is: 'point' });
const length = (name: string, doc: string): FigureParameter => ({ name, doc, is: 'length' });

export const FIGURES: Record<string, Figure> = {
  fillet: {
    doc: 'A corner of an outline, rounded. Fillets may use up a side.',
    parameters: [point('P', 'The corner.'), length('r', 'The radius.')],
    cut: fillet,
  },
  chamfer: {
    doc: 'A corner of an outline, cut off straight.',
    parameters: [point('P', 'The corner.'), length('d', 'How much of each side is cut off.')],
    cut: chamfer,
  },
  line: {
    doc: 'Between two corners of an outline: the straight side, for a `let` to give it a name.',
    parameters: [],
    side: (from, to) => [line(from, to)],
  },
  arc: {
    doc: 'Between two corners of an outline: the arc through a point, or the shorter arc of a radius, which bulges out of the loop if it is positive and into the loop if it is negative.',
    parameters: [{ name: 'r', doc: 'A radius, or a point to pass through.', is: 'point or length' }],
    side: (from, to, given, sense) => arcBetween(from, to, sweepOf(from, to, given, sense)),
  },
  spline: {
    doc: 'Between two corners of an outline: a smooth cubic through some points. On its own it is a closed loop.',
    parameters: [point('P', 'A point to pass through.')],
    variadic: true,
    side: (from, to, { points, source }) => splineThrough([from, ...points, to], false, source),
    loop: ({ points, source }) => splineThrough([...points, points[0]], true, source),
  },
  circle: {
    doc: 'A whole loop: a circle.',
    parameters: [point('C', 'The centre.'), length('r', 'The radius.')],
    loop: (given) => ellipse(given.points[0], positive(given, 0), given.numbers[0], 0),
  },
  ellipse: {
    doc: 'A whole loop: an ellipse.',
    parameters: [
      point('C', 'The centre.'),
      length('a', 'The semi-axis along x.'),
      length('b', 'The semi-axis along y.'),
      { name: 'angle', doc: 'Turns it about its centre.', is: 'angle', optional: true },
    ],
    loop: (given) => ellipse(given.points[0], positive(given, 0), positive(given, 1), given.numbers[2] ?? 0),
  },
  slot: {
    doc: 'A whole loop: all that lies within r of the line from A to B.',
    parameters: [
      point('A', 'The centre of one end.'),
      point('B', 'The centre of the other.'),
      length('r', 'The radius.'),
    ],
    loop: (given) => slot(given.points[0], given.points[1], positive(given, 0)),
  },
};

function positive({ numbers, points, source }: Arguments, index: number): number {
  if (numbers[index] > 0) return numbers[index];
  const message = `A radius must be positive, but this is ${formatNumber(numbers[index])}.`;
  throw codes.fault('shape-size', source, message, { point: points[0] });
}

function sweepOf(
  from: Point,
  to: Point,
  { points: [through], numbers: [radius], source }: Arguments,
  sense: number,
): number {
  const chord = distance(from, to);
  const ends = `${formatPoint(from)} and ${formatPoint(to)}`;
  if (through) {
    const turn = angleFrom(difference(through, from), difference(to, through));
    if (Math.abs(Math.sin(turn)) > 1e-9) return 2 * turn;
    const message = `No arc passes through ${formatPoint(through)}, ${ends}, which lie in one line. Move the point, or remove the arc.`;
    throw codes.fault('outline-item', source, message, { point: through });
  }
  const sine = chord / (2 * Math.abs(radius));
  // A half circle stays one whichever way its chord is rounded.
  if (sine <= 1 + 1e-7) return sense * Math.sign(radius) * (sine > 1 - 1e-12 ? Math.PI : 2 * Math.asin(sine));
  const message = `An arc between ${ends} needs a radius of at least ${formatNumber(chord / 2, 9)}, but this is ${formatNumber(Math.abs(radius), 9)}.`;
  throw codes.fault('outline-item', source, message, { point: from });
}

function ellipse(centre: Point, a: number, b: number, angle: number): Curve[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(withoutRounding);
  const place = ([x, y]: Point): Point => moved(moved(centre, a * x, [cos, sin]), b * y, [-sin, cos]);
  return arc([0, 0], 1, 0, 2 * Math.PI).map((curve) => mapped(curve, place));
}

function slot(a: Point, b: Point, radius: number): Curve[] {
  const span = distance(a, b);
  if (span <= 1e-9 * radius) return ellipse(a, radius, radius, 0);
  const left = [(a[1] - b[1]) / span, (b[0] - a[0]) / span];
  const [p, q, r, s] = [
    moved(a, -radius, left),
    moved(b, -radius, left),
    moved(b, radius, left),
    moved(a, radius, left),
  ];
  return [line(p, q), ...arcBetween(q, r, Math.PI), line(r, s), ...arcBetween(s, p, Math.PI)];
}
