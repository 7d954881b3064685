import type { Shape } from '../../assembly/listed-points.ts';
import { field } from '../../expression/build.ts';
import { keyOf } from '../../expression/expression.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { nextOf, triangleOf, WALL } from '../../geometry/shapes/triangulation/triangles.ts';
import type { UnknownLayout } from '../../linear/matrix.ts';
import { createLayout } from '../../spaces/layout.ts';
import { neighboursAt, type Neighbours } from './sibson.ts';
import type { Triangulation } from './triangulation.ts';

/** Herrmann's unknown, -lambda div u. It is the reported p only where the material is incompressible. */
export const PRESSURE = field('q');

export type PressureKind = 'average' | 'sibson' | 'nearest' | 'none';

/** For each field, the keys of its value and its gradient. */
const [UX, UY, Q] = ['ux', 'uy', PRESSURE.name].map((name) =>
  ['', 'x', 'y'].map((by) => keyOf(field(name, by))),
);

/**
 * The displacement and the pressure on scattered nodes. Node n has the dofs 2 n and 2 n + 1, and the pressures
 * follow them all. Whatever the pressure's kind, its "gradient" is that of Sibson's interpolant of its values.
 */
export class NaturalSpace {
  readonly triangulation: Triangulation;
  private readonly kind: PressureKind;
  /** For each half-edge, the pressure's dof at its start, or -1 in a patch without a pressure. */
  private readonly pressureDofs: Int32Array;
  private readonly pressureNodes: number[] = [];

  /** The triangles round a node share its pressure, as far as no wall parts them. */
  constructor(triangulation: Triangulation, kind: PressureKind, hasPressure: (patch: number) => boolean) {
    const { coordinates, corners, opposite, patches } = triangulation;
    this.triangulation = triangulation;
    this.kind = kind;
    const fans = new DisjointSets(corners.length);
    opposite.forEach((twin, halfEdge) => twin !== WALL && fans.merge(halfEdge, nextOf(twin)));
    this.pressureDofs = new Int32Array(corners.length).fill(-1);
    corners.forEach((node, halfEdge) => {
      if (!hasPressure(patches[triangleOf(halfEdge)])) return;
      const first = fans.find(halfEdge);
      if (first === halfEdge)
        this.pressureDofs[first] = coordinates.length + this.pressureNodes.push(node) - 1;
      this.pressureDofs[halfEdge] = this.pressureDofs[first];
    });
  }

  get size(): number {
    return this.triangulation.coordinates.length + this.pressureNodes.length;
  }

  /** Positions are in units of the body's size. */
  layout(bodySize: number): UnknownLayout {
    const { coordinates } = this.triangulation;
    const layout = createLayout(this.size);
    for (let dof = 0; dof < this.size; dof++) {
      const isPressure = dof >= coordinates.length;
      const node = isPressure ? this.pressureNodes[dof - coordinates.length] : dof >> 1;
      layout.isMultiplier[dof] = Number(isPressure);
      layout.component[dof] = isPressure ? 0 : dof % 2;
      for (const axis of [0, 1]) layout.position[3 * dof + axis] = coordinates[2 * node + axis] / bodySize;
    }
    return layout;
  }

  /** The functions at a point, by the keys of their fields. The arguments are those of `neighboursAt`. */
  shapesAt(triangle: number, point: readonly number[], approach = point): Record<string, Shape> {
    const neighbours = neighboursAt(this.triangulation, triangle, point, approach);
    const { nodes, values, byX, byY } = neighbours;
    const shapes: Record<string, Shape> = {};
    const list = (keys: string[], dofs: number[], own: number[]): void => {
      shapes[keys[0]] = { dofs, values: own };
      shapes[keys[1]] = { dofs, values: byX };
      shapes[keys[2]] = { dofs, values: byY };
    };
    const alongX = nodes.map((node) => 2 * node);
    const alongY = nodes.map((node) => 2 * node + 1);
    list(UX, alongX, values);
    list(UY, alongY, values);
    if (this.pressureDofs[3 * triangle] >= 0) {
      const dofs = neighbours.halfEdges.map((halfEdge) => this.pressureDofs[halfEdge]);
      list(Q, dofs, this.pressureValues(neighbours, approach));
    }
    return shapes;
  }

  private pressureValues({ nodes, values }: Neighbours, [x, y]: readonly number[]): number[] {
    if (this.kind === 'sibson') return values;
    if (this.kind === 'average') return nodes.map(() => 1 / nodes.length);
    // Nodes that are equally near share the point, so that round-off does not choose.
    const { coordinates } = this.triangulation;
    const squares = nodes.map(
      (node) => (coordinates[2 * node] - x) ** 2 + (coordinates[2 * node + 1] - y) ** 2,
    );
    const limit = (1 + 1e-7) * Math.min(...squares);
    const share = 1 / squares.filter((square) => square <= limit).length;
    return squares.map((square) => (square <= limit ? share : 0));
  }
}
