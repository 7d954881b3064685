import { AstUtils } from 'langium';
import type * as ast from '../../grammar/generated/ast.ts';
import type { Context } from '../../grammar/lowering/context.ts';
import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Block, Model, Value } from '../../solver/model/model.ts';
import { startingVariables, vectorOf } from '../../solver/model/values.ts';
import { controlPoint, type Nurbs } from '../../solver/splines/nurbs.ts';
import { range } from '../../solver/splines/tensor.ts';
import type { Link, WrittenPoint } from './scene.ts';

/** The corners of a `quad` run around it, and those of its net in rows. */
const QUAD_ORDER = [0, 1, 3, 2];

function keyOf({ line, column, endLine, endColumn }: Source): string {
  return `${line} ${column} ${endLine} ${endColumn}`;
}

function isPlainNumber(node: ast.Expression): boolean {
  if (node.$type === 'Prefix') return node.operator !== 'not' && node.operand.$type === 'Numeral';
  return node.$type === 'Numeral';
}

/** For each pair in a patch or a `let`, by its place: those of its two items that are plain numbers. */
function findPairs(context: Context): Map<string, (Source | null)[]> {
  const pairs = new Map<string, (Source | null)[]>();
  for (const { node } of context.syntax.statements) {
    if (node?.$type !== 'Patch' && node?.$type !== 'Let') continue;
    const contents = AstUtils.streamAllContents(node).iterator();
    for (const each of contents) {
      if (each.$type !== 'Tuple') continue;
      const numbers = (each as ast.Tuple).items.map((item) =>
        isPlainNumber(item) ? context.sourceOf(item) : null,
      );
      pairs.set(keyOf(context.sourceOf(each)), numbers);
      contents.prune();
    }
  }
  return pairs;
}

function writtenOut(value: Value): Source {
  return value.definition ?? value.source;
}

/** Finds the text of each control point, and links that text to it. */
export class WrittenPoints {
  readonly points: WrittenPoint[] = [];
  readonly links: Link[] = [];
  private readonly model: Model;
  private readonly pairs: Map<string, (Source | null)[]>;

  /** `nets` holds each patch as it is written. */
  constructor(context: Context, model: Model, nets: readonly Nurbs[]) {
    this.model = model;
    this.pairs = model.dimension === 2 ? findPairs(context) : new Map();
    model.patches.forEach((definition, patch) => {
      if ('shape' in definition) this.addShape(patch, definition.shape, nets[patch]);
    });
  }

  private addShape(patch: number, { settings }: Block, net: Nurbs): void {
    const { points, weights, corners, from, to, center } = settings;
    const first = this.points.length;
    const add = (value: Value, index: number): number =>
      this.add(patch, index, controlPoint(net, index), value);
    if (points) this.linkEntries(points, add);
    if (weights) this.linkEntries(weights, (_, index) => first + index);
    if (corners) this.linkEntries(corners, (value, index) => add(value, QUAD_ORDER[index]));
    if (from && to) this.addBox(patch, net, [from, to]);
    if (center) {
      const [x, y] = vectorOf(center, startingVariables(this.model));
      const position = [x, y, 0].slice(0, this.model.dimension);
      this.link(center, [this.add(patch, undefined, position, center)]);
    }
  }

  /** Each corner takes each of its coordinates from one of the two that are written. */
  private addBox(patch: number, net: Nurbs, ends: Value[]): void {
    const axes = range(vectorOf(ends[0]).length);
    const corners = range(2 ** axes.length).map((index) => {
      const added = this.add(patch, index, controlPoint(net, index), ends[index & 1]);
      this.points[added].numbers = axes.map((axis) => this.numbersOf(ends[(index >> axis) & 1])[axis]);
      return added;
    });
    this.link(ends[0], corners.slice(0, 1));
    this.link(ends[1], corners.slice(-1));
  }

  private add(patch: number, index: number | undefined, position: number[], value: Value): number {
    return (
      this.points.push({
        patch,
        index,
        position,
        source: writtenOut(value),
        numbers: this.numbersOf(value),
      }) - 1
    );
  }

  private numbersOf(value: Value): (Source | null)[] {
    return this.pairs.get(keyOf(writtenOut(value))) ?? [null, null, null].slice(0, this.model.dimension);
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
