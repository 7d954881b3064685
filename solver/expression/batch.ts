import type { Expr, Leaf } from './expression.ts';
import { implementationOf, raise, type Operator } from './operators.ts';
import { tapeOf, type Tape } from './tape.ts';

/** One number for each point of a batch. */
export type Lanes = Float64Array;

type Loop = (count: number, out: Lanes, a: Lanes, b: Lanes, c: Lanes) => void;

interface Step {
  loop: Loop;
  target: number;
  operands: number[];
}

/** Evaluates expressions at many points at once, so that each instruction is a tight loop. */
export class BatchProgram {
  /** What `run` needs lanes for, in order. */
  readonly inputs: Leaf[];
  private readonly tape: Tape;
  private readonly steps: Step[];
  private readonly registers: Lanes[] = [];
  private readonly outputs: Lanes[] = [];
  private capacity = 0;

  constructor(roots: readonly Expr[]) {
    this.tape = tapeOf(roots);
    this.inputs = this.tape.inputs.map(({ leaf }) => leaf);
    this.steps = stepsOf(this.tape);
  }

  /** The lanes of each root. They hold until the next run. */
  run(count: number, inputs: readonly Lanes[]): readonly Lanes[] {
    const { tape, registers, outputs } = this;
    if (count > this.capacity) this.allocate(count);
    for (let index = 0; index < inputs.length; index++)
      registers[tape.inputs[index].register] = inputs[index];
    for (const { loop, target, operands } of this.steps) {
      loop(count, registers[target], registers[operands[0]], registers[operands[1]], registers[operands[2]]);
    }
    for (let index = 0; index < tape.outputs.length; index++) outputs[index] = registers[tape.outputs[index]];
    return outputs;
  }

  /** A register takes over the lanes of one that is read no more, which keeps the work in the cache. */
  private allocate(capacity: number): void {
    const { tape, steps, registers } = this;
    this.capacity = capacity;
    const lastRead = new Map<number, number>(steps.map(({ target }) => [target, -1]));
    for (const output of tape.outputs) lastRead.delete(output);
    steps.forEach(({ operands }, at) => {
      for (const operand of operands) if (lastRead.has(operand)) lastRead.set(operand, at);
    });
    const filled = new Set([
      ...steps.map(({ target }) => target),
      ...tape.inputs.map((each) => each.register),
    ]);
    const unset = new Float64Array(0);
    tape.initial.forEach((value, register) => {
      registers[register] = filled.has(register) ? unset : new Float64Array(capacity).fill(value);
    });
    const spare: Lanes[] = [];
    steps.forEach(({ target, operands }, at) => {
      for (const operand of new Set(operands))
        if (lastRead.get(operand) === at) spare.push(registers[operand]);
      registers[target] = spare.pop() ?? new Float64Array(capacity);
    });
  }
}

/** Fuses each product that is only added or subtracted into that sum, which saves a pass over memory. */
function stepsOf({ instructions, outputs }: Tape): Step[] {
  const reads = new Map<number, number>();
  for (const register of [...outputs, ...instructions.flatMap((each) => each.operands)]) {
    reads.set(register, (reads.get(register) ?? 0) + 1);
  }
  const products = new Map<number, number[]>();
  const steps = new Map<number, Step>();
  for (const { operator, target, operands } of instructions) {
    const [a, b = a, c = a] = operands;
    let step: Step = { loop: loopOf(operator), target, operands: [a, b, c] };
    if ((operator === '+' || operator === '-') && products.has(b)) {
      const loop = operator === '+' ? addProduct : subtractProduct;
      step = { loop, target, operands: [a, ...(products.get(b) as number[])] };
      steps.delete(b);
    }
    if (operator === '*' && reads.get(target) === 1) products.set(target, operands);
    steps.set(target, step);
  }
  return [...steps.values()];
}

const addProduct: Loop = (count, out, a, b, c) => {
  for (let i = 0; i < count; i++) out[i] = a[i] + b[i] * c[i];
};

const subtractProduct: Loop = (count, out, a, b, c) => {
  for (let i = 0; i < count; i++) out[i] = a[i] - b[i] * c[i];
};

const ARITHMETIC: Partial<Record<Operator, Loop>> = {
  '+': (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  },
  '-': (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  },
  '*': (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  },
  '/': (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  },
  '^': (count, out, a, b) => {
    for (let i = 0; i < count; i++) out[i] = raise(a[i], b[i]);
  },
  negate: (count, out, a) => {
    for (let i = 0; i < count; i++) out[i] = -a[i];
  },
};

function loopOf(operator: Operator): Loop {
  const implementation = implementationOf(operator);
  const general: Loop = (count, out, a, b, c) => {
    for (let i = 0; i < count; i++) out[i] = implementation(a[i], b[i], c[i]);
  };
  return ARITHMETIC[operator] ?? general;
}
