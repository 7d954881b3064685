/** Sets of whole numbers, each alone until it is joined. The smallest of a set leads it. */
export class DisjointSets {
  private readonly parents = new Map<number, number>();

  join(a: number, b: number): void {
    const [first, second] = [this.leaderOf(a), this.leaderOf(b)];
    if (first !== second) this.parents.set(Math.max(first, second), Math.min(first, second));
  }

  leaderOf(member: number): number {
    let leader = member;
    while (this.parents.has(leader)) leader = this.parents.get(leader) as number;
    if (leader !== member) this.parents.set(member, leader);
    return leader;
  }

  /** Every member that does not lead its set. */
  followers(): number[] {
    return [...this.parents.keys()];
  }
}
