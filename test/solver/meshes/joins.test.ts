import { describe, expect, it } from 'vitest';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose, rate } from '../../support/numerics.ts';

const rectangle = (name, from, to) => `patch ${name} = rectangle { from: (${from}), to: (${to}) }\n`;
const box = (name, from, to, more = '') => `patch ${name} = box { from: (${from}), to: (${to})${more} }\n`;
const meshes = (degree, counts) =>
  Object.entries<number | string>(counts)
    .map(([name, elements]) => `mesh in ${name} { degree: ${degree}, elements: ${elements} }\n`)
    .join('');

/** Its left side runs as v^2 / 2 + v / 2. */
const SKEWED = `patch b { degree: [1, 2], points: [[(1, 0), (2, 0)], [(1, 0.25), (2, 0.5)], [(1, 1), (2, 1)]] }\n`;
const TEE =
  rectangle('a', '0, 0', '2, 1') + rectangle('b', '0, 1', '0.7, 2') + rectangle('c', '0.7, 1', '2, 2');
const HALVES =
  rectangle('a', '0, 0', '2, 1') + rectangle('b', '0, 1', '1, 2') + rectangle('c', '1, 1', '2, 2');
const STEP = rectangle('a', '0, 0', '2, 1') + rectangle('b', '0.6, 1', '2.5, 2');
const BRICKS =
  rectangle('a', '0, 0', '1.3, 1') +
  rectangle('b', '1.3, 0', '2, 1') +
  rectangle('c', '0, 1', '0.5, 2') +
  rectangle('d', '0.5, 1', '2, 2');
const PINWHEEL =
  rectangle('a', '0, 0', '2, 1') +
  rectangle('b', '2, 0', '3, 2') +
  rectangle('c', '1, 2', '3, 3') +
  rectangle('d', '0, 1', '1, 3') +
  rectangle('e', '1, 1', '2, 2');

const SOLID = 'material elastic { E: 1000, nu: 0.3 }\n';
const MIXED = 'material elastic { E: 1000, nu: 0.5 } formulation mixed\n';
const FLUID = 'material fluid { mu: 2 }\n';
const UNIFORM = {
  2: 'exact { u: (0.01 * x + 0.02 * y, 0.03 * x - 0.01 * y), p: 3 }',
  3: 'exact { u: (0.01 * x + 0.02 * z, 0.03 * x - 0.03 * y, 0.02 * z + 0.01 * y), p: 3 }',
};

async function relativeErrors(text) {
  const result = await solveText(text);
  expect(codesOf(result, 'error')).toEqual([]);
  const { u, stress } = result.steps.at(-1)!.errors!;
  return { u: u.error / u.exact, stress: stress.error / stress.exact, result };
}

/** Held at y = 0 and loaded elsewhere, so that most patches hang on their ties alone. */
const patchTest = (shapes, physics, dimension = 2) => `${shapes}${physics}
  ${physics === SOLID ? UNIFORM[dimension].replace(', p: 3', '') : UNIFORM[dimension]}
  boundary floor where y == 0 { u: exact } boundary rest where y > 0 { traction: exact }`;

describe('the patch test', () => {
  const plane = [
    ['a T', TEE + meshes(2, { a: 4, b: 6, c: '[14, 6]' })],
    ['a T whose knots nest', HALVES + meshes(3, { a: 4, b: 4, c: '[6, 4]' })],
    ['a T under a finer side', HALVES + meshes(2, { a: 14, b: 4, c: 4 })],
    ['a step', STEP + meshes(2, { a: 4, b: 6 })],
    ['bricks', BRICKS + meshes(3, { a: 2, b: 2, c: 4, d: 4 })],
    ['a pinwheel', PINWHEEL + meshes(2, { a: 2, b: 4, c: 6, d: 2, e: 4 })],
    ['unlike degrees', TEE + meshes(1, { a: 8 }) + meshes(4, { b: 2, c: 2 })],
    ['another parametrisation', rectangle('a', '0, 0', '1, 1') + SKEWED + meshes(2, { a: 14, b: 8 })],
  ];
  describe.each([
    ['displacement', SOLID],
    ['mixed', MIXED],
    ['Taylor-Hood', FLUID],
  ])('with %s', (_, physics) => {
    it.each(plane)('%s', async (_name, shapes) => {
      const { stress, result } = await relativeErrors(patchTest(shapes, physics));
      expect(stress).toBeLessThan(1e-9);
      expect(result.geometry!.ties).toBeGreaterThan(0);
      expect(codesOf(result, 'warning')).toEqual([]);
    });
  });

  it('passes with no mesh statement', async () => {
    expect((await relativeErrors(patchTest(BRICKS, SOLID))).stress).toBeLessThan(1e-10);
  });

  it('passes between a region and a patch', async () => {
    const shapes = `${rectangle('a', '0, 0', '4, 1')} mesh { degree: 3, elements: 2 }
      patch r = region { outline: [(0.5, 1), (3.3, 1), (3, 2), (2, 3), (0.5, 2)] }\n`;
    expect((await relativeErrors(patchTest(shapes, SOLID))).stress).toBeLessThan(1e-9);
  });

  const disc = (name, turn, y) =>
    `patch ${name} = annulus { radii: [0.5, 1], extrude: 1, turn: ${turn}, move: (0, 0, ${y}) }\n`;
  it.each([
    [
      'a block on a part of a face',
      box('a', '0, 0, 0', '2, 1, 2') + box('b', '0.5, 1, 0.3', '1.2, 2, 2') + meshes(2, { a: 2, b: 3 }),
    ],
    [
      'crossed beams',
      box('a', '0, 0, 1', '3, 1, 2') + box('b', '1, 1, 0', '1.7, 2, 3') + meshes(1, { a: 2, b: 3 }),
    ],
    [
      'a T',
      box('a', '0, 0, 0', '2, 1, 1') +
        box('b', '0, 1, 0', '0.7, 2, 1') +
        box('c', '0.7, 1, 0', '2, 2, 1') +
        meshes(2, { a: 2, b: 3, c: 3 }),
    ],
  ])('in 3D: %s', async (_name, shapes) => {
    expect((await relativeErrors(patchTest(shapes, SOLID, 3))).stress).toBeLessThan(1e-9);
  });

  it.each([
    ['turned rings', disc('a', 0, 0) + disc('b', 0.4, 1) + meshes(2, { a: 2, b: 3 })],
    [
      'oblique faces',
      `patch a = region { outline: [(0, 0), (2, 0), (2, 2), (0, 2)], extrude: 1 }
      patch b = quad { corners: [(0, 0), (1.5, 0), (0.4, 2), (0, 2)], extrude: 1, move: (0, 0, 1) }
      patch c = quad { corners: [(1.5, 0), (2, 0), (2, 2), (0.4, 2)], extrude: 1, move: (0, 0, 1) }
      mesh { degree: 2, elements: 3 }`,
    ],
    // Quadrature is exact neither in a rational patch nor across oblique knot lines.
  ])('in 3D: %s in tension', async (_name, shapes) => {
    const { stress } =
      await relativeErrors(`${shapes} ${SOLID} exact { u: (-0.003 * x, -0.003 * y, 0.01 * z) }
      boundary floor where z == 0 { u: exact } boundary top where z == 2 { traction: exact }`);
    expect(stress).toBeLessThan(1e-5);
  });
});

describe('the order of convergence', () => {
  const wave = 'exact { u: (sin(x) * cos(2 * y), -cos(x) * sin(2 * y) / 2)PRESSURE } loads { body: exact }';
  it.each([
    ['displacement', SOLID, 2, 3],
    ['displacement', SOLID, 3, 4],
    ['mixed', MIXED, 2, 3],
    ['Taylor-Hood', FLUID, 1, 3],
  ])('is kept by %s (%#)', async (_name, physics, degree, order) => {
    const errorAt = (n) =>
      relativeErrors(`${BRICKS}${meshes(degree, { a: 4 * n, b: 4 * n, c: 6 * n, d: 6 * n })}${physics}
        ${wave.replace('PRESSURE', physics === SOLID ? '' : ', p: x * cos(y)')}
        boundary held where x == 0 or x == 2 { u: exact } boundary rest where y == 0 or y == 2 { traction: exact }`);
    const [coarse, fine] = [await errorAt(1), await errorAt(2)];
    expect(rate(coarse.u, fine.u)).toBeGreaterThan(order - 0.15);
    expect(rate(coarse.stress, fine.stress)).toBeGreaterThan(order - 1.15);
  });

  it('leaves the pair stable', async () => {
    const beta = async (shapes) =>
      (await outputsOf(`${shapes}${MIXED} boundary w on all { u: (0, 0) } output beta = infsup(h1)`)).beta;
    const whole = await beta(rectangle('a', '0, 0', '2, 2') + meshes(2, { a: 12 }));
    expect(await beta(TEE + meshes(2, { a: 8, b: 6, c: 6 }))).toBeGreaterThan(0.85 * whole);
  });
});

describe('nonlinear materials', () => {
  const whole = rectangle('a', '0, 0', '2, 2') + meshes(3, { a: 8 });
  it.each([
    ['rubber', 'material neo_hooke { mu: 1, kappa: inf } formulation mixed', '(0.3, 0.1)'],
    [
      'plasticity',
      'material plastic { E: 1000, nu: 0.3, yield: 2 + 100 * ep } formulation mixed',
      '(0.7, 0)',
    ],
  ])('%s bends as in one patch', async (_name, physics, force) => {
    const solve = (shapes) =>
      solveText(`${shapes} ${physics} solve { steps: 3 } boundary floor where y == 0 { u: (0, 0) }
        boundary top where y == 2 { force: ${force} } output tip = ux at (2, 2)`);
    const [tied, one] = [await solve(TEE + meshes(3, { a: 8, b: 4, c: 4 })), await solve(whole)];
    expectClose(tied.outputs.tip, one.outputs.tip, 5e-3);
    expect(codesOf(tied, 'warning')).toEqual([]);
  });

  it('turn rigidly without stress', async () => {
    const { stress } = await outputsOf(`${BRICKS}${meshes(2, { a: 2, b: 2, c: 3, d: 3 })}
      material neo_hooke { E: 1, nu: 0.3 } solve { steps: 4 }
      boundary floor where y == 0 { u: (x * cos(t) - x, x * sin(t)) } output stress = norm(mises)`);
    expect(stress).toBeLessThan(1e-8);
  });
});

describe('conditions', () => {
  const step = STEP + meshes(2, { a: 4, b: 6 }) + SOLID;

  it('take the free rest of a side that is partly covered', async () => {
    for (const selection of ['on a.v1', 'where y == 1 and x <= 0.6']) {
      const { R } = await outputsOf(`${step} boundary floor on a.v0 { u: (0, 0) }
        boundary ledge ${selection} { pressure: 1 } output R = reaction(floor).y`);
      expectClose(R, 0.6, 1e-10);
    }
  });

  it.each([
    ['mortar', TEE + meshes(2, { a: 4, b: 6, c: 6 })],
    ['nested knots', HALVES + meshes(2, { a: 2, b: 4, c: 4 })],
  ])('give reactions that balance, where %s meets a support', async (_name, shapes) => {
    const { R, M } = await outputsOf(`${shapes}${SOLID} boundary wall where x == 0 { u: (0, 0) }
      boundary end where x == 2 { force: (0, 1) } output R = reaction(wall).y output M = moment(wall)`);
    expectClose(R, -1, 1e-10);
    expectClose(M, -2, 1e-9);
  });

  it('may load a join, but not support it', async () => {
    const text = `${TEE}${SOLID} mesh { degree: 2, elements: 4 } boundary floor on a.v0 { u: (0, 0) }`;
    const { R } = await outputsOf(
      `${text} boundary j on b.v0 { traction: (0, 1) } output R = reaction(floor).y`,
    );
    expectClose(R, -0.7, 1e-10);
    expect(codesOf(checkText(`${text} boundary j on b.v0 { uy: 0 }`), 'error')).toEqual([
      'misplaced-condition',
    ]);
  });

  it('give a flow its stream function', async () => {
    const { psi } = await outputsOf(`${TEE}${FLUID}${meshes(2, { a: 4, b: 3, c: 3 })}
      boundary rim on all { u: (y * (2 - y), 0) } output psi = (psi at (1, 2)) - (psi at (1, 0))`);
    expectClose(Math.abs(psi), 4 / 3, 1e-9);
  });

  it('cannot take a face that a turned body covers in part', () => {
    const text = `${box('a', '-2, -2, -1', '2, 2, 0')}${box('b', '-0.5, -0.5, 0', '0.5, 0.5, 1', ', turn: 0.5')}${SOLID}
      boundary floor on a.w0 { u: (0, 0, 0) }`;
    expect(codesOf(checkText(text), 'error')).toEqual([]);
    expect(codesOf(checkText(`${text} boundary top on a.w1 { pressure: 1 }`), 'error')).toEqual([
      'partly-selected',
    ]);
  });
});

describe('supports along the rim of a join whose knots nest', () => {
  it('bear each their own traction', async () => {
    const { above, below } = await outputsOf(`${HALVES}${SOLID}${meshes(2, { a: 2, b: 4, c: 4 })}
      boundary lower on a.u0 { u: (0.01 * y, 0) } boundary upper on b.u0 { u: (0.01 * y, 0) }
      boundary rest where x > 0 { u: (0.01 * y, 0) }
      output above = reaction(upper).x output below = reaction(lower).x`);
    expectClose(above, 0, 1e-9, 1);
    expectClose(below, 0, 1e-9, 1);
  });

  it('may hold the finer bank alone', async () => {
    const sagWith = async (count) => {
      const { sag } = await outputsOf(`${SOLID}${box('a', '0, 0, 0', '1, 8, 1')}
        ${box('b', '1, 0, 0', '2, 4, 1')}${box('c', '1, 4, 0', '2, 8, 1')}
        ${meshes(2, { a: '[1, 32, 1]', b: `[1, ${count}, 1]`, c: `[1, ${count}, 1]` })}
        boundary base on b.w0, c.w0 { u: (0, 0, 0.01 * sin(y)) }
        output sag = uz at (0, 7, 0.5)`);
      return Number(sag);
    };
    expectClose(await sagWith(32), await sagWith(16), 1e-3);
  });
});

it.each([6, 27])('a stiff, fine film does not float on a soft base of %i elements', async (elements) => {
  const sagOn = async (base) => {
    const { sag } =
      await outputsOf(`${rectangle('a', '0, 0', '1, 0.2')}${rectangle('b', '0, 0.2', '1, 0.202')}
      material elastic in a { E: 1, nu: 0.3 } material elastic in b { E: 20, nu: 0.3 }
      ${meshes(3, { a: `[${base}, 6]`, b: '[40, 1]' })} boundary floor on a.v0 { u: (0, 0) }
      boundary top on b.v1 { pressure: 1e-5 * (1 + exp(-((x - 0.5) / 0.05)^2)) } output sag = uy at (0.5, 0.202)`);
    return sag;
  };
  expect((await sagOn(elements)) / (await sagOn(40))).toBeCloseTo(1, elements > 10 ? 1.5 : 0.5);
});

it('supports that disagree across a mortar join are warned of', async () => {
  const codesWith = async (second) =>
    codesOf(
      await solveText(`${rectangle('a', '0, 0', '1, 1')}${SKEWED}${SOLID}${meshes(2, { a: 4, b: 7 })}
        boundary floor on a.v0, b.v0 { u: (0, 0) } boundary one on a.v1 { un: -1e-3 } boundary two on b.v1 { un: ${second} }`),
      'warning',
    );
  expect(await codesWith(-1e-3)).not.toContain('discontinuous-support');
  expect(await codesWith(-2e-3)).toContain('discontinuous-support');
});

it('a body that stands on too few elements of a face is warned of', async () => {
  const result =
    await solveText(`${box('a', '-2, -2, 0', '2, 2, 1')}${box('b', '-0.1, -0.1, 1', '0.1, 0.1, 1.2', ', turn: 0.5')}
    ${SOLID} mesh { degree: 2, elements: 2 } boundary floor on a.w0 { u: (0, 0, 0) } boundary top on b.w1 { pressure: 1 }`);
  expect(codesOf(result, 'warning')).toContain('coarse-join');
});

describe('gaps', () => {
  const gapped = (mesh) => `${rectangle('a', '0, 0', '1, 1')}${rectangle('b', '1.0001, 0', '2, 1')}${mesh}
    material elastic { E: 1000, nu: 0 } boundary wall on a.u0 { u: (0, 0) } boundary end on b.u1 { traction: (1, 0) }
    output tip = ux at (2, 0.5)`;

  it('are joined within `join_within`, and stretch nothing', async () => {
    expectClose((await outputsOf(gapped('mesh { join_within: 2e-4 }'))).tip, 1.9999e-3, 1e-9);
  });

  it('are warned of once they are wide enough to upset the moments', () => {
    const codesAt = (start) =>
      codesOf(checkText(gapped('mesh { join_within: 0.01 }').replace('1.0001', start)), 'warning');
    expect(codesAt('1.0001')).not.toContain('joined-gap');
    expect(codesAt('1.005')).toContain('joined-gap');
  });

  it('offer `join_within`, which must stay small', () => {
    const [{ fixes }] = checkText(gapped('mesh { degree: 2 }')).diagnostics;
    expect(fixes!.at(-1)!.edits[0].text).toBe(', join_within: 0.0003');
    expect(codesOf(checkText(gapped('mesh { join_within: 0.5 }')), 'error')).toContain('join-too-wide');
  });
});

it.each([
  ['airy', `${SOLID} formulation airy`],
  ['nem', `${SOLID} formulation nem`],
  ['stream', `${FLUID} formulation stream`],
  ['nedelec', `${FLUID} formulation stokes { pair: nedelec }`],
  ['raviart_thomas', `${FLUID} formulation stokes { pair: raviart_thomas }`],
])('%s refuses unlike joins by name', (name, physics) => {
  const { diagnostics } = checkText(`${TEE}${physics} mesh { degree: 3, elements: 2 }`);
  expect(diagnostics).toMatchObject([
    { code: 'wrong-formulation', message: expect.stringContaining(`\`${name}\` cannot join`) },
  ]);
});
