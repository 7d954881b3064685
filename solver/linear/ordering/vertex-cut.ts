import type { Graph } from './graph.ts';
import { FlowNetwork } from './max-flow.ts';

/** Where a vertex of the part being dissected lies. Every other vertex of the graph is `OUTSIDE`. */
export const OUTSIDE = 0;
export const LEFT = 1;
export const RIGHT = 2;
export const SEPARATOR = 3;

const UNLIMITED = 2 ** 30;

/**
 * Turns a cut between left and right into the lightest separator that lies within `band`, which must
 * hold both ends of every edge across the cut. The vertices from `band[rim]` on are its outermost
 * layer, and stay on their side or join the separator. `local` is scratch, all -1 before and after.
 */
export function cutBand(
  graph: Graph,
  side: Uint8Array,
  band: number[],
  rim: number,
  local: Int32Array,
): void {
  const { starts, items } = graph.neighbours;
  let maxArcs = 0;
  band.forEach((vertex, index) => {
    local[vertex] = index;
    maxArcs += starts[vertex + 1] - starts[vertex] + 2;
  });
  // Each vertex is an arc as wide as its weight, from node 2 i to node 2 i + 1.
  const source = 2 * band.length;
  const sink = source + 1;
  const network = new FlowNetwork(sink + 1, maxArcs);
  for (let index = 0; index < band.length; index++) {
    const vertex = band[index];
    network.connect(2 * index, 2 * index + 1, graph.weight[vertex]);
    if (index >= rim && side[vertex] === RIGHT) {
      network.connect(2 * index + 1, sink, UNLIMITED);
      continue;
    }
    if (index >= rim) network.connect(source, 2 * index, UNLIMITED);
    for (let entry = starts[vertex], end = starts[vertex + 1]; entry < end; entry++) {
      const other = local[items[entry]];
      const isFedBySource = other >= rim && side[items[entry]] === LEFT;
      if (other >= 0 && !isFedBySource) network.connect(2 * index + 1, 2 * other, UNLIMITED);
    }
  }
  const level = network.cut(source, sink);
  band.forEach((vertex, index) => {
    local[vertex] = -1;
    if (level[2 * index] < 0) side[vertex] = RIGHT;
    else side[vertex] = level[2 * index + 1] < 0 ? SEPARATOR : LEFT;
  });
}
