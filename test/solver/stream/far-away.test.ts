import { expect, test } from 'vitest';
import { outputsOf } from '../../support/models.ts';

test('a moving wall is fitted alike far from the origin', async () => {
  const text = `
    let shift = 0
    patch P = annulus { radii: [0.2, 0.3], angles: [0, 1], center: (shift, shift) }
    material fluid { mu: 1 }
    formulation stream
    mesh { degree: 3, elements: 2 }
    boundary walls on P.u0, P.v0, P.v1 { u: (x - shift, shift - y) }
    output pressure = p at (shift + 0.22, shift + 0.1)`;
  const [near, far] = [await outputsOf(text), await outputsOf(text, { shift: 1000 })];
  expect(far.pressure).toBeCloseTo(near.pressure, 6);
});
