import { expect, test } from 'vitest';
import { checkText } from '../support/models.ts';

const PLATE = `patch plate = rectangle { from: (0, 0), to: (1, 1) }
material elastic { E: 1, nu: 0.3 }
formulation displacement
boundary wall on plate.u0 { u: (0, 0) }
`;
const outputs = Array.from({ length: 50 }, (_, index) => `output o${index} = u at (1, 1)\n`).join('');

test.each([
  ['degree', 'mesh { degree: 13 }', /12.*13|13.*12/],
  ['steps', 'solve { steps: 100001 }', /100,?001/],
  ['recorded numbers', `solve { steps: 100000 }\n${outputs}`, /10,000,000 numbers, 2 times the limit/],
  ['unknowns', 'mesh { elements: 1e6 }', /times the limit of 10,000,000/],
  ['matrix entries', 'mesh { degree: 12, elements: 1000 }', /times the limit/],
])('too many %s are refused, and the message says by how much', (_, text, message) => {
  expect(checkText(PLATE + text).diagnostics).toMatchObject([
    { severity: 'error', line: 5, message: expect.stringMatching(message) },
  ]);
});
