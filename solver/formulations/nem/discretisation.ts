import type { Interface } from '../../geometry/geometry.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { isSamePart } from '../../geometry/parts.ts';
import { interfacesWithinMaterials } from '../../problem/materials.ts';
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

  const open = openInterfaces(setup);
  const closed = geometry.interfaces.filter((joint) => !open.has(joint));
  const walls = [...geometry.outerSides, ...closed.flatMap(({ first, second }) => [first, second])];
  const triangulation = triangulate(setup, nodes, [...open]);
  checkWalls(setup, nodes, walls, listed);

  const regions = geometry.patches.map((): number | undefined => undefined);
  bodiesOf({ patches: geometry.patches, interfaces: [...open] }).forEach((patches, region) => {
    for (const patch of patches.filter(hasPressure)) regions[patch] = region;
  });
  const space = new NaturalSpace(triangulation, pressure, regions);
  const domain = new NaturalDomain(nodes, space, new TriangleLocator(nodes, triangulation, walls));
  return { nodes, space, domain };
}

/** Neighbourhoods reach across these. The strain jumps between materials, and under a support or a load. */
function openInterfaces(setup: Setup): Set<Interface> {
  const acted = setup.boundaries
    .filter((_, index) => Object.keys(setup.model.boundaries[index].settings).length > 0)
    .flat();
  const isActedOn = ({ first, second }: Interface): boolean =>
    acted.some((part) => isSamePart(part, first) || isSamePart(part, second));
  return new Set(interfacesWithinMaterials(setup).filter((joint) => !isActedOn(joint)));
}
