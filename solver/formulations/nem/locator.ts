import { bisector } from 'd3-array';
import { boxAround, BoxTree, enclosing, type Box } from '../../geometry/boxes.ts';
import type { Location } from '../../geometry/geometry.ts';
import { acrossOf, alongOf } from '../../geometry/parts.ts';
import {
  doubleArea,
  lengthOf,
  nextOf,
  triangleOf,
  wallFinder,
} from '../../geometry/shapes/triangulation/triangles.ts';
import type { Part } from '../../model/model.ts';
import { Chord } from './chords.ts';
import type { Nodes } from './nodes.ts';
import type { Triangulation } from './triangulation.ts';

/** An edge of a wall, with the triangle inside it. */
export interface WallEdge {
  chord: Chord;
  triangle: number;
}

const byEnd = bisector(({ chord }: WallEdge) => chord.edge.end);

/** Finds the triangle whose functions serve a point of the body, in logarithmic time. */
export class TriangleLocator {
  /** For each patch, the edges of each of its sides that is a wall. */
  readonly walls: WallEdge[][][];
  private readonly nodes: Nodes;
  private readonly triangulation: Triangulation;
  private tree: BoxTree<{ triangle: number; box: Box }> | undefined;

  constructor(nodes: Nodes, triangulation: Triangulation, walls: readonly Part[]) {
    const wallAlong = wallFinder(triangulation);
    this.nodes = nodes;
    this.triangulation = triangulation;
    this.walls = nodes.inner.map(() => []);
    for (const side of walls) {
      const edges = nodes.edgesOn(side).map((edge) => {
        return { chord: new Chord(nodes, edge), triangle: triangleOf(wallAlong(edge.from, edge.to)) };
      });
      if (edges.length > 0) this.walls[side.patch].push(edges);
    }
  }

  /** A point between a chord and its arc belongs to that chord, even if a triangle across a slit covers it. */
  triangleAt({ patch, parameters }: Location, position: readonly number[]): number {
    for (const edges of this.walls[patch]) {
      const { side } = edges[0].chord.edge;
      if (Math.abs(parameters[acrossOf(side)] - Number(side.ends[acrossOf(side)])) > 0.5) continue;
      const { chord, triangle } = edges[byEnd.left(edges, parameters[alongOf(side)[0]], 0, edges.length - 1)];
      if (chord.borders(position, 0, chord.length / 2) || this.gapTo(triangle, position) <= 0)
        return triangle;
    }
    return this.nearestTriangle(patch, position);
  }

  /** Of triangles that are equally near, to within the geometry's tolerance, the patch's own comes first. */
  nearestTriangle(patch: number, position: readonly number[]): number {
    const { tolerance } = this.nodes.geometry.patches[patch];
    const { patches } = this.triangulation;
    this.tree ??= this.plantTree();
    for (let reach = tolerance; ; reach *= 8) {
      let best = { triangle: -1, gap: Infinity };
      for (const { triangle } of this.tree.search(boxAround(position, reach))) {
        const gap =
          Math.max(this.gapTo(triangle, position), 0) + (patches[triangle] === patch ? 0 : tolerance);
        if (gap < best.gap) best = { triangle, gap };
      }
      if (best.gap <= reach) return best.triangle;
    }
  }

  /** How far a point is outside the line of any edge: negative inside the triangle. */
  private gapTo(triangle: number, [x, y]: readonly number[]): number {
    const { coordinates: xy, corners } = this.triangulation;
    let gap = -Infinity;
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
      const [a, b] = [corners[halfEdge], corners[nextOf(halfEdge)]];
      gap = Math.max(gap, -doubleArea(xy, a, b, x, y) / lengthOf(xy, corners, halfEdge));
    }
    return gap;
  }

  private plantTree(): BoxTree<{ triangle: number; box: Box }> {
    const { corners, patches } = this.triangulation;
    const boxOf = (halfEdge: number): Box => boxAround(this.nodes.positionOf(corners[halfEdge]));
    const items = Array.from(patches, (_, triangle) => {
      return { triangle, box: enclosing([0, 1, 2].map((k) => boxOf(3 * triangle + k))) };
    });
    return new BoxTree(items);
  }
}
