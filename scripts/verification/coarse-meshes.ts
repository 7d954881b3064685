// Does the coarse-mesh warning come where the answer is wrong, and only there?
import { prepareRun } from '../../grammar/lowering/prepare-run.ts';
import type { Result } from '../../solver/results/result.ts';
import { solveModel } from '../../solver/solve.ts';
import { table } from '../docs/markdown.ts';
import { mapInTurn, numbersIn, requireSound, solveExample, type Lets, type Tables } from './support.ts';

interface Family {
  solve: (lets: Lets) => Promise<Result>;
  output: string;
  /** The true value, or a mesh that is fine enough to give it. */
  truth: number | Lets;
  meshes: Lets[];
}

function grid(degrees: number[], counts: number[]): Lets[] {
  return degrees.flatMap((degree) => counts.map((N) => ({ degree, N })));
}

function example(name: string, output: string, truth: Family['truth'], meshes: Lets[]): Family {
  return { solve: (lets) => solveExample(name, lets), output, truth, meshes };
}

/** `body` has an output `value`, and is cut into `elements`. */
function written(
  body: string,
  meshes: Lets[],
  elements = 'N',
  truth: Family['truth'] = { degree: 4, N: 16 },
): Family {
  function solve({ degree, N }: Lets): Promise<Result> {
    const text = `let N = ${N}\nmesh { degree: ${degree}, elements: ${elements} }\n${body}`;
    const { model, diagnostics } = prepareRun({ text });
    requireSound(text, diagnostics);
    return solveModel(model);
  }
  return { solve, output: 'value', truth, meshes };
}

const SOLID = 'material elastic { E: 1, nu: 0.3 }';
const RUBBER = 'material elastic { E: 1, nu: 0.5 }';
const SQUARE = 'patch b = rectangle { from: (0, 0), to: (1, 1) }';

const beam = (length: number, physics = SOLID): string => `${physics}
  patch b = rectangle { from: (0, 0), to: (${length}, 1) }
  boundary wall on b.u0 { u: (0, 0) }
  boundary end on b.u1 { force: (0, 1) }
  output value = uy at (${length}, 0.5)`;

const arch = (thickness: number): string => `${SOLID}
  patch b = annulus { radii: [1, 1 + ${thickness}], angles: [0, 90 * deg] }
  boundary wall on b.v0 { u: (0, 0) }
  boundary end on b.v1 { force: (0, 1) }
  output value = uy at (0, 1)`;

const PLATE = `${SOLID}
  patch b = box { from: (0, 0, 0), to: (1, 1, 0.02) }
  boundary rim on b.u0, b.u1, b.v0, b.v1 { u: (0, 0, 0) }
  loads { body: (0, 0, 1) }
  output value = uz at (0.5, 0.5, 0)`;

const POINT_LOAD = `${SOLID} ${SQUARE}
  boundary base on b.v0 { u: (0, 0) }
  boundary corner on b.u1.v1 { force: (0, -1) }
  output value = uy at (0.5, 0.7)`;

const cavity = (formulation: string): string => `material fluid { mu: 1 } ${SQUARE} formulation ${formulation}
  boundary walls on b.u0, b.u1, b.v0 { u: (0, 0) }
  boundary lid on b.v1 { u: (1, 0) }
  output value = ux at (0.5, 0.5)`;

const step = (formulation: string): string => `material fluid { mu: 1 } formulation ${formulation}
  patch a = rectangle { from: (-4, 0), to: (-1, 1) }
  patch b = rectangle { from: (-4, 1), to: (-1, 2) }
  patch c = rectangle { from: (-1, 1), to: (1, 2) }
  patch d = rectangle { from: (1, 1), to: (4, 2) }
  patch e = rectangle { from: (1, 0), to: (4, 1) }
  boundary inlet where x == -4 { u: (1.5 * (1 - y^2 / 4), 0) }
  boundary wall where y == 2 { u: (0, 0) }
  boundary open where y == 0 or x == 4 { uy: 0 }
  boundary body on a.u1, c.v0, e.u0 { u: (0, 0) }
  output value = -2 * reaction(body).x`;

const FAMILIES: Family[] = [
  written(beam(10), [...grid([1], [2, 8, 16, 32]), ...grid([2, 3], [1, 2, 4])]),
  written(beam(100), [...grid([1, 2], [1, 2, 4, 8, 16]), ...grid([3], [1, 2])]),
  written(beam(10, `${RUBBER} formulation stream`), grid([2, 3, 4], [2, 4, 8])),
  written(beam(20, `${RUBBER} formulation mixed`), grid([1, 2], [2, 4, 8])),
  written(beam(4, `${SOLID} formulation nem`), grid([1], [1, 2, 4, 8]), '[4 * N, N]', { degree: 1, N: 24 }),
  written(arch(0.1), grid([2, 3], [1, 2, 4, 8]), '[1, N]'),
  written(arch(0.01), [...grid([2], [4, 8, 16, 32]), ...grid([3, 4], [1, 2, 4, 8])], '[1, N]'),
  written(PLATE, [...grid([1, 2], [2, 4, 8, 16]), ...grid([3], [2, 4, 8])], '[N, N, 1]', { degree: 4, N: 8 }),
  written(POINT_LOAD, grid([1, 2, 4], [2, 4, 8, 16])),
  written(cavity('stokes'), grid([1, 2, 3], [2, 4, 8])),
  written(cavity('stream'), grid([2, 3], [4, 8, 16])),
  written(step('stream'), grid([2, 3, 4], [4, 8, 16]), 'N', 222.2),
  written(step('stokes'), grid([1, 2], [1, 2, 4]), 'N', 222.2),
  written(step('stokes { pair: raviart_thomas }'), grid([1, 2], [2, 4]), 'N', 222.2),
  example('cook', 'tip', 8.076, grid([1, 2, 3], [2, 4, 8, 16])),
  example('l-plate', 'tip', -0.04829, grid([1, 2, 4], [1, 2, 4])),
  example('cube', 'sag', { degree: 3, N: 6 }, grid([1, 2], [1, 2, 4])),
  example('cook-rubber', 'tip', { degree: 3, N: 16 }, grid([1, 2], [2, 4, 8])),
  example('cook-plastic', 'tip', { degree: 2, N: 16 }, grid([1, 2], [2, 4, 8])),
  example('footing', 'bearing', 2 + Math.PI, grid([2], [2, 4, 8])),
  example('airy-kirsch', 'concentration', 3, grid([2, 3, 4], [4, 8, 16])),
];

const PERCENTS = [0, 2, 5, 10, 20, Infinity];

export const COARSE_MESH_TABLES: Tables = {
  async 'coarse-mesh'() {
    const outcomes = await mapInTurn(FAMILIES, async ({ solve, output, truth, meshes }) => {
      const limit = typeof truth === 'number' ? truth : numbersIn(await solve(truth))[output];
      return mapInTurn(meshes, async (lets) => {
        const result = await solve(lets);
        const percent = 100 * Math.abs(numbersIn(result)[output] / limit - 1);
        return { percent, isWarned: result.diagnostics.some(({ code }) => code === 'coarse-mesh') };
      });
    });
    const rows = PERCENTS.slice(1).map((high, index) => {
      const low = PERCENTS[index];
      const within = outcomes.flat().filter(({ percent }) => percent >= low && percent < high);
      const warned = within.filter(({ isWarned }) => isWarned);
      return [
        high < Infinity ? `${low} to ${high} %` : `Over ${low} %`,
        `${within.length}`,
        `${warned.length}`,
      ];
    });
    return table(['True error', 'Solves', 'Warned of'], rows);
  },
};
