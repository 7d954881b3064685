import { cached, memoised } from '../cache.ts';
import type { BatchProgram, Lanes } from '../expression/batch.ts';
import { keyOf, type Leaf, type Variables } from '../expression/expression.ts';
import type { Batch, PointSet, Request, Supplier } from './points.ts';

/** The lanes that some programs read. Sweeps take turns with them, so each fills them all anew. */
interface Inputs {
  fields: Request[];
  variables: Map<string, Lanes>;
  ofProgram: Map<BatchProgram, Lanes[]>;
  /** For what is written and never read. */
  unread: Lanes;
}

const inputsOf = memoised((capacity: number, ...programs: BatchProgram[]): Inputs => {
  const fields = new Map<string, Request>();
  const variables = new Map<string, Lanes>();
  const newLanes = (): Lanes => new Float64Array(capacity);
  const lanesFor = (leaf: Leaf): Lanes => {
    if (leaf.kind === 'query') throw new Error('Queries must be answered before a sweep.');
    if (leaf.kind === 'variable') return cached(variables, leaf.name, newLanes);
    return cached(fields, keyOf(leaf), () => ({ leaf, lanes: newLanes() })).lanes;
  };
  const ofProgram = new Map(programs.map((program) => [program, program.inputs.map(lanesFor)]));
  return { fields: [...fields.values()], variables, ofProgram, unread: newLanes() };
});

/** Feeds the inputs of some programs from a set of points, batch by batch. */
export class Sweep {
  private readonly points: PointSet;
  private readonly inputs: Inputs;
  private readonly supplier: Supplier;

  constructor(points: PointSet, programs: readonly BatchProgram[]) {
    this.points = points;
    this.inputs = inputsOf(points.batches[0]?.count ?? 0, ...programs);
    this.supplier = points.supplier(this.inputs.fields, this.inputs.variables);
  }

  /** Where to write a variable that differs from point to point. */
  lanesOf(name: string): Lanes {
    return this.inputs.variables.get(name) ?? this.inputs.unread;
  }

  forEachBatch(coefficients: Float64Array, variables: Variables, visit: (batch: Batch) => void): void {
    this.inputs.variables.forEach((lanes, name) => lanes.fill(variables[name] ?? NaN));
    this.supplier.load(coefficients);
    for (const batch of this.points.batches) {
      this.supplier.fill(batch);
      visit(batch);
    }
  }

  /** Runs one of the programs on the current batch. */
  run(program: BatchProgram, { count }: Batch): readonly Lanes[] {
    return program.run(count, this.inputs.ofProgram.get(program) as Lanes[]);
  }
}
