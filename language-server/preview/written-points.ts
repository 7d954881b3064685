import type { Context } from '../../grammar/lowering/context.ts';
import type { Variables } from '../../solver/expression/expression.ts';
import { moved, unitVector } from '../../solver/geometry/vectors.ts';
import type { Block, Model, Value } from '../../solver/model/model.ts';
import { startingVariables, vectorOf } from '../../solver/model/values.ts';
import { controlPoint, type Nurbs } from '../../solver/splines/nurbs.ts';
import { range } from '../../solver/splines/tensor.ts';
import { outlineHandles } from './regions/handles.ts';
import { placeOf } from './regions/sketches.ts';
import type { Link, WrittenNumber, WrittenPoint } from './scene.ts';
import { sourceKey, WrittenNumbers, writtenOut } from './written-numbers.ts';

/** The corners of a `quad` run around it, and those of its net in rows. */
const QUAD_ORDER = [0, 1, 3, 2];

/** In `(a, a)` one number gives both coordinates, so the point has one axis. */
function withOneAxisEach(point: WrittenPoint): WrittenPoint {
  const { numbers, axes } = point;
  const [first, second] = numbers;
  if (!first || !second || sourceKey(first) !== sourceKey(second)) return point;
  const both = moved(axes[0], (second.factor ?? 1) / (first.factor ?? 1), axes[1]);
  return { ...point, numbers: [first, null], axes: [both, axes[1]] };
}

/** Finds the text of each control point and of each handle of an outline, and links that text to it. */
export class WrittenPoints {
  readonly points: WrittenPoint[] = [];
  readonly links: Link[] = [];
  private readonly dimension: number;
  private readonly variables: Variables;
  private readonly text: WrittenNumbers;

  constructor(context: Context, model: Model) {
    this.dimension = model.dimension;
    this.variables = startingVariables(model);
    this.text = new WrittenNumbers(context);
  }

  /** `net` is the patch in its place. */
  addShape(patch: number, name: string, block: Block, net: Nurbs): void {
    const { points, weights, corners, from, to, center } = block.settings;
    const first = this.points.length;
    const axes = this.turned(
      block,
      range(this.dimension).map((axis) => unitVector(this.dimension, axis)),
    );
    const written = (
      value: Value,
    ): Pick<WrittenPoint, 'patch' | 'source' | 'values' | 'axes' | 'numbers'> => ({
      patch,
      source: writtenOut(value),
      values: vectorOf(value, this.variables),
      axes,
      numbers: this.numbersOf(value),
    });
    const add = (value: Value, index: number): number =>
      this.points.push({ ...written(value), index, position: controlPoint(net, index) }) - 1;
    if (points) this.linkEntries(points, add);
    if (weights) this.linkEntries(weights, (_, index) => first + index);
    if (corners) this.linkEntries(corners, (value, index) => add(value, QUAD_ORDER[index]));
    if (from && to) this.addBox([from, to], add);
    if (center) {
      const position = placeOf(block, this.variables, this.dimension)(vectorOf(center, this.variables));
      this.link(center, [this.points.push({ ...written(center), label: `${name}: centre`, position }) - 1]);
    }
  }

  addOutline(name: string, block: Block): void {
    const place = placeOf(block, this.variables, this.dimension);
    for (const { role, value, ...handle } of outlineHandles(block, this.variables, this.text)) {
      const point = withOneAxisEach({
        ...handle,
        label: `${name}: ${role}`,
        source: handle.values.length === 1 ? value.source : writtenOut(value),
        position: place(handle.position),
        axes: this.turned(block, handle.axes),
        numbers: handle.numbers.map((number) => (this.dimension === 2 ? number : null)),
      });
      this.link(value, [this.points.push(point) - 1]);
    }
  }

  /** Only in 2D, where points can be dragged. */
  private turned(block: Block, axes: number[][]): number[][] {
    if (this.dimension === 3 || !block.settings.turn) return axes;
    return axes.map(placeOf({ ...block, settings: { turn: block.settings.turn } }, this.variables, 2));
  }

  /** Each corner takes each of its coordinates from one of the two that are written. */
  private addBox(ends: Value[], add: (value: Value, index: number) => number): void {
    const values = ends.map((end) => vectorOf(end, this.variables));
    const axes = range(values[0].length);
    const corners = range(2 ** axes.length).map((index) => {
      const added = add(ends[index & 1], index);
      this.points[added].values = axes.map((axis) => values[(index >> axis) & 1][axis]);
      this.points[added].numbers = axes.map((axis) => this.numbersOf(ends[(index >> axis) & 1])[axis]);
      return added;
    });
    this.link(ends[0], corners.slice(0, 1));
    this.link(ends[1], corners.slice(-1));
  }

  private numbersOf(value: Value): (WrittenNumber | null)[] {
    const items = this.dimension === 2 ? this.text.itemsOf(value) : [];
    return range(this.dimension).map((axis) => (items.length === 2 ? this.text.plain(items[axis]) : null));
  }

  /** Links each entry of nested lists to its point, and each row to the points in it. */
  private linkEntries(list: Value, pointOf: (entry: Value, index: number) => number): void {
    let count = 0;
    const visit = (value: Value): number[] => {
      const points = value.type === 'list' ? value.items.flatMap(visit) : [pointOf(value, count++)];
      if (value !== list) this.link(value, points);
      return points;
    };
    visit(list);
  }

  private link({ source, definition }: Value, points: number[]): void {
    this.links.push({ source, points });
    if (definition) this.links.push({ source: definition, points });
  }
}
