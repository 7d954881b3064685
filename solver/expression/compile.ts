import type { Expr, Leaf, Variables } from './expression.ts';
import { implementationOf, OPERATORS, type Operator } from './operators.ts';
import { tapeOf } from './tape.ts';

const OPERATOR_NAMES = Object.keys(OPERATORS) as Operator[];
const IMPLEMENTATIONS = OPERATOR_NAMES.map(implementationOf);
const [ADD, SUBTRACT, MULTIPLY, DIVIDE] = (['+', '-', '*', '/'] as const).map((each) =>
  OPERATOR_NAMES.indexOf(each),
);
/** An instruction is its operator, its target register and three operand registers. */
const INSTRUCTION_LENGTH = 5;

/** Evaluates expressions at one point at a time. A run allocates nothing. */
export class Program {
  /** What the expressions read, each with the register that the caller fills before `run`. */
  readonly inputs: { leaf: Leaf; register: number }[];
  readonly registers: Float64Array;
  /** The value of each root after `run`. */
  readonly outputs: Float64Array;
  private readonly instructions: Int32Array;
  private readonly outputRegisters: number[];

  constructor(roots: readonly Expr[]) {
    const { initial, inputs, instructions, outputs } = tapeOf(roots);
    this.inputs = inputs;
    this.outputRegisters = outputs;
    // The last register takes the variables that nothing reads.
    this.registers = Float64Array.from([...initial, 0]);
    this.instructions = Int32Array.from(
      instructions.flatMap(({ operator, target, operands: [a, b = a, c = a] }) => {
        return [OPERATOR_NAMES.indexOf(operator), target, a, b, c];
      }),
    );
    this.outputs = new Float64Array(roots.length);
  }

  /** Where to write a variable's value; a spare register if the expressions do not use it. */
  registerOf(name: string): number {
    const input = this.inputs.find(({ leaf }) => leaf.kind === 'variable' && leaf.name === name);
    return input?.register ?? this.registers.length - 1;
  }

  /** Sets those of the variables that the expressions use. They stay set. */
  set(variables: Variables): this {
    for (const { leaf, register } of this.inputs) {
      if (leaf.kind === 'variable' && Object.hasOwn(variables, leaf.name)) {
        this.registers[register] = variables[leaf.name];
      }
    }
    return this;
  }

  run(): Float64Array {
    const { instructions, registers, outputs, outputRegisters } = this;
    for (let at = 0; at < instructions.length; at += INSTRUCTION_LENGTH) {
      const operator = instructions[at];
      const target = instructions[at + 1];
      const a = registers[instructions[at + 2]];
      const b = registers[instructions[at + 3]];
      // Arithmetic is most of the work, and far cheaper than the call that the rest need.
      if (operator === MULTIPLY) registers[target] = a * b;
      else if (operator === ADD) registers[target] = a + b;
      else if (operator === SUBTRACT) registers[target] = a - b;
      else if (operator === DIVIDE) registers[target] = a / b;
      else registers[target] = IMPLEMENTATIONS[operator](a, b, registers[instructions[at + 4]]);
    }
    for (let index = 0; index < outputs.length; index++) outputs[index] = registers[outputRegisters[index]];
    return outputs;
  }
}

/** One value, once. What `variables` does not supply is NaN. */
export function evaluate(expr: Expr, variables: Variables = {}): number {
  return expr.kind === 'constant' ? expr.value : new Program([expr]).set(variables).run()[0];
}
