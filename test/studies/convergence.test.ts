import { expect, test } from 'vitest';
import type { Estimate } from '../../solver/results/estimate.ts';
import { ENDLESS } from '../extension/models.ts';
import { exampleText } from '../support/models.ts';
import { BAR, converge, inChildProcess, prepared } from './support.ts';

function expectCovers({ value, error, own, ownError }: Estimate, truth: number) {
  expect(Math.abs(value! - truth)).toBeLessThanOrEqual(error!);
  expect(Math.abs(own! - truth)).toBeLessThanOrEqual(ownError!);
}

test("Cook's membrane tends to its published limit, and its reaction is exact", async () => {
  const { of, ending, meshes } = await converge(exampleText('cook'));
  expect(meshes.slice(0, 3)).toEqual(['2,2', '4,4', '8,8']);
  expect(ending).toBe('tolerance');
  expect(of.tip.verdict).toBe('converges');
  // The limit is usually quoted as 8.077. Our finest meshes put it near 8.0762.
  for (const limit of [8.0762, 8.077]) expectCovers(of.tip, limit);
  expect(of.tip.error).toBeLessThan(0.005);
  expect(of.support.verdict).toBe('exact');
  expectCovers(of.support, -100);
});

test('the stress at a re-entrant corner and the deflection under a point load are flagged', async () => {
  const plate = await converge(exampleText('l-plate'), { refinements: 2 });
  expect(plate.of.corner.verdict).toBe('diverges');
  expect(plate.of.corner.order).toBeCloseTo(-0.456, 1);
  expect(plate.of.tip.verdict).toBe('converges');
  expect(plate.diagnostics.find(({ code }) => code === 'not-converging')).toMatchObject({ line: 24 });

  const pointLoad = BAR.replace('bar.u1 { traction: (F, 0) }', 'bar.u1.v1 { force: (F, 0) }');
  expect((await converge(pointLoad, { refinements: 4 })).of.tip.verdict).toBe('diverges');
});

test("the errors cover Lamé's solution, and outputs that vanish are no trouble", async () => {
  const text = `${exampleText('thick-cylinder')}
    output hoop = syy at (130, 0)
    output force = reaction(cuts)
    output across = uy at (a, 0)
    output skew = (ux - uy) at (100, 100)`;
  const { of, codes } = await converge(text, { refinements: 2 }, { set: { nu: '0.3' } });
  expectCovers(of.bore, (100 / 3 / 210000) * 100 * (1 - 0.3 - 0.18 + 1.3 * 4));
  expectCovers(of.hoop, (100 / 3) * (1 + (200 / 130) ** 2));
  expectCovers(of['force.x'], -100 * 100);
  for (const name of ['across', 'skew', 'error_u', 'error(p)']) expectCovers(of[name], 0);
  expect(of.skew.verdict).toBe('exact');
  expect(codes).toEqual([]);
});

test('a model that locks gets no estimate', async () => {
  const { of, codes } = await converge(
    exampleText('cook'),
    { refinements: 1 },
    { set: { method: 'displacement' } },
  );
  expect(of.tip).toMatchObject({ verdict: 'unknown', remark: expect.stringContaining('locks') });
  expect(codes).toEqual(['will-lock', 'little-evidence']);
});

test('a model with no mesh and no outputs is followed by its norms', async () => {
  const { of, meshes } = await converge(BAR.replace(/^(mesh|output) .*$/gm, ''));
  expect(meshes).toEqual(['1,1', '2,2', '4,4', '8,8', '16,16']);
  expectCovers(of['norm(stress)'], 10);
  expectCovers(of['norm(u)'], 0.005 * Math.sqrt(64 / 3));
});

test('every count is scaled alike, per patch and per direction, and the degrees stay', () => {
  const text = `
    patch knee = rectangle { from: (0, 0), to: (1, 1) }
    patch arm = rectangle { from: (1, 0), to: (2, 1) }
    patch leg = rectangle { from: (0, 1), to: (1, 2) }
    material elastic { E: 1000, nu: 0.3 }
    mesh { degree: 2, elements: 4 }
    mesh in arm { elements: [6, 2], degree: 3 }`;
  const [own, fine] = [prepared(text), prepared(text, { refinement: { divisor: 2, factor: 4 } })];
  expect(own.elements).toEqual([4, 2, 6, 2, 4, 4]);
  expect(fine.elements).toEqual([8, 4, 12, 4, 8, 8]);
  expect(prepared(text, { refinement: { divisor: 2, factor: 2 } }).coefficients).toBe(own.coefficients);
});

test('a count that cannot be halved gets a ladder beside it', async () => {
  const { runs, of } = await converge(BAR, { refinements: 0 }, { set: { N: '15' } });
  expect(runs.map(({ elements, isUsed }) => [elements[0], isUsed])).toEqual([
    [2, true],
    [4, true],
    [8, true],
    [15, false],
  ]);
  expectCovers(of.tip, 0.02);
});

test('listed nodes are solved as they are, and left out of the refined meshes', async () => {
  const text = BAR.replace(
    'formulation method',
    'formulation nem { nodes: [(1.3, 0.4)], mesh_nodes: sides }',
  );
  const { runs, codes, of } = await converge(`${text} output stress = sxx at (1, 0.5)`, { refinements: 1 });
  expect(of.stress.remark).toContain('a stress at a point');
  expect(runs.map(({ isOwn, isUsed }) => [isOwn, isUsed])).toEqual([
    [false, true],
    [true, false],
    [false, true],
    [false, true],
  ]);
  expect(codes).toContain('nodes-not-refined');
});

test('the budget ends a check, and the warning says which to raise', async () => {
  const cramped = await converge(exampleText('cook'), {
    gigabytes: prepared(exampleText('cook')).bytes / 0.9999e9,
  });
  expect(cramped).toMatchObject({ ending: 'memory', meshes: ['2,2', '4,4', '8,8'] });
  expect(cramped.diagnostics[0]).toMatchObject({
    code: 'little-evidence',
    message: expect.stringContaining('more memory'),
  });
  const hurried = await converge(ENDLESS, { seconds: 0.3 }, { startSolver: inChildProcess });
  expect(hurried).toMatchObject({ status: 'done', ending: 'time', codes: ['little-evidence'] });
});

test('a locked value is not called infinite, and coarse meshes on the way are not warned of', async () => {
  const beam = `patch b = rectangle { from: (0, 0), to: (1000, 1) }
    material elastic { E: 1, nu: 0 }
    mesh { degree: 1, elements: 4 }
    boundary wall on b.u0 { u: (0, 0) }
    boundary end on b.u1 { force: (0, 1e-9) }
    output tip = uy at (1000, 0.5)`;
  const { of, codes, runs } = await converge(beam, { refinements: 3 });
  expect(of.tip).toMatchObject({ verdict: 'unknown', remark: expect.stringContaining('locks') });
  expect(codes).toEqual(['little-evidence']);
  expect(runs.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code))).not.toContain('coarse-mesh');
});
