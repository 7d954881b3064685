import { smoothInterfaces } from '../../problem/materials.ts';
import type { Setup } from '../../problem/problem.ts';
import { NaturalDomain } from './domain.ts';
import { addListedNodes } from './listed-nodes.ts';
import { TriangleLocator } from './locator.ts';
import { Nodes } from './nodes.ts';
import { checkWalls, encloseInnerNodes } from './outline.ts';
import { NaturalSpace, type PressureKind } from './space.ts';
import { triangulate } from './triangulation.ts';

export interface NodeOptions {
  pressure: PressureKind;
  /** Leaves out the mesh's corners inside the patches. */
  onSidesOnly: boolean;
}

export interface Discretisation {
  nodes: Nodes;
  space: NaturalSpace;
  domain: NaturalDomain;
}

/** From the mesh and the listed nodes to a space on the body. It computes no shape function yet. */
export function discretise(
  setup: Setup,
  { pressure, onSidesOnly }: NodeOptions,
  hasPressure: (patch: number) => boolean,
): Discretisation {
  const { geometry } = setup.mesh;
  const nodes = new Nodes(setup.mesh, onSidesOnly);
  const listed = addListedNodes(setup, nodes);
  encloseInnerNodes(nodes);

  // Neighbourhoods reach across these alone.
  const open = new Set(smoothInterfaces(setup));
  const closed = geometry.interfaces.filter((joint) => !open.has(joint));
  const walls = [...geometry.outerSides, ...closed.flatMap(({ first, second }) => [first, second])];
  const triangulation = triangulate(setup, nodes, [...open]);
  checkWalls(setup, nodes, walls, listed);

  const space = new NaturalSpace(triangulation, pressure, hasPressure);
  const domain = new NaturalDomain(nodes, space, new TriangleLocator(nodes, triangulation, walls));
  return { nodes, space, domain };
}
