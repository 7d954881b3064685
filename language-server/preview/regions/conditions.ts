// Conditions in x, y and z that may select a curve which no text can name: one of a drawing.
import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { COORDINATES, type Variables } from '../../../solver/expression/expression.ts';
import { boxAround, diagonalOf, enclosing, type Box } from '../../../solver/geometry/boxes.ts';
import { endOf, mapped, pointOn, startOf, type Curve } from '../../../solver/geometry/regions/curve.ts';
import { placementOf, type Placement } from '../../../solver/geometry/shapes/placement.ts';
import { crossProduct, difference, distance } from '../../../solver/geometry/vectors.ts';
import { range } from '../../../solver/splines/tensor.ts';
import { circleOf, type RegionCurve } from './curves.ts';

const SAMPLES = 32;

type Write = (value: number) => string;

function minus(name: string, number: string): string {
  if (number === '0') return name;
  return number.startsWith('-') ? `(${name} + ${number.slice(1)})` : `(${name} - ${number})`;
}

/** The equation of the line or the circle that all the pieces lie on. */
function carrierOf(
  pieces: readonly Curve[],
  [x, y]: string[],
  write: Write,
  tolerance: number,
): string | undefined {
  const [from, to] = [startOf(pieces[0]), endOf(pieces[pieces.length - 1])];
  if (pieces.every(({ points }) => points.length === 2)) {
    if (distance(from, to) <= tolerance) return undefined;
    const level = [0, 1].find((axis) => Math.abs(from[axis] - to[axis]) <= tolerance);
    if (level !== undefined) return `${[x, y][level]} == ${write(from[level])}`;
    const slope = formatNumber((to[1] - from[1]) / (to[0] - from[0]), 10);
    return `${minus(y, write(from[1]))} == ${slope} * ${minus(x, write(from[0]))}`;
  }
  const circles = pieces.map(circleOf);
  const [first] = circles;
  if (!first || !circles.every((each) => each && distance(each.centre, first.centre) <= tolerance))
    return undefined;
  const [dx, dy] = [x, y].map((name, axis) => minus(name, write(first.centre[axis])));
  return `sqrt(${dx}^2 + ${dy}^2) == ${write(first.radius)}`;
}

function boundsOf({ low, high }: Box, names: string[], write: Write, margin: number): string[] {
  return names.map(
    (name, axis) => `${name} >= ${write(low[axis] - margin)} and ${name} <= ${write(high[axis] + margin)}`,
  );
}

/** The coordinates of the outline's plane, in terms of those of the model. */
function planeCoordinates(placement: Placement, isRevolved: boolean, write: Write): string[] {
  const [origin, ...ends] = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map((point) => [...placement.pointAt(placement.plane.back(point), 0), 0].slice(0, 3));
  const axes = ends.map((end) => difference(end, origin));
  const [x, y, z] = [...axes, crossProduct(axes[0], axes[1])].map((axis) => {
    const terms = COORDINATES.flatMap((name, k) => {
      const [factor, offset] = [formatNumber(axis[k], 10), minus(name, write(origin[k]))];
      return Math.abs(axis[k]) < 1e-9 ? [] : [factor === '1' ? offset : `${factor} * ${offset}`];
    });
    const isBare = terms.length === 1 && !terms[0].includes('*');
    return isBare ? terms[0] : `(${terms.join(' + ').replaceAll('+ -', '- ')})`;
  });
  return [isRevolved ? `sqrt(${x}^2 + ${z}^2)` : x, y];
}

/** The shortest first. */
export function conditionsFor({ region, pieces: own }: RegionCurve, variables: Variables): string[] {
  const { block, tolerance } = region;
  const placement = placementOf(block, variables);
  const pieces = own.map((piece) => mapped(piece, placement.plane.into));
  const step = 10 ** Math.floor(Math.log10(tolerance / 100));
  const write: Write = (value) => formatNumber(Math.round(value / step) * step + 0, 12);
  const names = planeCoordinates(placement, block.settings.revolve !== undefined, write);
  const box = enclosing(
    pieces.flatMap((piece) => range(SAMPLES + 1).map((k) => boxAround(pointOn(piece, k / SAMPLES)))),
  );
  const carrier = carrierOf(pieces, names, write, tolerance);
  const [alongX, alongY] = boundsOf(box, names, write, 0);
  const onCarrier = carrier
    ? [[], [alongX], [alongY], [alongX, alongY]].map((bounds) => [carrier, ...bounds])
    : [];
  const within = [0.01, 0].map((share) => boundsOf(box, names, write, share * diagonalOf(box)));
  return [...onCarrier, ...within].map((terms) => terms.join(' and '));
}
