import { expect, test } from 'vitest';
import { solveText } from '../../support/models.ts';

const beam = (force, formulation = 'displacement') => `patch b = rectangle { from: (0, 0), to: (10, 1) }
material elastic { E: 1000, nu: 0.3 }
formulation ${formulation}
mesh { degree: 3, elements: [8, 2] }
boundary wall on b.u0 { u: (0, 0) }
boundary end on b.u1 { force: (0, ${-force}) }
`;

async function warningOf(text) {
  const { status, diagnostics } = await solveText(text);
  expect(status).toBe('solved');
  return diagnostics.find(({ code }) => code === 'beyond-small-strain');
}

function edited(text, { edits: [{ source, text: inserted }] }) {
  const lines = text.split('\n');
  const line = lines[source.line - 1];
  return lines
    .with(source.line - 1, line.slice(0, source.column - 1) + inserted + line.slice(source.endColumn - 1))
    .join('\n');
}

test.each(['displacement', 'mixed', 'nem'])(
  '%s warns of a large rotation, and not of a small one',
  async (formulation) => {
    expect((await warningOf(beam(1, formulation)))?.message).toContain('turned by');
    expect(await warningOf(beam(0.1, formulation))).toBeUndefined();
  },
);

test.each(['', 'solve { steps: 2 }', 'solve { small_strain: false }'])(
  'each quick fix ends the warning, given "%s"',
  async (solve) => {
    const text = beam(1) + solve;
    const { fixes } = (await warningOf(text))!;
    expect(fixes).toHaveLength(2);
    for (const fix of fixes!) expect(await warningOf(edited(text, fix))).toBeUndefined();
  },
);

const block = (material, conditions) => `patch a = rectangle { from: (0, 0), to: (1, 1) }
  material ${material}
  mesh { degree: 2, elements: 12 }
  ${conditions}`;

test('a large strain counts at any step, and without a displacement', async () => {
  const cycle =
    'boundary cuts on a.u0, a.v0 { un: 0 }\nboundary grip on a.u1 { ux: 0.3 * sin(pi * t) }\nsolve { steps: 2 }';
  expect((await warningOf(block('elastic { E: 1, nu: 0.3 }', cycle)))?.message).toContain('At t = 0.5');
  const pulled = 'formulation airy\nboundary ends on a.u0, a.u1 { pressure: -0.5 }';
  expect((await warningOf(block('elastic { E: 1, nu: 0.3 }', pulled)))?.message).toContain('strained by');
});

test('a singular point alone, a fluid and a manufactured solution do not count', async () => {
  const point = 'boundary base on a.v0 { u: (0, 0) }\nboundary tip on a.u1.v1 { force: (0, -0.01) }';
  const shear = 'boundary rim on all { u: (y, 0) }';
  expect(await warningOf(block('elastic { E: 1, nu: 0.3 }', point))).toBeUndefined();
  expect(await warningOf(block('fluid { mu: 1 }', shear))).toBeUndefined();
  expect(
    await warningOf(block('elastic { E: 1, nu: 0.3 }', `${shear}\nexact { u: (y, 0) }`)),
  ).toBeUndefined();
});
