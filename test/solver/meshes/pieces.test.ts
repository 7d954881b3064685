import { expect, it } from 'vitest';
import { planOf, setUp } from '../../../solver/analysis/prepare.ts';
import { meshRulesOf, onMesh } from '../../../solver/analysis/remeshing.ts';
import { LocalMesh } from '../../../solver/geometry/mesh/local-mesh.ts';
import { solveMesh } from '../../../solver/solve-mesh.ts';
import { modelOf } from '../../support/models.ts';
import { codesOf, seededNumbers } from '../../support/numerics.ts';

/** Refines towards random places, with such hopes of more that pieces are split at every turn. */
async function solveRefined(text, seed, rounds) {
  const model = modelOf(text);
  const { setup, geometry } = setUp(model, { t: 0 }, ({ severity, message }) =>
    expect(severity, message).not.toBe('error'),
  );
  const local = new LocalMesh(setup!.mesh, meshRulesOf(setup!, setup!.mesh.geometry));
  const numbers = [...seededNumbers(seed, 5000)].map((value) => Math.abs(value) % 1);
  const below = (count) => Math.floor(count * numbers.pop()!);
  for (let round = 0; round < rounds; round++) {
    local.refine(
      local.pieces.map(({ borders }) => {
        if (round > 0 && below(2) > 0) return [];
        const place = borders.map((own) => own[0] + numbers.pop()! * (own.at(-1)! - own[0]));
        return borders.flatMap((_, direction) =>
          below(4) ? [{ place, direction, levels: 1 + below(2), growth: 30 }] : [],
        );
      }),
    );
  }
  const mesh = local.mesh();
  const prepared = (report) => {
    const own = onMesh({ ...setup!, report }, setup!.mesh.geometry, mesh);
    return { geometry, setup: own, plan: planOf(own) };
  };
  return { mesh, result: await solveMesh(model, prepared, {}) };
}

const RING =
  'points: [[(1, 1), (2, 2)], [(-1, 1), (-2, 2)], [(-1, -1), (-2, -2)], [(1, -1), (2, -2)], [(1, 1), (2, 2)]]';
const PLANE = 'exact { u: (0.01 * x + 0.02 * y, 0.03 * x - 0.01 * y)PRESSURE }';
const SHAPES = {
  'patches that run every way': `patch a = quad { corners: [(0, -2), (1, -2), (1.2, 1), (0, 1)] }
    patch b = quad { corners: [(2, 1), (1.2, 1), (1, -2), (2, -2)] } patch c = quad { corners: [(0, 1), (0, 2), (1, 2), (1.2, 1)] }`,
  'a ring': `patch a { degree: 1, ${RING} }`,
  'a triangle': 'patch a = quad { corners: [(0, -2), (1, -2), (0.4, 1), (0.4, 1)] }',
  'a step of unlike sides':
    'patch a = rectangle { from: (0, -2), to: (2, 0) } patch b = rectangle { from: (0.6, 0), to: (2.5, 1) }',
};
const PHYSICS = [
  ['elastic { E: 1, nu: 0.3 }', ''],
  ['elastic { E: 1, nu: 0.5 }', ', p: 0.1'],
  ['fluid { mu: 1 }', ', p: 0.1'],
];
const CONDITIONS = 'boundary floor where y == -2 { u: exact } boundary rest where y > -2 { traction: exact }';
const ON_RING = 'boundary bore on a.u0 { u: exact } boundary rest on a.u1ENDS { traction: exact }';

function expectExact({ mesh, result }) {
  expect(mesh.geometry.ties.length).toBeGreaterThan(0);
  expect([...codesOf(result, 'error'), ...codesOf(result, 'warning')]).toEqual([]);
  const [{ errors, balance }] = result.steps;
  expect(errors.stress.error).toBeLessThan(1e-8 * errors.stress.exact);
  expect(balance.mismatch).toBeLessThan(1e-9);
}

it.each(Object.keys(SHAPES))(
  'any refinement of %s passes the patch test',
  async (name) => {
    const runs = Number(process.env.IGA_RANDOM_RUNS ?? 3);
    for (let seed = 1; seed <= runs; seed++) {
      const [material, pressure] = PHYSICS[seed % 3];
      const text = `${SHAPES[name]} material ${material} mesh { degree: 2, elements: 8 } ${PLANE.replace('PRESSURE', pressure)} ${name === 'a ring' ? ON_RING.replace('ENDS', '') : CONDITIONS}`;
      expectExact(await solveRefined(text, seed, 3));
    }
  },
  600_000,
);

it('any refinement of a ring in 3D passes the patch test', async () => {
  for (let seed = 1; seed <= Number(process.env.IGA_RANDOM_RUNS ?? 1); seed++) {
    const text = `patch a { degree: 1, ${RING}, extrude: 2 } material elastic { E: 1, nu: 0.3 } mesh { degree: 1, elements: [4, 2, 4] }
      exact { u: (0.01 * y, 0.02 * z, 0.01 * x) } ${ON_RING.replace('ENDS', ', a.w0, a.w1')}`;
    expectExact(await solveRefined(text, seed, 3));
  }
}, 600_000);
