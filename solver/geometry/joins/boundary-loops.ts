import type { Part } from '../../model/model.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import type { Geometry } from '../geometry.ts';
import { numberNodes } from '../mesh/numbering.ts';
import { senseOf } from '../parts.ts';
import { distance } from '../vectors.ts';

/** The vertices of a plane geometry, and the way round its boundary. */
export class BoundaryLoops {
  readonly vertexCount: number;
  private readonly geometry: Geometry;
  private readonly corners: Int32Array[];

  constructor(geometry: Geometry) {
    const counts = geometry.patches.map(() => [2, 2]);
    const { nodes, count } = numberNodes(geometry, counts, geometry.interfaces, geometry.ties);
    const vertices = new DisjointSets(count);
    for (const { banks, reach, embedding } of geometry.ties) {
      const [near, far] = banks.map((bank) =>
        bank.flatMap((side) =>
          ([0, 1] as const).map((end) => {
            const at = side.ends.map((each) => each ?? end);
            const { position } = evaluateNurbs(geometry.patches[side.patch].nurbs, at);
            return { node: nodes[side.patch][at[0] + 2 * at[1]], position };
          }),
        ),
      );
      for (const a of embedding ? [] : near)
        for (const b of far)
          if (distance(a.position, b.position) <= 2 * reach) vertices.merge(a.node, b.node);
    }
    const numbered = vertices.number();
    this.geometry = geometry;
    this.corners = nodes.map((own) => own.map((node) => numbered.labels[node]));
    this.vertexCount = numbered.count;
  }

  /** The vertex at a corner, or at one end of a side's parameter. */
  vertexOf({ patch, ends }: Part, end: 0 | 1 = 0): number {
    return this.corners[patch][(ends[0] ?? end) + 2 * (ends[1] ?? end)];
  }

  /** The vertices from and to which a side leads, with its patch on the left. */
  courseOf(side: Part): { from: number; to: number } {
    const [start, end] = [this.vertexOf(side, 0), this.vertexOf(side, 1)];
    return senseOf(this.geometry, side) > 0 ? { from: start, to: end } : { from: end, to: start };
  }

  /** The closed curves of the boundary, each as its sides in order, with the body on the left. */
  loops(): Part[][] {
    const leaving = new Map(this.geometry.outerSides.map((side) => [this.courseOf(side).from, side]));
    const loops: Part[][] = [];
    for (const start of leaving.keys()) {
      const loop: Part[] = [];
      for (let side = leaving.get(start); side; side = leaving.get(this.courseOf(side).to)) {
        loop.push(side);
        leaving.delete(this.courseOf(side).from);
      }
      loops.push(loop);
    }
    return loops;
  }
}
