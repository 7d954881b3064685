// Loads and selections that would go missing without a word.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../solver/expression/compile.ts';
import type { Expr } from '../../../solver/expression/expression.ts';
import { boundsOf } from '../../../solver/expression/interval.ts';
import { OPERATORS } from '../../../solver/expression/operators.ts';
import { checkText, outputsOf, solveText } from '../../support/models.ts';

const warningsOf = ({ diagnostics }) =>
  diagnostics.filter(({ severity }) => severity === 'warning').map(({ code }) => code);

const block = (dimension: number, load: string, formulation = 'displacement') => `
  patch a = rectangle { from: (0, 0), to: (1, 1) ${dimension === 3 ? ', extrude: 1' : ''} }
  material elastic { E: 1e6, nu: ${formulation === 'displacement' ? 0 : 0.5} }
  formulation ${formulation}
  mesh { degree: 2, elements: 4 }
  boundary floor on a.v0 { u: ${dimension === 3 ? '(0, 0, 0)' : '(0, 0)'} }
  ${load}
  output R = reaction(floor).y`;

test('the bounds of every operator hold its values', () => {
  const number = fc.integer({ min: -70, max: 70 }).map((value) => value / 10);
  const triple = fc.tuple(number, number, number).map((values) => values.toSorted((a, b) => a - b));
  const numeric = Object.keys(OPERATORS).filter((name) => !['and', 'or', 'not', 'if'].includes(name));
  const [a, b] = ['a', 'b'].map((name) => ({ kind: 'variable', name }));
  const holds = (operator, first, second, power) => {
    const exponent = operator === '^' ? { kind: 'constant', value: power / 2 } : b;
    const expr = { kind: 'operation', operator, operands: [a, exponent] } as Expr;
    const value = evaluate(expr, { a: first[1], b: second[1] });
    const [[low, high]] = boundsOf([expr])((name) =>
      name === 'a' ? [first[0], first[2]] : [second[0], second[2]],
    );
    return !Number.isFinite(value) || (low <= value + 1e-12 && value - 1e-12 <= high);
  };
  const property = fc.property(
    fc.constantFrom(...numeric),
    triple,
    triple,
    fc.integer({ min: -6, max: 6 }),
    holds,
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

describe('a narrow load', () => {
  test.each([
    [2, 'if(abs(x - 0.4321) < 1e-4, 5000, 0)'],
    [2, 'if(x > 0.432 and x < 0.4322, 5000, 0)'],
    [2, '2500 * (sign(x - 0.432) - sign(x - 0.4322))'],
    [3, 'if(abs(x - 0.4321) < 1e-3 and abs(z - 0.3) < 1e-3, 250000, 0)'],
  ])('has its whole total in %iD as %s', async (dimension, pressure) => {
    const text = block(dimension, `boundary top on a.v1 { pressure: ${pressure} }`);
    expect((await outputsOf(text)).R).toBeCloseTo(1, 7);
    expect(warningsOf(checkText(text))).toEqual([]);
  });

  test.each([
    [2, 'boundary top on a.v1 { pressure: exp(-((x - 0.4321) / 1e-4)^2) }'],
    [2, 'boundary top on a.v1 { pressure: 1 + 1e4 * max(0, 1 - abs(x - 0.4321) / 1e-4) }'],
    [2, 'boundary top on a.v1 { pressure: if(abs(x - 0.4321 * t) < 1e-4, 1, 0) }'],
    [2, 'loads { body: (0, if((x - 0.43)^2 + (y - 0.61)^2 < 1e-6, 1, 0)) }'],
    [2, 'loads { body: (0, if((x - 0.5)^2 + (y - 0.6)^2 < 0.02, 1, 0)) }'],
    [3, 'boundary top on a.v1 { pressure: sqrt(max(0, 1e-6 - (x - 0.43)^2 - (z - 0.61)^2)) }'],
    [3, 'loads { body: (0, exp(-1e6 * ((x - 0.43)^2 + (y - 0.61)^2 + (z - 0.3)^2)), 0) }'],
  ])('is found in %iD: %s', (dimension, load) => {
    for (const formulation of ['displacement', 'stream']) {
      expect(warningsOf(checkText(block(dimension, load, formulation)))).toEqual(['load-missed']);
    }
  });

  test.each([
    'exp(-((x - 0.4) / 0.2)^2)',
    '1 / (0.1 + x)',
    'exp(-100 * (x + 0.5 - 2 * t)^2)',
    'sqrt(max(0, 0.25 - (x - 0.5)^2))',
    'ln(x + 1) * ny',
  ])('is not suspected of %s', (pressure) => {
    expect(warningsOf(checkText(block(2, `boundary top on a.v1 { pressure: ${pressure} }`)))).toEqual([]);
  });
});

describe('where', () => {
  const pair = (condition: string, solid = '') => `
    patch a = rectangle { from: (0, 0), to: (1, 1) ${solid} }
    patch b = rectangle { from: (1, 0), to: (2, 1) ${solid} }
    state s { start: 0, rate: 1 }
    boundary e where ${condition}`;

  test.each([
    'y == 1 and x <= 1.5',
    'y == 1 and x <= 1.01',
    'y > 0.99 and x < 1.1',
    'x < 1.2',
    'x < 0.5',
    'x == 0 or x == 1',
    'y == 0 or x == y',
    'x == 0 or x == 2 and y == 0',
    'x == 0 or x == 1.3 and y == 1',
    'x == 0 or abs(x - 2) < 1e-9 and abs(y) < 1e-9',
    'x == 0 or y == 1 and abs(x - 1.4321) < 0.01',
  ])('%s holds on a part of a side, or on a point of one', (condition) => {
    expect(warningsOf(checkText(pair(condition)))).toEqual(['partly-selected']);
    expect(warningsOf(checkText(pair(condition, ', extrude: 1')))).toEqual(['partly-selected']);
  });

  test.each([
    'y == 1',
    'y == 1 and x <= 1',
    'y > 0.9',
    'x < 1e-6',
    'x < 1.001',
    'x <= 1',
    'ny > 0.5',
    'y == 0 or x == 0 and y == 0',
  ])('%s means whole sides', (condition) => {
    expect(warningsOf(checkText(pair(condition)))).toEqual([]);
    expect(warningsOf(checkText(pair(condition, ', extrude: 1')))).toEqual([]);
  });

  test('a line that an arc only touches takes none of it', () => {
    const ring =
      'patch a = annulus { radii: [1, 2], angles: [0, 90 * deg] }\nboundary e where y == 0 or y == 2';
    const { boundaries, diagnostics } = checkText(ring);
    expect(boundaries![0]).toHaveLength(1);
    expect(diagnostics.filter(({ severity }) => severity === 'warning')).toMatchObject([
      {
        message: expect.stringContaining('also holds at'),
        point: [expect.closeTo(0, 1), expect.closeTo(2, 4)],
      },
    ]);
  });

  test.each([
    ['x >= 3.3 and y == 4 and z == 2', ['partly-selected']],
    ['x == 0 and y == 0 or x == 10 and y == 4 and z == 2', ['partly-selected']],
    ['x == 0 or x == 7 and y == 2 and z == 2', ['partly-selected']],
    ['x >= 9.8 and y >= 3.8', []],
    ['x + y + z == 0', []],
  ])('%s on a box warns of %j', (condition, warnings) => {
    const text = `patch a = box { from: (0, 0, 0), to: (10, 4, 2) }\nboundary e where ${condition}`;
    expect(warningsOf(checkText(text))).toEqual(warnings);
  });

  test('a state in it is read once', () => {
    expect(warningsOf(checkText(pair('x == 2 and s < 0.6')))).toEqual(['fixed-selection']);
  });
});

describe('a model with no load', () => {
  test.each([
    '',
    'boundary top on a.v1 { pressure: if(x > 2, 1, 0) }',
    'boundary under on a.v0 { pressure: 1 }',
  ])('is told so: %s', async (load) => {
    expect(warningsOf(await solveText(block(2, load)))).toEqual(['no-load']);
  });

  test('is not one that is unloaded at the end, or asks for its area alone', async () => {
    const cycle = block(2, 'boundary top on a.v1 { pressure: t * (1 - t) }\nsolve { steps: 2 }');
    expect(warningsOf(await solveText(cycle))).toEqual([]);
    const area = block(2, '').replace('reaction(floor).y', 'integral(1)');

    expect(warningsOf(await solveText(area))).toEqual([]);
  });
});

test('a sliver of a fold gets a warning, and the right answer', async () => {
  const text = (x: number) => `
    patch a { degree: 2, points: [[(0, 0), (${x}, 0), (1, 0)], [(0, 0.5), (0.5, 0.5), (1, 0.5)], [(0, 1), (0.5, 1), (1, 1)]] }
    material elastic { E: 1000, nu: 0 }
    boundary wall on a.u0 { u: (0, 0) }
    boundary end on a.u1 { traction: (1, 0) }
    output tip = 1000 * ux at (1, 0.5)`;
  const result = await solveText(text(-0.003));
  expect(warningsOf(result)).toEqual(['patch-sliver']);
  expect(result.outputs.tip).toBeCloseTo(1, 3);
  expect(checkText(text(-0.1)).diagnostics).toMatchObject([{ code: 'patch-folded' }]);
});
