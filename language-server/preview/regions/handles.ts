// The corners, centres and radii of a region's outline, in its own plane.
import type { Variables } from '../../../solver/expression/expression.ts';
import {
  endOf,
  pointOn,
  sagittaOf,
  startOf,
  type Curve,
  type Point,
} from '../../../solver/geometry/regions/curve.ts';
import { FIGURES } from '../../../solver/geometry/regions/sketch/figures.ts';
import { roughLoops, type Item } from '../../../solver/geometry/regions/sketch/sketch.ts';
import { difference, distance, dotProduct, mean, moved } from '../../../solver/geometry/vectors.ts';
import type { Block, Value } from '../../../solver/model/model.ts';
import type { WrittenPoint } from '../scene.ts';
import { unit } from '../stations.ts';
import { sourceKey, writtenOut, type WrittenNumbers } from '../written-numbers.ts';

export interface Handle extends Pick<WrittenPoint, 'position' | 'values' | 'axes' | 'numbers' | 'halfChord'> {
  role: string;
  value: Value;
}

type Grip = Pick<Handle, 'position' | 'axes' | 'halfChord'>;

const PLANE_AXES = [
  [1, 0],
  [0, 1],
];

function spoke(centre: Point, length: number, direction: number[]): Grip {
  return { position: moved(centre, length, direction), axes: [direction] };
}

/** Where the cut ends, which lies from the corner in proportion to its size. */
function cutGrip({ points: [corner], numbers: [size] }: Item, curves: readonly Curve[]): Grip[] {
  if (curves.length === 0) return [];
  const reach = difference(endOf(curves[curves.length - 1]), corner);
  return [
    spoke(
      corner,
      size,
      reach.map((value) => value / size),
    ),
  ];
}

/** The middle of the arc. Its axis points to where a positive radius bulges. */
function arcGrip({ numbers }: Item, curves: readonly Curve[]): Grip[] {
  if (numbers.length === 0 || curves.length === 0) return [];
  const ends = [startOf(curves[0]), endOf(curves[curves.length - 1])];
  const [radius, halfChord, middle] = [numbers[0], distance(ends[0], ends[1]) / 2, mean(ends)];
  const [x, y] = unit(difference(ends[1], ends[0]));
  const side = Math.sign(dotProduct(difference(pointOn(curves[0], 0.5), middle), [-y, x]) * radius);
  const axis = [-side * y, side * x];
  return [{ position: moved(middle, sagittaOf(radius, halfChord), axis), axes: [axis], halfChord }];
}

/** For each of a figure's lengths, where it is taken hold of. */
const GRIPS: Partial<Record<string, (item: Item, curves: readonly Curve[]) => Grip[]>> = {
  fillet: cutGrip,
  chamfer: cutGrip,
  arc: arcGrip,
  circle: ({ points, numbers }) => [spoke(points[0], numbers[0], [1, 0])],
  ellipse({ points: [centre], numbers: [a, b, angle = 0] }) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [spoke(centre, a, [cos, sin]), spoke(centre, b, [-sin, cos])];
  },
  slot({ points: [a, b], numbers }) {
    const [x, y] = distance(a, b) > 0 ? unit(difference(b, a)) : [1, 0];
    return [spoke(mean([a, b]), numbers[0], [-y, x])];
  },
};

function handlesOf(item: Item, curves: readonly Curve[], text: WrittenNumbers): Handle[] {
  const value = item.path[item.path.length - 1];
  const given = value.type === 'figure' ? value.items : [value];
  const isCentre = item.figure?.loop && !item.figure.side;
  const pointRole = isCentre ? 'centre' : item.figure?.side ? `point of the ${item.kind}` : 'corner';
  const points = given
    .filter(({ type }) => type === 'vector')
    .map((point, index): Handle => {
      const written = text.itemsOf(point);
      const numbers = [0, 1].map((axis) =>
        text.throughLets(written.length === 2 ? written[axis] : undefined),
      );
      const position = item.points[index];
      return { role: pointRole, value: point, position, values: position, axes: PLANE_AXES, numbers };
    });
  const lengths = (GRIPS[item.kind]?.(item, curves) ?? []).map((grip, index): Handle => {
    const at = points.length + index;
    return {
      ...grip,
      role: `${FIGURES[item.kind].parameters[at].name} of the ${item.kind}`,
      value: given[at],
      values: [item.numbers[index]],
      numbers: [text.throughLets(text.itemsOf(value)[at])],
    };
  });
  return [...points, ...lengths];
}

/** Of the copies that `repeat` and `polar` make, only the first has handles: it alone lies where the text says. */
export function outlineHandles(block: Block, variables: Variables, text: WrittenNumbers): Handle[] {
  const seen = new Set<string>();
  return roughLoops(block, variables).flatMap(({ items, curves }) => {
    const drawn = Map.groupBy(curves, ({ written }) => (written?.length === 1 ? written[0] : undefined));
    return items.flatMap((item) => {
      const key = sourceKey(writtenOut(item.path[item.path.length - 1]));
      if (seen.has(key)) return [];
      seen.add(key);
      return handlesOf(item, drawn.get(item.path) ?? [], text);
    });
  });
}
