import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BatchProgram } from '../../../solver/expression/batch.ts';
import { add, apply, constant, field, multiply, power, variable } from '../../../solver/expression/build.ts';
import { curl, divergence, gradient } from '../../../solver/expression/calculus.ts';
import { evaluate, Program } from '../../../solver/expression/compile.ts';
import { differentiate } from '../../../solver/expression/differentiate.ts';
import type { Expr } from '../../../solver/expression/expression.ts';
import { tapeOf } from '../../../solver/expression/tape.ts';
import { expectClose } from '../../support/numerics.ts';

const [x, y, z] = ['x', 'y', 'z'].map(variable);

describe('derivatives', () => {
  const inside = add(multiply(0.3, x), multiply(0.2, multiply(x, y)));
  const unary = 'negate sin cos tan asin acos atan sinh cosh tanh exp ln sqrt abs floor'.split(' ');
  const binary = '+ - * / ^ atan2 min max'.split(' ');

  it.each([...unary, ...binary])('of %s match finite differences', (operator) => {
    const operands = unary.includes(operator) ? [inside] : [inside, apply('exp', x)];
    const f = apply(operator as never, ...operands);
    const difference = (evaluate(f, { x: 0.700001, y: 0.4 }) - evaluate(f, { x: 0.699999, y: 0.4 })) / 2e-6;
    expectClose(evaluate(differentiate(f, 'x'), { x: 0.7, y: 0.4 }), difference, 1e-8, 1);
  });

  it('take no logarithm for a constant power', () => {
    expect(evaluate(differentiate(power(x, 3), 'x'), { x: -2 })).toBe(12);
  });

  it('follow the branch that holds, whatever the other gives', () => {
    const f = apply('if', apply('>', x, 0), apply('sqrt', x), multiply(2, x));
    expect(evaluate(differentiate(f, 'x'), { x: -1 })).toBe(2);
  });

  it('commute on fields', () => {
    expect(differentiate(differentiate(field('ux'), 'y'), 'x')).toEqual(field('ux', 'xy'));
  });

  it('give div curl = 0 and curl grad = 0', () => {
    const f = apply('sin', multiply(x, multiply(y, power(z, 2))));
    const at = { x: 0.3, y: 0.8, z: 1.1 };
    expectClose(evaluate(divergence(curl([f, multiply(f, x), multiply(f, f)])), at), 0, 1e-14, 1);
    for (const component of curl(gradient(f, 3))) expectClose(evaluate(component, at), 0, 1e-14, 1);
  });
});

describe('programs', () => {
  it('compute equal subexpressions once', () => {
    const twice = add(apply('sin', multiply(x, y)), apply('sin', multiply(y, x)));
    expect(tapeOf([twice]).instructions.map(({ operator }) => operator)).toEqual(['*', 'sin', '+']);
  });

  it('take a graph whose tree would have 2^5000 leaves', () => {
    let expr: Expr = x;
    for (let level = 0; level < 5000; level++) expr = multiply(0.5, add(expr, expr));
    expect(evaluate(expr, { x: 3 })).toBe(3);
    expect(evaluate(differentiate(expr, 'x'))).toBe(1);
  });

  it('do not hide NaN in a condition', () => {
    expect(evaluate(apply('if', apply('<', apply('sqrt', x), 1), 1, 2), { x: -1 })).toBeNaN();
  });

  it('agree in batches with one point at a time', () => {
    const operator = fc.constantFrom('+', '-', '*', '*', '/', 'max', 'atan2');
    const instructions = fc.array(fc.tuple(operator, fc.nat(), fc.nat()), { minLength: 1, maxLength: 40 });
    const lanes = { x: Float64Array.of(0.5, -1.25, 3), y: Float64Array.of(2, 0.75, -0.1) };
    const property = fc.property(instructions, fc.array(fc.nat(), { minLength: 1 }), (list, picks) => {
      const nodes: Expr[] = [x, y, constant(1.5)];
      for (const [name, a, b] of list)
        nodes.push(apply(name, nodes[a % nodes.length], nodes[b % nodes.length]));
      const roots = [nodes.at(-1), ...picks.map((pick) => nodes[pick % nodes.length])];
      const batch = new BatchProgram(roots);
      const outputs = batch.run(
        3,
        batch.inputs.map((leaf) => lanes[leaf['name']]),
      );
      for (const lane of [0, 1, 2]) {
        const expected = new Program(roots).set({ x: lanes.x[lane], y: lanes.y[lane] }).run();
        expect(outputs.map((each) => each[lane])).toEqual([...expected]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
