import { describe, expect, test } from 'vitest';
import { outputsOf } from '../../support/models.ts';
import { expectClose } from '../../support/numerics.ts';
import { convergence, CURVED_PAIR, modelIn } from '../potential/support.ts';

const ERRORS = 'output u_error = error(u) output gradient_error = error(grad(u)) output p_error = error(p)';

function manufactured(text, source = '(0, 0)') {
  return modelIn(
    'stream',
    `material fluid { mu: 2 }
     let flow = curl(sin(x + 0.3) * exp(y / 2)) + ${source}
     exact { u: flow, p: x * y }
     loads { body: exact }
     ${ERRORS} ${text}`,
  );
}

function expectOptimal(rates, degree) {
  expect(rates.u_error).toBeGreaterThan(degree - 0.15);
  expect(rates.gradient_error).toBeGreaterThan(degree - 1.15);
  expect(rates.p_error).toBeGreaterThan(degree - 1.15);
}

describe('in the plane', () => {
  test.each([2, 3, 4])('degree %i has its rates on two curved patches', async (degree) => {
    const text = manufactured(`${CURVED_PAIR}
      boundary walls on a.u0, a.v1, b.u0 { u: exact }
      boundary open on a.u1, b.v0, b.v1 { traction: exact }
      output divergence = norm(div(u))`);
    const { rates, fine } = await convergence(text, 4, { degree });
    expectOptimal(rates, degree);
    expect(fine.divergence).toBeLessThan(1e-12);
  });

  test('a closed ring with C0 lines passes a flux, and each wall feels its own force', async () => {
    const text = manufactured(
      `patch a = annulus { radii: [1, 2] }
       boundary bore on a.u0 { u: exact }
       boundary rim on a.u1 { u: exact }
       output force = reaction(bore).y
       output exact_force = integral(2 * (diff(flow.x, y) + diff(flow.y, x)) * nx + (4 * diff(flow.y, y) - x * y) * ny, bore)`,
      '(x, y) / (x^2 + y^2)',
    );
    const { rates, fine } = await convergence(text, 4);
    expectOptimal(rates, 3);
    expectClose(fine.force, fine.exact_force, 1e-4);
  });

  test('a pole costs no order', async () => {
    const text = manufactured(`
      patch a = annulus { radii: [0, 1], angles: [0, pi] }
      patch b = annulus { radii: [0, 1], angles: [0, -pi] }
      boundary rim on all { u: exact }
      output centre = ux at (0, 0)`);
    const { rates, fine } = await convergence(text, 3);
    expectOptimal(rates, 3);
    expectClose(fine.centre, Math.sin(0.3) / 2, 1e-5);
  });

  test('normal and tangential components may be held alone, on a skew mesh', async () => {
    const text = manufactured(`
      patch a = quad { corners: [(0, 0), (2, 0.5), (2, 1.5), (0, 1)] }
      boundary floor on a.v0 { un: flow.x * nx + flow.y * ny, ux: flow.x }
      boundary left on a.u0 { ux: flow.x, traction: exact }
      boundary right on a.u1 { uy: flow.y, traction: exact }
      boundary top on a.v1 { un: flow.x * nx + flow.y * ny, traction: exact }
      output idle = reaction(right).y`);
    const { rates, fine } = await convergence(text, 8);
    expectOptimal(rates, 3);
    // The traction is the whole of the exact one, which leaves the support nothing to do.
    expectClose(fine.idle, 0, 2e-4, 1);
  });
});

describe('in 3D', () => {
  const solid = (text) => modelIn('stream', `material elastic { mu: 2, nu: 0.5 } ${text}`);
  const exact = `exact { u: curl((sin(y / 2 + z / 3), cos(x / 2) * z, x * y^2 / 5)), p: x * y + z } loads { body: exact } ${ERRORS}`;

  test('a curved patch with a C0 plane has the rates, with held and loaded faces', async () => {
    const text = solid(`${exact}
      patch a = annulus { radii: [1, 2], angles: [0, 120 * deg], extrude: 1 }
      boundary held on a.u0, a.w0 { u: exact }
      boundary loaded on a.u1, a.v0, a.v1, a.w1 { traction: exact }`);
    expectOptimal((await convergence(text, 3, { degree: 2 })).rates, 2);
  });

  test('a duct between four walls carries its flow', async () => {
    const { flow, middle, drag } = await outputsOf(
      solid(`
        patch a = box { from: (0, 0, 0), to: (1, 1, 1) }
        boundary walls on a.v0, a.v1, a.w0, a.w1 { u: (0, 0, 0) }
        boundary inlet on a.u0 { pressure: 2, uy: 0, uz: 0 }
        boundary outlet on a.u1 { uy: 0, uz: 0 }
        output flow = integral(ux, outlet)
        output middle = p at (0.25, 0.3, 0.4)
        output drag = reaction(walls).x`),
    );
    // The series for a square duct.
    expectClose(flow, 0.0351443, 2e-3);
    expectClose(middle, 1.5, 1e-4);
    expectClose(drag, -2, 1e-12);
  });

  test.each([
    ['nothing', ''],
    ['two planes of symmetry', 'boundary mirrors on a.u0, a.v0 { un: 0 }'],
  ])('a block held by %s is squeezed evenly', async (_, supports) => {
    const outputs = await outputsOf(
      solid(`
        patch a = box { from: (0, 0, 0), to: (1, 2, 1) } ${supports}
        boundary ends on a.w0, a.w1 { pressure: 3 }
        output strain = ezz at (0.3, 0.4, 0.5)
        output pressure = p at (1, 2, 1)
        output drift = integral(uz)`),
      { N: 2, degree: 2 },
    );
    expectClose(outputs.strain, -0.5, 1e-9);
    expectClose(outputs.pressure, 1, 1e-9);
    expectClose(outputs.drift, 0, 1e-9, 1);
  });
});
