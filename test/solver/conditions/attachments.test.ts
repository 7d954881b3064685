import { describe, expect, it } from 'vitest';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';

const rectangle = (name, from, to) => `patch ${name} = rectangle { from: (${from}), to: (${to}) }\n`;
const BAR = rectangle('a', '0, 0', '4, 1');
const ELASTIC = 'material elastic { E: 1000, nu: 0 } mesh { degree: 2, elements: 2 }\n';
const RUBBER =
  'material neo_hooke { E: 1000, nu: 0 } mesh { degree: 3, elements: [6, 1] } solve { steps: 4 }\n';
const CUBE = 'patch a = box { from: (0, -0.5, -0.5), to: (4, 0.5, 0.5) }\n';

async function quietOutputs(text) {
  const result = await solveText(text);
  expect(result.diagnostics.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(result.steps.at(-1)!.balance!.mismatch).toBeLessThan(1e-8);
  return result.outputs as Record<string, number>;
}

describe('turn', () => {
  it('bends a bar about the centroid of its end, by E I angle / L', async () => {
    const { M, stretch } = await quietOutputs(`${BAR}${ELASTIC} boundary wall on a.u0 { u: (0, 0) }
      boundary end on a.u1 { turn: 0.01, u: (0, 0.02) } output M = moment(wall) output stretch = ux at (4, 0.5)`);
    expectClose(M, (-1000 / 12) * (0.01 / 4), 1e-9);
    expectClose(stretch, 0, 1e-12, 1);
  });

  it('follows its circle at finite strain, about any axis', async () => {
    const { stress, x } = await outputsOf(`${CUBE} material neo_hooke { E: 1, nu: 0.3 } solve { steps: 6 }
      boundary wall on a.u0 { turn: (1, 1, 1) * 120 * deg / sqrt(3), center: (0, 0, 0) }
      output stress = norm(mises) output x = uy at (4, 0, 0)`);
    expect(stress).toBeLessThan(1e-8);
    expectClose(x, 4, 1e-8);
  });

  it.each(['stokes', 'stream', 'stokes { pair: raviart_thomas }'])(
    'is an angular velocity in a flow: %s',
    async (formulation) => {
      const { M } =
        await outputsOf(`patch a = annulus { radii: [1, 2] } material fluid { mu: 1 } formulation ${formulation}
      mesh { degree: 4, elements: 4 } boundary pin on a.u0 { turn: 1 } boundary wall on a.u1 { u: (0, 0) } output M = moment(pin)`);
      expectClose(M, (16 * Math.PI) / 3, 1e-3);
    },
  );
});

describe('spring', () => {
  it('holds a body, and bears its load and its moment', async () => {
    const { R, M, sink } = await quietOutputs(`${BAR}${ELASTIC} boundary bed on a.u0 { spring: 500 }
      boundary end on a.u1 { force: (2, 0.1) } output R = reaction(bed).x output M = moment(bed) output sink = integral(ux, bed)`);
    expectClose(R, -2, 1e-9);
    expectClose(M, 2 * 0.5 - 0.1 * 4, 1e-9);
    expectClose(sink, 2 / 500, 1e-9);
  });

  it('on a corner is a whole stiffness, which leaves the rotation free', async () => {
    const text = `${BAR}${ELASTIC} boundary pin on a.u0.v0 { spring: 500 } boundary end on a.u1.v0 { force: (FORCE) } output u0 = ux at (0, 0)`;
    expectClose((await outputsOf(text.replace('FORCE', '2, 0'))).u0, 2 / 500, 1e-9);
    expect(codesOf(checkText(text.replace('FORCE', '0, 2')), 'error')).toEqual(['unbalanced-loads']);
  });
});

describe('rigid', () => {
  const clamped = `boundary wall on a.u0 { u: (0, 0) }`;

  it('turns under a torque by M L / E I', async () => {
    const { angle, M } =
      await quietOutputs(`${BAR}${ELASTIC}${clamped} boundary end on a.u1 { rigid: true, torque: 0.1 }
      output angle = (ux at (4, 0)) - (ux at (4, 1)) output M = moment(wall)`);
    expectClose(angle, (0.1 * 4 * 12) / 1000, 1e-9);
    expectClose(M, -0.1, 1e-9);
  });

  it('takes its force at its center, and its supports bear what is prescribed', async () => {
    const lever = 'center: (6, 0.5), rigid: true';
    const forced =
      await quietOutputs(`${BAR}${ELASTIC}${clamped} boundary end on a.u1 { ${lever}, force: (0, 0.01) }
      output M = moment(wall) output tip = (uy at (4, 0.5)) + 2 * ((ux at (4, 0)) - (ux at (4, 1)))`);
    expectClose(forced.M, -0.06, 1e-9);
    const { R, M } =
      await quietOutputs(`${BAR}${ELASTIC}${clamped} boundary end on a.u1 { ${lever}, uy: ${forced.tip} }
      output R = reaction(end).y output M = moment(end)`);
    expectClose(R, 0.01, 1e-8);
    expectClose(M, 0.06, 1e-8);
  });

  it('keeps its length through a large rotation, as the torque that `turn` takes gives', async () => {
    const end = (settings) => `${BAR}${RUBBER}${clamped} boundary end on a.u1 { rigid: true, ${settings} }
      output M = moment(wall) output dx = (ux at (4, 1)) - (ux at (4, 0)) output dy = 1 + (uy at (4, 1)) - (uy at (4, 0))`;
    const { M } = await outputsOf(end('turn: 1'));
    const { dx, dy } = await outputsOf(end(`torque: ${-M}`));
    expectClose(dx, -Math.sin(1), 1e-7);
    expectClose(dy, Math.cos(1), 1e-7);
  });

  it.each(['elastic', 'neo_hooke'])('twists and pulls in 3D: %s', async (material) => {
    const end = (
      settings,
    ) => `${CUBE} material ${material} { E: 1000, nu: 0.3 } mesh { degree: 2, elements: [2, 1, 1] }
      solve { steps: 2, small_strain: true } boundary wall on a.u0 { u: (0, 0, 0) } boundary end on a.u1 { rigid: true, force: (5, 0, 0), ${settings} }
      output M = moment(wall).x output R = reaction(wall).x output lift = uz at (4, 0.5, 0)`;
    const turned = await outputsOf(end('turn: (0.3, 0, 0)'));
    const { lift, R } = await outputsOf(end(`torque: (${-turned.M}, 0, 0)`));
    expectClose(lift, turned.lift, 1e-7);
    expectClose(R, -5, 1e-9);
  });

  it('spans two bodies', async () => {
    const { left, right } =
      await quietOutputs(`${rectangle('a', '0, 0', '1, 2')}${rectangle('b', '3, 0', '4, 2')}
      material neo_hooke { E: 1000, nu: 0 } mesh { degree: 2, elements: 2 } solve { steps: 2 }
      boundary floor where y == 0 { uy: 0 } boundary pin on a.u0.v0 { ux: 0 } boundary lid where y == 2 { rigid: true, force: (0, -0.02) }
      output left = uy at (0, 2) output right = uy at (4, 2)`);
    expectClose(left, right, 1e-4);
    expectClose(left, -2e-5, 1e-4);
  });

  it('is a free particle in an enclosed flow, and spins with it', async () => {
    const result =
      await solveText(`patch a = annulus { radii: [1, 2] } material fluid { mu: 1 } mesh { degree: 3, elements: 4 }
      boundary ball on a.u0 { rigid: true } boundary wall on a.u1 { turn: 1 } output spin = uy at (1, 0)`);
    expectClose(result.outputs.spin, 1, 1e-4);
    expect(codesOf(result, 'info')).toContain('free-pressure');
  });

  it('warns that a plane of symmetry does not keep it level', () => {
    const text = `${BAR}${ELASTIC} boundary cuts on a.u0, a.v0 { un: 0 } boundary lid on a.v1 { rigid: true }`;
    expect(codesOf(checkText(text), 'warning')).toEqual(['rigid-may-tilt']);
    expect(codesOf(checkText(text.replace('rigid: true', 'rigid: true, turn: 0')), 'warning')).toEqual([]);
  });

  it('is told when it alone cannot hold the body', () => {
    const text = `${BAR}${ELASTIC} boundary end on a.u1 { rigid: true, u: (0, 0), torque: 1 }`;
    expect(codesOf(checkText(text), 'error')).toEqual(['unbalanced-loads']);
    expect(codesOf(checkText(text.replace('torque: 1', 'turn: 0')), 'info')).not.toContain('free-motion');
  });
});

describe('while', () => {
  const pulled = (material, steps, grip) => `${rectangle('a', '0, 0', '1, 1')} material ${material}
    formulation displacement { plane: stress } solve { steps: ${steps} } boundary cuts on a.u0, a.v0 { un: 0 }
    boundary grip on a.u1 { ${grip} } output set = ux at (1, 0) output R = reaction(grip).x`;

  it.each([1, 3, 10])('lets go at its own time, whatever the steps: %d', async (steps) => {
    const { set, R } = await quietOutputs(
      pulled('plastic { E: 1000, nu: 0.3, yield: 1 + ep }', steps, 'ux: 0.02 * t, while: t < 0.4'),
    );
    expectClose(set, 0.007 / 1.001, 1e-7);
    expect(R).toBe(0);
  });

  it('lets a large stretch go, and a load too', async () => {
    for (const grip of ['ux: 6 * t', 'force: (3 * t, 0)']) {
      const { steps } = await solveText(
        pulled('neo_hooke { mu: 1, kappa: 10 }', 2, `${grip}, while: t <= 0.5`),
      );
      expect(steps[0].outputs.set).toBeGreaterThan(0.5);
      expectClose(steps[1].outputs.set, 0, 1e-8, 1);
    }
  });

  it('stays let go in a linear model, though the condition holds again', async () => {
    const { steps } = await solveText(
      pulled('elastic { E: 1, nu: 0 }', 4, 'ux: 0.04 * t, while: t < 0.3 or t > 0.4'),
    );
    expect(steps.map(({ outputs }) => Math.round(100 * Number(outputs.set)))).toEqual([1, 0, 0, 0]);
  });

  it('keeps a rigid plate that stays', async () => {
    const { set } =
      await outputsOf(`${BAR}${RUBBER} boundary wall on a.u0 { u: (0, 0) } boundary end on a.u1 { rigid: true }
      boundary push on a.v1 { pressure: 1, while: t <= 0.5 } output set = uy at (4, 0)`);
    expectClose(set, 0, 1e-8, 1);
  });
});

describe('periodic', () => {
  const SHEAR = 'exact { u: (sin(pi * x / 2) * y, cos(pi * x / 2) * y^2) } loads { body: exact }';
  it.each([
    ['matching sides', BAR, 'a'],
    [
      'unlike meshes',
      `${rectangle('a', '0, 0', '1, 1')} patch b { degree: [1, 2], points: [[(1, 0), (4, 0)], [(1, 0.5), (4, 0.3)], [(1, 1), (4, 1)]] }`,
      'b',
    ],
  ])('finds a wave between %s', async (_name, shapes, last) => {
    const { steps } =
      await solveText(`${shapes} material elastic { E: 1, nu: 0.3 } mesh { degree: 4, elements: [12, 4] } ${SHEAR}
      boundary floor where y == 0 { u: exact } boundary top where y == 1 { traction: exact }
      boundary right on ${last}.u1 boundary left on a.u0 { periodic: right }`);
    const { stress } = steps[0].errors!;
    expect(stress.error).toBeLessThan(1e-4 * stress.exact);
  });

  it('is driven by a drop of pressure, and has a stream function', async () => {
    const { flux } =
      await outputsOf(`${BAR} material fluid { mu: 1 } mesh { degree: 2, elements: 2 } boundary walls on a.v0, a.v1 { u: (0, 0) }
      boundary right on a.u1 boundary left on a.u0 { periodic: right, pressure: 48 } output flux = abs((psi at (1, 1)) - (psi at (1, 0)))`);
    expectClose(flux, 1, 1e-9);
  });

  it('in both directions leaves the translations free, and no rotation', async () => {
    const result =
      await solveText(`${BAR} material fluid { mu: 1 } mesh { degree: 3, elements: [2, 8] } loads { body: (sin(2 * pi * y), 0) }
      boundary right on a.u1 boundary top on a.v1 boundary left on a.u0 { periodic: right } boundary low on a.v0 { periodic: top }
      output peak = ux at (1, 0.25)`);
    expectClose(result.outputs.peak, 1 / (4 * Math.PI ** 2), 1e-4);
    expect(result.diagnostics.find(({ code }) => code === 'free-motion')!.message).not.toMatch(/rotating/);
  });
});

it.each([
  ['misplaced-condition', 'boundary b on a.u1 { torque: 1 }'],
  ['misplaced-condition', 'boundary b on a.u1 { center: (0, 0), ux: 0 }'],
  ['misplaced-condition', 'boundary b on a.u1 { turn: (0, 0, 1) }'],
  ['misplaced-condition', 'boundary b on a.u1 { turn: 1, ux: 0 }'],
  ['misplaced-condition', 'boundary b on a.u1 { rigid: true, ux: y }'],
  ['misplaced-condition', 'boundary b on a.u1.v0 { rigid: true }'],
  ['misplaced-condition', 'boundary b on a.u1 { spring: y - 0.5 }'],
  ['conflicting-values', 'boundary b on a.v1 { rigid: true, ux: 1 } boundary c on a.u0 { ux: 0 }'],
  ['not-periodic', 'boundary b on a.u1 boundary c on a.v0 { periodic: b }'],
  ['not-periodic', 'boundary b on a.u1 { periodic: b }'],
  ['wrong-formulation', 'formulation nem boundary b on a.u1 { spring: 1 }'],
])('refuses with %s: %s', (code, conditions) => {
  expect(codesOf(checkText(`${BAR}${ELASTIC}${conditions}`), 'error')).toEqual([code]);
});

describe('where they meet other features', () => {
  const SQUARE = rectangle('a', '0, 0', '1, 1');
  const CELL = `${SQUARE}${ELASTIC} boundary left on a.u0 { periodic: right } boundary right on a.u1\n`;
  const chambers = (width, walls) => `${SQUARE}${rectangle('b', '0, 2', `${width}, 3`)}
    material elastic { E: 1000, nu: 0.5 } mesh { degree: 2, elements: 4 } boundary walls on a.u0, a.u1, ${walls} { ux: 0 }
    boundary ends on a.v0, b.v1 { uy: 0 } boundary piston on a.v1, b.v0 { rigid: true, turn: 0, force: (0, -1) }
    output below = p at (0.5, 0.5) output above = p at (0.5, 2.5) output sink = uy at (0.5, 1)`;

  it.each([
    ['b.u0, b.u1', 0.5, -0.5],
    ['b.u0', 1, 0],
  ])('a piston couples the pressures of two chambers, with walls on %s', async (walls, ...pressures) => {
    const { below, above, sink } = await quietOutputs(chambers(1, walls));
    [below, above, sink].forEach((value, at) => expect(value).toBeCloseTo(pressures[at] ?? 0, 10));
  });

  it('a support that holds both periodic sides takes no couple from their traction', async () => {
    const { couple } = await quietOutputs(`${CELL} boundary floor on a.v0 { u: (0, 0) }
      boundary top on a.v1 { traction: (1, 0) } output couple = moment(floor)`);
    expect(couple).toBeCloseTo(0, 10);
  });

  const rolled = (
    solve,
  ) => `${rectangle('a', '0, 0', '20, 1')} material neo_hooke { E: 1, nu: 0 } solve { ${solve} }
    mesh { degree: 3, elements: [12, 1] } boundary wall on a.u0 { u: (0, 0) } boundary end on a.u1 { rigid: true, turn: 2 * pi }
    output tip = ux at (20, 0.5)`;

  it('one step keeps a whole revolution', async () => {
    expect((await outputsOf(rolled('steps: 1'))).tip).toBeCloseTo(-20, 0);
  });

  it.each([['ux: 0.02 * s, while: t <= 0.5'], ['ux: 0.02 * t, while: s <= 0.5']])(
    'states run through the step that lets go: %s',
    async (grip) => {
      const { set } =
        await outputsOf(`${SQUARE} material plastic { E: 1000, nu: 0.3, yield: 1 } mesh { degree: 2 }
      formulation displacement { plane: stress } solve { steps: 3, duration: 1 } state s { start: 0, rate: 1 }
      boundary walls on a.u0, a.v0 { un: 0 } boundary grip on a.u1 { ${grip} } output set = ux at (1, 1)`);
      expectClose(set, 0.009, 1e-8);
    },
  );

  it.each([
    ['undetermined-pressure', chambers(2, 'b.u0, b.u1')],
    ['sudden-turn', rolled('steps: 1, duration: 1')],
    [
      'never-acts',
      `${BAR}${ELASTIC} boundary wall on a.u0 { u: (0, 0) } boundary end on a.u1 { pressure: 1, while: t > 0 }`,
    ],
    ['conflicting-values', `${CELL} boundary floor on a.v0 { u: (0.01 * x, 0) }`],
    [
      'misplaced-condition',
      `patch a { degree: [2, 1], points: [[(0, 0), (0.5, 0), (1, 0)], [(0, 1), (0.5, 1.2), (1, 1)]] } ${ELASTIC}
      boundary left on a.u0 { periodic: right } boundary right on a.u1 boundary walls on a.v0, a.v1 { un: 0 }`,
    ],
    [
      'laplace-boundary',
      `patch a = annulus { radii: [1, 4] } material fluid { mu: 1 } mesh { degree: 2, elements: 2 }
      formulation stokes { viscous: laplace } boundary core on a.u0 { rigid: true } boundary tank on a.u1 { u: (y, 0) }`,
    ],
  ])('%s is reported', async (code, text) => {
    expect((await solveText(text)).diagnostics.map((each) => each.code)).toContain(code);
  });
});
