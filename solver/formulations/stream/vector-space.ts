import { Evaluator } from '../../assembly/evaluator.ts';
import { momentsOf, solveMass } from '../../assembly/spline-mass.ts';
import { cached } from '../../cache.ts';
import { finiteValues } from '../../conditions/data.ts';
import type { Wall } from '../../conditions/supports/walls.ts';
import { dot } from '../../expression/build.ts';
import type { Variables } from '../../expression/expression.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { acrossOf, alongOf, outwardSign } from '../../geometry/parts.ts';
import { Constraints, type Equation } from '../../spaces/constraints.ts';
import { areaVector } from '../../spaces/piola-field.ts';
import { integratedBasis } from '../../splines/basis.ts';
import { combinations, product, range } from '../../splines/tensor.ts';
import { cellBases, faceArea } from './fluxes.ts';
import { balancingFactor, restingFirst, type StreamSpace } from './stream-space.ts';
import type { VectorPotential } from './vector-potential.ts';

/** The faces across one direction that touch a wall, whose fluxes the wall prescribes. */
interface HeldFaces {
  wall: Wall;
  across: number;
  /** Their indices in the grid of cells. */
  faces: number[][];
}

/** Points more than the space needs, to integrate prescribed values. */
const DATA_RULE = 3;

/**
 * The vector potential, with walls that hold the normal velocity at least. A gradient has no curl, so the
 * coefficients on a spanning tree of the grid are zero. Each wall then prescribes the fluxes through the faces that
 * touch it, and elimination leaves free what they do not determine, such as the flow through a duct.
 */
export function vectorSpace(potential: VectorPotential, walls: readonly Wall[]): StreamSpace {
  const { domain, widths, edges } = potential;
  const heldBy = (wall: Wall, across: number): HeldFaces => {
    const counts = widths.map(({ length }, direction) => length + Number(direction === across));
    const lines = wall.side.ends.map((end, k) => (end === null ? range(counts[k]) : [end * (counts[k] - 1)]));
    return { wall, across, faces: combinations(lines) };
  };
  // Where walls disagree the first demand wins: the normal flux, so that nothing leaks, and then a wall at rest.
  const ordered = restingFirst(walls);
  const normal = ordered.map((wall) => heldBy(wall, acrossOf(wall.side)));
  const tangential = ordered
    .filter(({ holdsTangent }) => holdsTangent)
    .flatMap((wall) => alongOf(wall.side).map((across) => heldBy(wall, across)));
  const demands = [...normal, ...tangential].flatMap(({ across, faces }) =>
    faces.map((at) => potential.fluxThrough(across, at)),
  );
  const tree = spanningTree(potential, demands);
  const constraints = new Constraints(edges.length, [
    ...tree.map((dof) => ({ dofs: [dof], factors: [1] })),
    ...demands,
  ]);

  const layout = domain.space.layout();
  // What suits conjugate gradients is a vector at each node, which this is not.
  layout.component.fill(0);
  return {
    domain,
    layout,
    constraints,
    prescribe(variables, enclosed) {
      const samples = [...normal, ...tangential].map((held) => sampleFlux(potential, held, variables));
      if (enclosed.length > 0) balance(potential, normal, samples);
      const fluxes = [...normal, ...tangential].flatMap((held, index) =>
        fitFluxes(potential, held, samples[index]),
      );
      return constraints.offset([...tree.map(() => 0), ...fluxes]);
    },
    interpolate: (motion) => withoutGradient(potential, tree, potential.interpolate(motion)),
  };
}

/** It spans the walls first, so that their equations involve no edge further inside. */
function spanningTree({ edges, nodeCount }: VectorPotential, demands: readonly Equation[]): number[] {
  const joined = new DisjointSets(nodeCount);
  return [...demands.flatMap(({ dofs }) => dofs), ...range(edges.length)].filter((edge) => {
    const [from, to] = edges[edge];
    if (joined.find(from) === joined.find(to)) return false;
    joined.merge(from, to);
    return true;
  });
}

/** The potential of the same curl that vanishes on the tree. */
function withoutGradient(
  { edges }: VectorPotential,
  tree: readonly number[],
  coefficients: Float64Array,
): Float64Array {
  const branches = new Map<number, number[]>();
  for (const edge of tree) for (const node of edges[edge]) cached(branches, node, () => []).push(edge);
  const levels = new Map([[0, 0]]);
  for (const [node, level] of levels) {
    for (const edge of branches.get(node) ?? []) {
      const [from, to] = edges[edge];
      if (!levels.has(to)) levels.set(to, level + coefficients[edge]);
      if (!levels.has(from)) levels.set(from, level - coefficients[edge]);
    }
  }
  const levelOf = (node: number): number => levels.get(node) as number;
  return coefficients.map((value, edge) => value - levelOf(edges[edge][1]) + levelOf(edges[edge][0]));
}

/** The prescribed flux per unit of the parameters, at the wall's quadrature points. */
function sampleFlux(
  { domain }: VectorPotential,
  { wall, across }: HeldFaces,
  variables: Variables,
): Float64Array {
  const points = domain.quadrature(wall.side, DATA_RULE);
  for (const support of wall.supports) finiteValues(support, points, 3, variables);
  return new Evaluator([dot(wall.velocity, areaVector(across, 3))]).values(points, variables)[0];
}

function balance(
  { domain }: VectorPotential,
  normal: readonly HeldFaces[],
  samples: readonly Float64Array[],
): void {
  const axes = domain.gaussAxes(0, DATA_RULE);
  const flows = normal.map(({ wall: { side } }, index) => ({
    outflows: samples[index].map((flux) => outwardSign(side) * flux),
    weights: combinations(alongOf(side).map((direction) => axes[direction].weights)).map(product),
  }));
  const factorOf = balancingFactor(flows);
  flows.forEach(({ outflows }, index) =>
    outflows.forEach((outflow, at) => (samples[index][at] *= factorOf(outflow))),
  );
}

/** The flux through each face, by an L2 fit, which keeps the flow through the wall. */
function fitFluxes(
  { domain, widths }: VectorPotential,
  { wall, across, faces }: HeldFaces,
  sample: Float64Array,
): number[] {
  const [cells] = cellBases(domain.space.mesh);
  const along = alongOf(wall.side);
  const bases = along.map((direction) =>
    direction === across ? integratedBasis(cells[direction]) : cells[direction],
  );
  const axes = domain.gaussAxes(0, DATA_RULE).filter((_, direction) => along.includes(direction));
  const coefficients = solveMass(bases, momentsOf(bases, axes, sample));
  return faces.map((at, index) => coefficients[index] * faceArea(widths, across, at));
}
