import type { Shape } from '../../assembly/listed-points.ts';
import { field } from '../../expression/build.ts';
import { keyOf } from '../../expression/expression.ts';
import { triangleOf } from '../../geometry/shapes/triangulation/triangles.ts';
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
  /** For each patch that has a pressure, its dof at each node. */
  private readonly pressureDofs: (Map<number, number> | undefined)[];
  private readonly pressureNodes: number[] = [];

  /** The patches of one region share their pressures. A patch without a region has none. */
  constructor(triangulation: Triangulation, kind: PressureKind, regions: readonly (number | undefined)[]) {
    const { coordinates, corners, patches } = triangulation;
    const ofRegion = new Map(regions.map((region) => [region, new Map<number, number>()]));
    this.triangulation = triangulation;
    this.kind = kind;
    this.pressureDofs = regions.map((region) => (region === undefined ? undefined : ofRegion.get(region)));
    corners.forEach((node, halfEdge) => {
      const dofs = this.pressureDofs[patches[triangleOf(halfEdge)]];
      if (!dofs || dofs.has(node)) return;
      dofs.set(node, coordinates.length + this.pressureNodes.length);
      this.pressureNodes.push(node);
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
    const pressureDofs = this.pressureDofs[this.triangulation.patches[triangle]];
    if (pressureDofs) {
      const dofs = nodes.map((node) => pressureDofs.get(node) as number);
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
