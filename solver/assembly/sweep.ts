import type { BatchProgram, Lanes } from '../expression/batch.ts';
import { keyOf, type Leaf, type Variables } from '../expression/expression.ts';
import type { Batch, PointSet, Request, Supplier } from './points.ts';

/** Feeds the inputs of some programs from a set of points, batch by batch. */
export class Sweep {
  private readonly points: PointSet;
  private readonly variables = new Map<string, Lanes>();
  private readonly inputs = new Map<BatchProgram, Lanes[]>();
  private readonly supplier: Supplier;
  private readonly capacity: number;
  private unread: Lanes | undefined;

  constructor(points: PointSet, programs: readonly BatchProgram[]) {
    this.points = points;
    this.capacity = points.batches[0]?.count ?? 0;
    const fields = new Map<string, Request>();
    const lanesFor = (leaf: Leaf): Lanes => {
      if (leaf.kind === 'query') throw new Error('Queries must be answered before a sweep.');
      const key = keyOf(leaf);
      const lanes =
        fields.get(key)?.lanes ?? this.variables.get(key) ?? new Float64Array(this.capacity).fill(NaN);
      if (leaf.kind === 'field') fields.set(key, { leaf, lanes });
      else this.variables.set(key, lanes);
      return lanes;
    };
    for (const program of programs) this.inputs.set(program, program.inputs.map(lanesFor));
    this.supplier = points.supplier([...fields.values()], this.variables);
  }

  /** Where to write a variable that differs from point to point. */
  lanesOf(name: string): Lanes {
    return this.variables.get(name) ?? (this.unread ??= new Float64Array(this.capacity));
  }

  forEachBatch(coefficients: Float64Array, variables: Variables, visit: (batch: Batch) => void): void {
    for (const name in variables) this.variables.get(name)?.fill(variables[name]);
    this.supplier.load(coefficients);
    for (const batch of this.points.batches) {
      this.supplier.fill(batch);
      visit(batch);
    }
  }

  /** Runs one of the programs on the current batch. */
  run(program: BatchProgram, { count }: Batch): readonly Lanes[] {
    return program.run(count, this.inputs.get(program) as Lanes[]);
  }
}
