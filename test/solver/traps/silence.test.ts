import { describe, expect, it } from 'vitest';
import { solveText } from '../../support/models.ts';
import { codesOf } from '../../support/numerics.ts';

async function warningsOf(text) {
  const result = await solveText(text);
  expect(result.status).toBe('solved');
  return codesOf(result, 'warning');
}

/** Each case is a setting for a model that needs the warning, and one for a model that does not. */
function warns(code, cases) {
  it.each(cases)(`${code}: %s`, async (_name, model, wrong, sound) => {
    expect(await warningsOf(model(wrong))).toContain(code);
    expect(await warningsOf(model(sound))).not.toContain(code);
  });
}

const rectangle = (name, from, to) => `patch ${name} = rectangle { from: (${from}), to: (${to}) }\n`;
const BLOCK = rectangle('b', '0, 0', '2, 1');
const turn = (a) => `u: (x * cos(${a}) - y * sin(${a}) - x, x * sin(${a}) + y * cos(${a}) - y)`;

describe('a small part of the body or of its energy', () => {
  const arm = (
    force,
  ) => `${rectangle('a', '-10, 0', '0, 0.1')}${rectangle('bulk', '-10, -10', '0, 0')}${rectangle('b', '0, 0', '10, 0.1')}
    material elastic { E: 2e5, nu: 0.3 } mesh { degree: 3, elements: 2 }
    boundary w on bulk.v0 { u: (0, 0) } boundary e on b.u1 { force: (0, ${force}) }`;
  warns('beyond-small-strain', [['a thin arm', arm, 0.1, 0.03]]);

  const tie = (degree) => `${rectangle('b', '0, 0', '30, 1')} material elastic { E: 2e5, nu: 0 }
    mesh { degree: ${degree}, elements: 4 }
    boundary w on b.u0 { u: (0, 0) } boundary e on b.u1 { force: (100, -0.3) }`;
  const ring = (degree) => `patch b = annulus { radii: [99.5, 100.5], angles: [0, 90 * deg] }
    material elastic { E: 2e5, nu: 0 } mesh { degree: ${degree}, elements: [2, 8] }
    boundary s on b.v0 { uy: 0 } boundary e on b.v1 { ux: 0, force: (0, -0.02) } boundary i on b.u0 { pressure: 1 }`;
  const onPad = (degree) => `${rectangle('pad', '-1, 0', '0, 1')}${rectangle('b', '0, 0', '30, 1')}
    material elastic in pad { E: 10, nu: 0 } material elastic in b { E: 2e5, nu: 0 }
    mesh { degree: ${degree}, elements: 4 }
    boundary w on pad.u0 { u: (0, 0) } boundary e on b.u1 { force: (0, -1e-4) }`;
  warns('coarse-mesh', [
    ['a bent tie', tie, 1, 3],
    ['a pinched ring under pressure', ring, 2, 4],
    ['a beam on a soft pad', onPad, 1, 3],
  ]);
});

describe('round-off', () => {
  const series = (left) => `${rectangle('a', '-1, 0', '0, 1')}${BLOCK}
    material elastic in a { E: 1, nu: 0 } material elastic in b { E: 1e14, nu: 0 } mesh { degree: 2, elements: 4 }
    boundary w on a.u0 { u: (${left}, 0) } boundary e on b.u1 { u: (0.01, 0) }`;
  const carried = (force) => `${BLOCK} material elastic { E: 2e11, nu: 0.3 } mesh { degree: 2, elements: 4 }
    boundary w on b.u0 { u: (0.1, 0.1) } boundary e on b.u1 { force: (0, ${force}) }`;
  warns('unbalanced-result', [
    ['a stiff block that pulls a soft one', series, 0, 0.01],
    ['a small load on a body that is carried far', carried, 1e-6, 0],
  ]);
});

describe('histories', () => {
  const growing =
    (rate) => (steps) => `${BLOCK} material elastic { E: 1, nu: 0 } mesh { degree: 1, elements: 1 }
    state s { start: 1e-4, rate: ${rate} } solve { steps: ${steps}, duration: 3 }
    boundary w on b.u0 { u: (0, 0) } boundary e on b.u1 { traction: (s, 0) }`;
  warns('coarse-steps', [
    ['a state that feeds itself', growing('s'), 40, 120],
    ['a state that feeds itself through the fields', growing('ux at (1, 0)'), 40, 120],
    ['a state that grows with t alone', growing('1e-4 * exp(t)'), 10, 40],
  ]);

  const column = (force) => `${rectangle('b', '0, 0', '20, 1')} material neo_hooke { E: 1000, nu: 0 }
    mesh { degree: 3, elements: [4, 1] } solve { steps: 1 }
    boundary w on b.u0 { u: (0, 0) } boundary e on b.u1 { force: (-${force} * sin(pi * t), 0) }`;
  warns('unstable-equilibrium', [["a column past Euler's load of 0.51 within a step", column, 0.58, 0.45]]);

  it('winds a body up by a whole turn in one step', async () => {
    const torque = async (steps) => {
      const { outputs } = await solveText(`patch b = box { from: (-0.5, -0.5, 0), to: (0.5, 0.5, 10) }
        material neo_hooke { E: 1000, nu: 0.3 } mesh { degree: 1, elements: [1, 1, 12] } solve { steps: ${steps} }
        boundary w on b.w0 { u: (0, 0, 0) } boundary e on b.w1 { ${turn('2 * pi * t').replace(/\)$/, ', 0)')} }
        output M = moment(e).z`);
      return outputs.M as number;
    };
    expect((await torque(1)) / (await torque(12))).toBeCloseTo(1, 5);
  });

  const pinned = (motion) => `${BLOCK} material finite_plastic { E: 2e5, nu: 0.3, yield: 200 + 2000 * ep }
    formulation displacement { plane: stress }
    mesh { degree: 2, elements: 1 } solve { steps: 2 } boundary pins on b.u0.v0, b.u1.v0 { ${motion} }`;
  warns('scaled-rotation', [['two corners', pinned, turn('0.2'), turn('0.2 * t')]]);
});

describe('a curved slip wall', () => {
  const drum = (viscous) => `patch b = annulus { radii: [1, 2] } material fluid { mu: 1 }
    formulation stokes { viscous: ${viscous} } mesh { degree: 2, elements: [4, 2] }
    boundary i on b.u0 { u: (-y, x) } boundary o on b.u1 { un: 0 }`;
  it('gets a warning under laplace, and none where the flow is a rigid rotation', async () => {
    expect(await warningsOf(drum('laplace'))).toEqual(['laplace-boundary']);
    expect(await warningsOf(drum('symmetric'))).toEqual([]);
  });
});

describe('peaks', () => {
  const peak = (material, of) => (conditions) => `${BLOCK} material ${material}
    mesh { degree: 3, elements: 4 } solve { steps: 1 } ${conditions} output m = maximum(${of})`;
  const stress = peak('elastic { E: 1000, nu: 0.3 }', 'mises');
  const sheared = (shear) =>
    `boundary s on b.u0, b.v0 { un: 0 } boundary e on b.v1 { traction: (${shear}, 0) }`;
  const pulled = (force) =>
    `boundary w on b.u0 { u: (0.01, 0.01) } boundary e on b.u1 { force: (0, ${force}) }`;
  warns('singular-extremum', [
    ['shear up to a plane of symmetry', stress, sheared('1'), sheared('sin(pi * x / 2)')],
    ['a clamp, unless the body moves rigidly', stress, pulled(1), pulled(0)],
    [
      'plastic strain, unless there is none',
      peak('plastic { E: 1000, nu: 0.3, yield: 1 + 500 * ep }', 'ep'),
      pulled(0.1),
      pulled(0.001),
    ],
  ]);
});

describe('a support that ends on a stiffer material', () => {
  const pair = ({
    formulation = 'displacement',
    nu = 0.3,
    depth = '',
    contrast = 1000,
    rail = 'uy: 0',
    base = '0',
  }) => `
    patch soft = rectangle { from: (0, 0), to: (1, 1) ${depth} }
    patch hard = rectangle { from: (1, 0), to: (2, 1) ${depth} }
    material elastic in soft { E: 1, nu: ${nu} } material elastic in hard { E: ${contrast}, nu: ${nu} }
    formulation ${formulation} mesh { degree: 2, elements: 4 }
    boundary base on soft.v0 { ux: ${base}, uy: 0 } boundary rail on hard.v0 { ${rail} }
    boundary push on hard.u1 { pressure: ${base === '0' ? 1e-3 : 0} }`;
  const held = (settings) => (rail) => pair({ ...settings, rail });
  const rails = ['uy: 0', 'ux: 0, uy: 0'];
  warns('pinned-by-soft-part', [
    ['of enough contrast', (contrast) => pair({ contrast }), 10, 3],
    ['if the pin bears a force', (base) => pair({ base }), '0', '0.01'],
    ['in 3D', held({ depth: ', extrude: 1' }), ...rails],
    ['with nem', held({ formulation: 'nem' }), ...rails],
    ...['mixed', 'stokes { pair: nedelec }', 'stream'].map((formulation) => [
      `with ${formulation}`,
      held({ formulation, nu: 0.5 }),
      ...rails,
    ]),
  ]);
});
