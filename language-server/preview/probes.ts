import { evaluate } from '../../solver/expression/compile.ts';
import { leavesOf, type Expr } from '../../solver/expression/expression.ts';
import type { Model } from '../../solver/model/model.ts';
import { startingVariables, vectorOf } from '../../solver/model/values.ts';
import type { Link, Probe } from './scene.ts';

/** The distinct points that outputs read at, a link for each `at`, and for each output the points that it reads. */
export function findProbes(model: Model): { probes: Probe[]; links: Link[]; ofOutputs: number[][] } {
  const variables = startingVariables(model);
  const probes: Probe[] = [];
  const links: Link[] = [];
  const byPosition = new Map<string, number>();

  const ofOutputs = model.outputs.map(({ name, value }) => {
    const found = new Set<number>();
    // A set visits what is added to it on the way: here, the insides of the queries.
    const roots = new Set<Expr>([value].flat());
    for (const root of roots) {
      for (const leaf of leavesOf([root])) {
        if (leaf.kind !== 'query' || !('of' in leaf)) continue;
        roots.add(leaf.of);
        // A point that depends on results is NaN.
        const position = leaf.asks === 'at' ? leaf.point.map((each) => evaluate(each, variables)) : [NaN];
        if (!position.every(Number.isFinite) || position.length !== model.dimension) continue;
        const { source } = leaf;
        const index = byPosition.get(position.join()) ?? probes.push({ outputs: [], position, source }) - 1;
        byPosition.set(position.join(), index);
        links.push({ source, probes: [index] });
        found.add(index);
      }
    }
    for (const index of found) probes[index].outputs.push(name);
    return [...found];
  });
  return { probes, links, ofOutputs };
}

/** The list of points that the formulation has under `nodes`: x, y and z from the origin. */
export function findNodes({ formulation }: Model, origin: readonly number[]): Float32Array {
  const list = formulation?.settings.nodes;
  const items = list?.type === 'list' ? list.items.filter(({ type }) => type === 'vector') : [];
  const nodes = new Float32Array(3 * items.length);
  items.forEach((item, index) => {
    const position = vectorOf(item);
    origin.forEach((start, axis) => (nodes[3 * index + axis] = position[axis] - start));
  });
  return nodes;
}
