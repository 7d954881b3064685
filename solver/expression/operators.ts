type Implementation = (a: number, b: number, c: number) => number;

/** Every operator's arithmetic. A condition is 1 or 0, and one that compares NaN stays NaN. */
export const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': raise,
  negate: (a) => -a,
  '==': (a, b) => truth(a === b, a, b),
  '!=': (a, b) => truth(a !== b, a, b),
  '<': (a, b) => truth(a < b, a, b),
  '<=': (a, b) => truth(a <= b, a, b),
  '>': (a, b) => truth(a > b, a, b),
  '>=': (a, b) => truth(a >= b, a, b),
  and: (a, b) => (a === 1 ? b : a),
  or: (a, b) => (a === 0 ? b : a),
  not: (a) => 1 - a,
  if: (condition, a, b) => (Number.isNaN(condition) ? NaN : condition === 0 ? b : a),
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  exp: Math.exp,
  ln: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  floor: Math.floor,
} satisfies Record<string, Implementation>;

export type Operator = keyof typeof OPERATORS;

export function implementationOf(operator: Operator): Implementation {
  return OPERATORS[operator];
}

/** Small whole powers are most powers, and multiplying is several times quicker. */
export function raise(a: number, b: number): number {
  if (b === 2) return a * a;
  if (b === 3) return a * a * a;
  return b === 4 ? a * a * (a * a) : a ** b;
}

function truth(holds: boolean, a: number, b: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds);
}
