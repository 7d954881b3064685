import { describe, expect, test } from 'vitest';
import { expectRefusal, modelIn } from '../potential/support.ts';

const PLATE = 'patch a = rectangle { from: (0, 0), to: (2, 1) }';
const RING = 'patch a = annulus { radii: [1, 2] }';
const MATERIAL = 'material elastic { E: 100, nu: 0.3 }';
const airy = (text) => modelIn('airy', text);

test('unbalanced loads are told by their net force and moment', () => {
  const pulled = airy(`${PLATE} boundary end on a.u1 { traction: (0, 1) }`);
  expectRefusal(pulled, 'out-of-equilibrium', /force is \(0, 1\).* origin is 2\./);
  const twisted = airy(`${PLATE} boundary ends on a.u0, a.u1 { traction: (0, nx) }`);
  expectRefusal(twisted, 'out-of-equilibrium', /force is \(0, 0\).* origin is 2\./, {
    form: 'direct',
    degree: 4,
  });
  expectRefusal(airy(`${PLATE} loads { body: (0, -3) }`), 'out-of-equilibrium', /\(0, -6\).* origin is -6\./);
});

test.each([
  ['a support', `${PLATE} boundary wall on a.u0 { un: 0 }`, /cannot prescribe `un`/],
  ['3D', 'patch a = box { from: (0, 0, 0), to: (1, 1, 1) }', /plane only/],
  ['plasticity', `${PLATE} material plastic { E: 1, nu: 0.3, yield: 1 }`, /`formulation mixed`/],
  ['a fluid', `${PLATE} material fluid { mu: 1 }`, /`formulation stream`/],
  [
    'a load on an interface',
    `${PLATE} patch b = rectangle { from: (2, 0), to: (3, 1) } boundary line on a.u1 { pressure: 1 }`,
    /inside the body/,
  ],
  [
    'a body force that is singular in a hole',
    `${RING} ${MATERIAL} loads { body: (x, y) / (x^2 + y^2) }`,
    /must be smooth/,
  ],
])('%s points to another formulation', (_, text, pattern) => {
  expect(expectRefusal(airy(text), 'wrong-formulation', pattern).fixes).toHaveLength(1);
});

test.each([
  [
    'a net force on a hole',
    `${RING} boundary i on a.u0 { force: (1, 0) } boundary o on a.u1 { force: (-1, 0) }`,
  ],
  ['a spinning plate', `${PLATE} loads { body: (x - 1, y - 0.5) }`],
  ['the weight of a ring', `${RING} loads { body: (0, -1) }`],
])('%s needs a material', (_, text) => {
  expectRefusal(airy(text), 'material-matters', /Poisson's ratio/);
});

test.each([
  ['ux', /never forms a displacement/],
  ['mises', /Add a material, or set `plane: stress`/],
  ['exx', /Strains need a material/],
])('the lack of %s is explained', (name, pattern) => {
  expectRefusal(airy(`${PLATE} output o = ${name} at (1, 0.5)`), 'missing-field', pattern);
});

test('each form has its least degree', () => {
  expectRefusal(airy(PLATE), 'degree-too-low', /degree of 2/, { degree: 1 });
  expectRefusal(airy(PLATE), 'degree-too-low', /degree of 4.*`form: symmetric`/, { form: 'direct' });
});

describe('the direct form points to the symmetric one for', () => {
  test.each([
    ['a ring', RING, /rectangle only/],
    ['a parallelogram', 'patch a = quad { corners: [(0, 0), (2, 0), (3, 1), (1, 1)] }', /rectangle only/],
    ['two patches', `${PLATE} patch b = rectangle { from: (2, 0), to: (3, 1) }`, /rectangle only/],
    [
      'a C0 knot',
      'patch a { degree: [1, 1] points: [[(0, 0), (1, 0), (2, 0)], [(0, 1), (1, 1), (2, 1)]] }',
      /continuity of 3/,
    ],
    ['a body force', `${PLATE} loads { body: (0, -1) }`, /no body force/],
    ['a point force', `${PLATE} boundary c on a.u0.v0 { force: (1, 0) }`, /no point force/],
    [
      'two shears in a corner',
      `${PLATE} boundary ends on a.u0, a.u1 { traction: (12 * (y - 0.5), nx) }`,
      /differ by 1\./,
    ],
  ])('%s', (_, text, pattern) => {
    const { fixes } = expectRefusal(airy(text), 'needs-symmetric-form', pattern, {
      form: 'direct',
      degree: 4,
    });
    expect(fixes![0].edits[0].text).toBe('symmetric');
  });
});
