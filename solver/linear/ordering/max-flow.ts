/** A flow network, solved by Dinic's method. Arcs come in pairs: the reverse of arc a is a ^ 1. */
export class FlowNetwork {
  private readonly firstArc: Int32Array;
  private readonly nextArc: Int32Array;
  private readonly head: Int32Array;
  private readonly room: Int32Array;
  private arcs = 0;

  constructor(nodes: number, maxArcs: number) {
    this.firstArc = new Int32Array(nodes).fill(-1);
    this.nextArc = new Int32Array(2 * maxArcs);
    this.head = new Int32Array(2 * maxArcs);
    this.room = new Int32Array(2 * maxArcs);
  }

  connect(from: number, to: number, capacity: number): void {
    this.addArc(from, to, capacity);
    this.addArc(to, from, 0);
  }

  /** Finds a minimum cut. The result is negative for the nodes on the sink's side of it. */
  cut(source: number, sink: number): Int32Array {
    for (;;) {
      const level = this.levels(source);
      if (level[sink] < 0) return level;
      this.saturate(source, sink, level);
    }
  }

  private addArc(from: number, to: number, capacity: number): void {
    const arc = this.arcs++;
    this.head[arc] = to;
    this.room[arc] = capacity;
    this.nextArc[arc] = this.firstArc[from];
    this.firstArc[from] = arc;
  }

  private levels(source: number): Int32Array {
    const { firstArc, nextArc, head, room } = this;
    const level = new Int32Array(firstArc.length).fill(-1);
    const queue = new Int32Array(firstArc.length);
    level[source] = 0;
    queue[0] = source;
    for (let read = 0, written = 1; read < written; read++) {
      const node = queue[read];
      for (let arc = firstArc[node]; arc >= 0; arc = nextArc[arc]) {
        if (room[arc] === 0 || level[head[arc]] >= 0) continue;
        level[head[arc]] = level[node] + 1;
        queue[written++] = head[arc];
      }
    }
    return level;
  }

  /** Fills every shortest path. */
  private saturate(source: number, sink: number, level: Int32Array): void {
    const { nextArc, head, room } = this;
    const current = this.firstArc.slice();
    const path = new Int32Array(level[sink]);
    let depth = 0;
    for (;;) {
      const node = depth === 0 ? source : head[path[depth - 1]];
      if (node === sink) {
        let amount = room[path[0]];
        for (let step = 1; step < depth; step++) amount = Math.min(amount, room[path[step]]);
        for (let step = 0; step < depth; step++) {
          room[path[step]] -= amount;
          room[path[step] ^ 1] += amount;
        }
        depth = 0;
        continue;
      }
      let arc = depth < path.length ? current[node] : -1;
      while (arc >= 0 && (room[arc] === 0 || level[head[arc]] !== depth + 1)) arc = nextArc[arc];
      current[node] = arc;
      if (arc >= 0) {
        path[depth++] = arc;
      } else if (depth-- === 0) {
        return;
      } else {
        level[node] = -1;
      }
    }
  }
}
