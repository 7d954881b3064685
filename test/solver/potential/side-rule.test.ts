import { expect, test } from 'vitest';
import { add, apply, multiply, variable } from '../../../solver/expression/build.ts';
import { ScalarPotential } from '../../../solver/formulations/potential/scalar-potential.ts';
import { SideDensity } from '../../../solver/formulations/potential/side-rule.ts';
import { BoundaryLoops } from '../../../solver/geometry/joins/boundary-loops.ts';
import { sideOf } from '../../../solver/geometry/parts.ts';
import { checkText } from '../../support/models.ts';
import { expectClose } from '../../support/numerics.ts';

test('running integrals resolve a jump inside an element', () => {
  const { mesh } = checkText(
    'patch a = rectangle { from: (0, 0), to: (2, 1) } mesh { degree: 2, elements: 3 }',
  );
  const x = variable('x');
  const density = add(apply('if', apply('<', x, 0.77), 1, 0), multiply(x, x));
  const { domain } = new ScalarPotential(mesh!);
  const { rule, values } = new SideDensity(domain, sideOf(0, 2, 1, 0), [density]).sample({});
  expectClose(rule.total(values[0]), 0.77 + 8 / 3, 1e-11);
  rule.running(values[0]).forEach((integral, point) => {
    const at = 2 * rule.axis.parameters[point];
    expectClose(integral, Math.min(at, 0.77) + at ** 3 / 3, 1e-11, 1);
  });
});

test.each([
  ['a ring', 'patch a = annulus { radii: [1, 2] }', [1, 1]],
  ['a disc', 'patch a = annulus { radii: [0, 2] }', [1]],
  ['a slit ring', 'patch a = annulus { radii: [1, 2] } slit a.v0, a.v1', [4]],
  [
    'two half rings of opposite hand',
    'patch a = annulus { radii: [1, 2], angles: [0, pi] } patch b = annulus { radii: [1, 2], angles: [0, -pi] }',
    [2, 2],
  ],
])('the outline of %s closes', (_, text, lengths) => {
  const outline = new BoundaryLoops(checkText(text).geometry!);
  const loops = outline.loops();
  expect(loops.map(({ length }) => length)).toEqual(lengths);
  for (const loop of loops) expect(outline.courseOf(loop.at(-1)!).to).toBe(outline.courseOf(loop[0]).from);
});
