/** Sets of items that are merged step by step. Each set is known by its smallest item. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    for (let item = 0; item < size; item++) this.parents[item] = item;
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) {
      parents[item] = parents[parents[item]];
      item = parents[item];
    }
    return item;
  }

  merge(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** Each item's set, numbered from 0 in order of appearance. */
  number(): { labels: Int32Array; count: number } {
    const labels = new Int32Array(this.parents.length);
    let count = 0;
    for (let item = 0; item < labels.length; item++) {
      const root = this.find(item);
      labels[item] = root === item ? count++ : labels[root];
    }
    return { labels, count };
  }
}
