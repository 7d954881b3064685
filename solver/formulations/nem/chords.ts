import { parametersOn, type Edge, type Nodes } from './nodes.ts';

/** An edge as a straight line, with the patch on its left. */
export class Chord {
  readonly edge: Edge;
  readonly origin: number[];
  readonly length: number;
  /** Of length 1. */
  readonly direction: number[];
  private readonly nodes: Nodes;

  constructor(nodes: Nodes, edge: Edge) {
    const [x, y] = nodes.positionOf(edge.to);
    this.nodes = nodes;
    this.edge = edge;
    this.origin = nodes.positionOf(edge.from);
    this.length = Math.hypot(x - this.origin[0], y - this.origin[1]);
    this.direction = [(x - this.origin[0]) / this.length, (y - this.origin[1]) / this.length];
  }

  /** The distance along the chord to a point's foot. */
  along([x, y]: readonly number[]): number {
    return (x - this.origin[0]) * this.direction[0] + (y - this.origin[1]) * this.direction[1];
  }

  /** How far outside the chord a point lies; negative on the patch's side. */
  outside([x, y]: readonly number[]): number {
    return (x - this.origin[0]) * this.direction[1] - (y - this.origin[1]) * this.direction[0];
  }

  pointAt(along: number, outside: number): number[] {
    const [[x, y], [dx, dy]] = [this.origin, this.direction];
    return [x + along * dx + outside * dy, y + along * dy - outside * dx];
  }

  /** Whether a point is level with the chord, and outside it by an amount between the two given. */
  borders(point: readonly number[], least: number, most: number): boolean {
    const [along, outside] = [this.along(point), this.outside(point)];
    return along >= 0 && along <= this.length && outside >= least && outside <= most;
  }

  /** How far the true side lies outside the chord, at a few places along it. */
  bulges(): number[] {
    const { side, start, end } = this.edge;
    return [0.2, 0.5, 0.8].map((share) => {
      const parameters = parametersOn(side, start + share * (end - start));
      return this.outside(this.nodes.map(side.patch, parameters).position);
    });
  }
}
