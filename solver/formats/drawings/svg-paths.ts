import svgpath from 'svgpath';
import {
  arcBetween,
  bezier,
  endOf,
  fitted,
  line,
  mapped,
  startOf,
  type Curve,
  type Point,
} from '../../geometry/regions/curve.ts';
import { difference, distance, moved } from '../../geometry/vectors.ts';
import { quoted } from '../scanner.ts';
import type { XmlElement } from '../xml.ts';
import type { Place, Transform } from './sheet.ts';

/** User units in each of the units of CSS. */
const UNITS: Partial<Record<string, number>> = {
  '': 1,
  px: 1,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  pt: 96 / 72,
  pc: 16,
};

export function placeOf({ tag, content }: XmlElement): Place {
  return { malformed: (problem) => content().malformed(`This <${tag}> ${problem}.`) };
}

export function lengthOf(element: XmlElement, name: string, fallback = 0): number {
  const text = element.attributes[name]?.trim();
  if (text === undefined || text === 'auto') return fallback;
  const [, number, unit] = /^([+-]?[\d.]+(?:e[+-]?\d+)?)([a-z]{2}|)$/i.exec(text) ?? [];
  const length = Number(number) * (UNITS[unit] ?? NaN);
  if (Number.isFinite(length)) return length;
  throw placeOf(element).malformed(`has the ${name} ${quoted(text)}, which is no absolute length`);
}

function ellipsePath(element: XmlElement, rx: number, ry: number): string {
  const [x, y] = [lengthOf(element, 'cx'), lengthOf(element, 'cy')];
  const half = `A ${rx} ${ry} 0 0 1`;
  return rx > 0 && ry > 0 ? `M ${x + rx} ${y} ${half} ${x - rx} ${y} ${half} ${x + rx} ${y} Z` : '';
}

/** Either radius stands in for the other. */
function radiiOf(element: XmlElement): number[] {
  return [lengthOf(element, 'rx', lengthOf(element, 'ry')), lengthOf(element, 'ry', lengthOf(element, 'rx'))];
}

/** Each basic shape as the data of a path. */
export const SVG_SHAPES: Record<string, (element: XmlElement) => string> = {
  path: ({ attributes }) => attributes.d ?? '',
  line: (element) => `M ${['x1', 'y1', 'x2', 'y2'].map((name) => lengthOf(element, name)).join(' ')}`,
  polyline: ({ attributes: { points } }) => (points?.trim() ? `M ${points}` : ''),
  polygon: ({ attributes: { points } }) => (points?.trim() ? `M ${points} Z` : ''),
  circle: (element) => ellipsePath(element, lengthOf(element, 'r'), lengthOf(element, 'r')),
  ellipse: (element) => ellipsePath(element, ...(radiiOf(element) as [number, number])),
  rect(element) {
    const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => lengthOf(element, name));
    const [rx, ry] = radiiOf(element).map((radius, axis) => Math.min(radius, [width, height][axis] / 2));
    const [right, bottom, corner] = [x + width, y + height, `A ${rx} ${ry} 0 0 1`];
    if (!(width > 0 && height > 0)) return '';
    if (!(rx > 0 && ry > 0)) return `M ${x} ${y} H ${right} V ${bottom} H ${x} Z`;
    return (
      `M ${x + rx} ${y} H ${right - rx} ${corner} ${right} ${y + ry} V ${bottom - ry} ${corner} ${right - rx} ${bottom} ` +
      `H ${x + rx} ${corner} ${x} ${bottom - ry} V ${y + ry} ${corner} ${x + rx} ${y} Z`
    );
  },
};

/** The curves of each subpath. Filling closes every one. */
export function subpathsOf(element: XmlElement, data: string, isFilled: boolean): Curve[][] {
  const path = svgpath(data.replace(/&#x?[\da-f]+;/gi, ' '));
  const { err } = path as unknown as { err: string };
  if (err)
    throw placeOf(element).malformed(
      `has data that cannot be read: ${err.replace('SvgPath: ', '').slice(0, 100)}`,
    );
  const subpaths: Curve[][] = [[]];
  const close = (): void => {
    const curves = subpaths[subpaths.length - 1];
    if (curves.length > 0) curves.push(line(endOf(curves[curves.length - 1]), startOf(curves[0])));
  };
  path
    .abs()
    .unshort()
    .iterate(([command, ...given], _, x, y) => {
      const values = given as number[];
      if (command === 'M' || command === 'Z') {
        if (command === 'Z' || isFilled) close();
        subpaths.push([]);
      } else {
        subpaths[subpaths.length - 1].push(...curvesOf(command, values, [x, y]));
      }
    });
  if (isFilled) close();
  return subpaths;
}

function curvesOf(command: string, values: number[], from: Point): Curve[] {
  if (command === 'H') return [line(from, [values[0], from[1]])];
  if (command === 'V') return [line(from, [from[0], values[0]])];
  if (command === 'A') return ellipticArc(from, values);
  return [bezier([from, ...values.flatMap((value, k) => (k % 2 === 0 ? [[value, values[k + 1]]] : []))])];
}

/** Found as an arc of the unit circle, in the ellipse's own axes. Radii that are too small grow until they reach. */
function ellipticArc(from: Point, [rx, ry, degrees, isLarge, isPositive, ...to]: number[]): Curve[] {
  if (rx === 0 || ry === 0 || distance(from, to) === 0) return [line(from, to)];
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const [a, b] = [Math.abs(rx), Math.abs(ry)];
  const [dx, dy] = difference(to, from);
  const chord = [(cos * dx + sin * dy) / a, (cos * dy - sin * dx) / b];
  const sine = Math.hypot(...chord) / 2;
  const small = sine > 1 - 1e-12 ? Math.PI : 2 * Math.asin(sine);
  const sweep = (isPositive ? 1 : -1) * (isLarge ? 2 * Math.PI - small : small);
  const place: Transform = ([x, y]) => moved(moved(from, a * x, [cos, sin]), b * y, [-sin, cos]);
  const curves = arcBetween([0, 0], chord, sweep).map((curve) => mapped(curve, place));
  const last = curves.pop() as Curve;
  return [...curves, fitted(last, startOf(last), to)];
}

const TRANSFORM_LIST = /^(?:[\s,]*(?:matrix|translate|scale|rotate|skewX|skewY)\s*\([-+\d.eE\s,]*\))*\s*$/;

/** The map of a `transform`, from what it does to the origin and the two unit points. */
export function transformOf(element: XmlElement): Transform {
  const { transform = 'none' } = element.attributes;
  if (transform === 'none') return (point) => point;
  if (!TRANSFORM_LIST.test(transform))
    throw placeOf(element).malformed(`has the transform ${quoted(transform)}, which cannot be read`);
  // The library takes no sign as a separator, as in translate(1-2).
  const spaced = transform.replace(/([\d.])([-+])/g, '$1 $2');
  const images: Point[] = [];
  svgpath('M0 0L1 0L0 1')
    .transform(spaced)
    .iterate(([, ...image]) => void images.push(image as Point));
  const [origin, ...ends] = images;
  const [alongX, alongY] = ends.map((end) => difference(end, origin));
  return ([x, y]) => moved(moved(origin, x, alongX), y, alongY);
}
