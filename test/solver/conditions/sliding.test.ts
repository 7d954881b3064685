import { describe, expect, it } from 'vitest';
import { solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';
import { expectOutputs } from './support.ts';

const turn = (degrees, z = '') => `let th = ${degrees} * deg * t
  let turned = (x * cos(th) - y * sin(th) - x, x * sin(th) + y * cos(th) - y ${z})`;

async function lastStep(text) {
  const result = await solveText(text);
  expect([...codesOf(result, 'error'), ...codesOf(result, 'warning')]).toEqual([]);
  return result.steps.at(-1);
}

describe('`un` at finite strain', () => {
  it.each([
    ['a ring', '', '', 130, 1000],
    ['an enclosed, incompressible ring', '', '', 40, 'inf'],
    ['a quarter that leaves its side', ', angles: [0, 90 * deg]', '', 100, 1000],
    ['a quarter in 3D', ', angles: [0, 90 * deg], extrude: 1', ', 0.3 * t', 45, 1000],
  ])('lets %s turn freely in a sleeve', async (_name, shape, z, degrees, kappa) => {
    const { outputs } = await lastStep(`
      patch r = annulus { radii: [1, 2] ${shape} } material neo_hooke { mu: 1, kappa: ${kappa} }
      mesh { degree: 2, elements: 2 } ${turn(degrees, z)} solve { steps: ${Math.ceil(degrees / 15)} }
      boundary i on r.u0 { u: turned } boundary o on r.u1 { un: 0 }
      output torque = moment(i)${z && '.z'} output push = reaction(o).x output height = uy at (2, 0 ${z && ', 0'})`);
    expectOutputs(outputs, { torque: 0, push: 0, height: 2 * Math.sin((degrees * Math.PI) / 180) }, 1e-7);
  });

  it('squeezes a turning quarter as an unturned one, with the reaction turned', async () => {
    const model = (degrees) => `
      patch r = annulus { radii: [1, 2], angles: [0, 90 * deg] } material neo_hooke { mu: 1, kappa: 20 }
      mesh { degree: 2, elements: 4 } ${turn(degrees)} solve { steps: 4 }
      boundary i on r.u0 { u: turned } boundary o on r.u1 { un: -0.05 }
      output fx = reaction(o).x output fy = reaction(o).y output torque = moment(o)
      output radius = sqrt((x + ux)^2 + (y + uy)^2) at (sqrt(2), sqrt(2))`;
    const [still, turned] = [(await lastStep(model(0))).outputs, (await lastStep(model(45))).outputs];
    expectOutputs(turned, { fx: 0, fy: Math.SQRT2 * still.fy, torque: 0 }, 1e-7);
    expectClose(turned.radius, 1.95, 1e-3);
  });

  it('carries rubber from a straight guide into a bend, and converges quadratically', async () => {
    const { outputs, residuals } = await lastStep(`
      patch bend = annulus { radii: [4, 5], angles: [0, 90 * deg] } patch run = rectangle { from: (4, -2), to: (5, 0) }
      material neo_hooke { mu: 1, kappa: 100 } mesh { degree: 2, elements: 4 } solve { steps: 4 }
      boundary guide on bend.u1 { un: 0 } boundary rail on run.u1 { un: 0 } boundary ram on run.v0 { u: (0, 1.5) }
      output entered = sqrt((x + ux)^2 + (y + uy)^2) at (5, -0.5)
      output left = sqrt((x + ux)^2 + (y + uy)^2) at (0, 5)
      output sum = reaction(guide).x + reaction(rail).x + reaction(ram).x`);
    expectOutputs(outputs, { entered: 5, left: 5 }, 3e-3);
    expectOutputs(outputs, { sum: 0 }, 1e-9);
    expect(residuals.length).toBeLessThanOrEqual(6);
  });

  it('turns a shell in a spherical socket, past its edges and its pole, and converges quadratically', async () => {
    const arc = [
      [1, 0, 1],
      [1, 1, Math.SQRT1_2],
      [0, 1, 1],
    ];
    const list = (items, text) => `[${items.map(text).join(', ')}]`;
    const net = (entry) => list(arc, (up) => list(arc, (round) => list([1, 2], (r) => entry(r, round, up))));
    const points = net((r, [a, b], [c, z]) => `(${r * c * a}, ${r * c * b}, ${r * z})`);
    const model = (degrees) => `
      patch s = nurbs { degree: [1, 2, 2], points: ${points}, weights: ${net((_, round, up) => round[2] * up[2])} }
      material neo_hooke { mu: 1, kappa: 50 } mesh { degree: 2, elements: 2 } solve { steps: ${1 + degrees / 20} }
      let th = ${degrees} * deg * t
      boundary i on s.u0 { u: (x * cos(th) - z * sin(th) - x, 0, x * sin(th) + z * cos(th) - z) }
      boundary o on s.u1 { un: -0.03 } output torque = moment(i).y output force = reaction(o).y`;
    const [still, turned] = [await lastStep(model(0)), await lastStep(model(40))];
    expectOutputs(turned.outputs, { torque: 0, force: still.outputs.force }, 1e-9);
    expect(turned.residuals.length).toBeLessThanOrEqual(6);
  });

  it('does not lock an incompressible ring whose core is pushed aside', async () => {
    const force = async (elements) =>
      (
        await lastStep(`
      patch r = annulus { radii: [1, 2] } material neo_hooke { mu: 1, kappa: inf }
      mesh { degree: 2, elements: ${elements} } solve { steps: 2 }
      boundary i on r.u0 { u: (0.25, 0) } boundary o on r.u1 { un: 0 } output force = reaction(i).x`)
      ).outputs.force;
    expectClose(await force(4), await force(8), 0.01);
  });
});
