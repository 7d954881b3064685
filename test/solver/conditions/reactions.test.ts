import { describe, it } from 'vitest';
import { outputsOf } from '../../support/models.ts';
import { expectOutputs, FLOWS, INCOMPRESSIBLE } from './support.ts';

const laplace = (method) => method.replace('{ pair', '{ viscous: laplace, pair');
const PAIRS = Object.entries(FLOWS).filter(([name]) => name !== 'stream');
const BOTH_FORMS = [
  ...Object.entries(FLOWS),
  ...PAIRS.map(([name, method]) => [`${name}, laplace`, laplace(method)]),
];

describe('where supports meet', () => {
  it.each([...BOTH_FORMS, ['mixed', INCOMPRESSIBLE.mixed]])(
    'each wall of a channel has its own force and moment: %s',
    async (_name, method) => {
      const outputs = await outputsOf(`
      patch b = rectangle { from: (0, 0), to: (4, 1) } ${method} mesh { degree: 3, elements: 4 }
      boundary inlet on b.u0 { u: (6 * y * (1 - y), 0) } boundary outlet on b.u1 { uy: 0, pressure: 1000 }
      boundary floor on b.v0 { u: (0, 0) } boundary along on b.v1 { ux: 0 } boundary across on b.v1 { uy: 0 }
      output drag = reaction(floor).x output lift = reaction(floor).y output turn = moment(floor)
      output push = reaction(inlet).x output tilt = moment(inlet) output shear = reaction(outlet).y
      output top = reaction(along).x output none = reaction(along).y output lid = reaction(across).y`);
      const expected = {
        drag: -24,
        lift: 4096,
        turn: 8128,
        push: 1048,
        tilt: -524,
        shear: 0,
        top: -24,
        none: 0,
        lid: -4096,
      };
      expectOutputs(outputs, expected, 1e-6);
    },
  );

  const strip = (method, rest = '', extrude = '') => `
    patch a = rectangle { from: (0, 0), to: (1, 1) ${extrude} } patch b = rectangle { from: (1, 0), to: (4, 1) ${extrude} }
    ${method} mesh { degree: 2, elements: 2 }
    boundary l on a.v0 { uy: 0 } boundary r on b.v0 { un: 0 } boundary s on a.u0 { ux: 0 }
    boundary top where y == 1 { pressure: 1 } ${extrude && 'boundary back where z == 0 { uz: 0 }'} ${rest}
    output left = reaction(l).y output right = reaction(r).y`;
  const ELASTIC = 'material elastic { E: 10, nu: 0.3 }';

  it.each([
    ...Object.entries(INCOMPRESSIBLE)
      .filter(([name]) => name !== 'nem')
      .map(([name, method]) => [name, method, '']),
    ['3D', ELASTIC, 'extrude: 1'],
    ['plastic', 'material plastic { E: 10, nu: 0.3, yield: 0.5 + ep } formulation mixed', ''],
  ])('each carries the load above it: %s', async (_name, method, extrude) => {
    expectOutputs(await outputsOf(strip(method, '', extrude)), { left: 1, right: 3 }, 1e-8);
  });

  it('each carries the load above it, as far as `nem` integrates', async () => {
    const outputs = await outputsOf(
      strip(`${ELASTIC} formulation nem`, 'output sum = reaction(l).y + reaction(r).y'),
    );
    expectOutputs(outputs, { left: 1, right: 3 }, 0.02);
    expectOutputs(outputs, { sum: 4 }, 1e-10);
  });

  it.each(['strain', 'stress'])(
    'each carries the pressure on its deformed area in plane %s',
    async (plane) => {
      const method = `material neo_hooke { mu: 2, kappa: 10 } formulation displacement { plane: ${plane} }`;
      const outputs = await outputsOf(
        strip(
          method,
          `
      output width = 1 + (ux at (1, 0)) output area = (J / (1 + uy)) at (1, 1) output turn = moment(l)`,
        ),
      );
      const { area, width } = outputs;
      expectOutputs(outputs, { left: area, right: 3 * area, turn: (area * width) / 2 }, 1e-8);
    },
  );

  it('a load on a supported side goes to that side, and two supports of one side take half each', async () => {
    const rest = 'boundary twin on a.v0 { uy: 0, traction: (0, -2) } output half = reaction(twin).y';
    expectOutputs(await outputsOf(strip(ELASTIC, rest)), { left: 1.5, half: 1.5, right: 3 }, 1e-9);
  });

  it.each([
    ['', '', 0],
    ['', ', force: (0, -5)', 5],
    ['extrude: 1', '', 0],
  ])('a corner or an edge on a held side bears its own load alone (%s%s)', async (extrude, force, pin) => {
    const rest = `boundary pin on a.u1.v0 { uy: 0 ${force} } output pin_y = reaction(pin).y`;
    expectOutputs(await outputsOf(strip(ELASTIC, rest, extrude)), { left: 1, right: 3, pin_y: pin }, 1e-9);
  });

  it.each(Object.entries(INCOMPRESSIBLE))(
    'the shares add up on a coarse, curved mesh: %s',
    async (_name, method) => {
      const outputs = await outputsOf(`
      patch g = annulus { radii: [1, 2], angles: [0, 90 * deg] } ${method} mesh { degree: 2, elements: 4 }
      boundary bore on g.u0 { un: 0 } boundary rim on g.u1 { u: (0, 0) } boundary foot on g.v0 { u: (0, 0) }
      boundary head on g.v1 { traction: (1, 2) }
      output fx = reaction(bore).x + reaction(rim).x + reaction(foot).x
      output fy = reaction(bore).y + reaction(rim).y + reaction(foot).y`);
      expectOutputs(outputs, { fx: -1, fy: -2 }, 1e-9);
    },
  );
});

describe('moments', () => {
  it.each(PAIRS)('of Couette flow are physical under `laplace`: %s', async (_name, method) => {
    const outputs = await outputsOf(`
      patch g = annulus { radii: [1, 2] } ${laplace(method)} mesh { degree: 3, elements: 4 }
      boundary i on g.u0 { u: (-y, x) } boundary o on g.u1 { u: (0, 0) }
      output inner = moment(i) output outer = moment(o)`);
    expectOutputs(outputs, { inner: (16 * Math.PI) / 3, outer: (-16 * Math.PI) / 3 }, 0.005);
  });

  it.each(Object.entries(INCOMPRESSIBLE))(
    'balance about undeformed positions at small strain: %s',
    async (name, method) => {
      const outputs = await outputsOf(`
      patch b = rectangle { from: (0, 0), to: (4, 1) } mesh { degree: 3, elements: 4 }
      ${method.replace('fluid { mu: 1', 'elastic { mu: 1, nu: 0.5')}
      boundary w on b.u0 { u: (0, 0) } boundary e on b.u1 { ux: 3, uy: 5 } output sum = moment(w) + moment(e)`);
      expectOutputs(outputs, { sum: 0 }, name === 'nem' ? 1e-6 : 1e-8);
    },
  );
});
