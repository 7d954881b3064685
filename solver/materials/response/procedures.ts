import type { ProcedureRun } from '../../assembly/form.ts';
import { variable, ZERO } from '../../expression/build.ts';
import { Program } from '../../expression/compile.ts';
import { differentiate, differentiateAll } from '../../expression/differentiate.ts';
import { plus, scaled, tensor } from '../../expression/tensor.ts';
import {
  createResponse,
  hasHistory,
  type Material,
  type PointLaw,
  type Response,
  type Volumetric,
} from '../material.ts';
import { findRoot, type RisingFunction } from '../root.ts';
import { volumeKinematics } from './volume.ts';

// What a solid's form cannot say as a formula is computed here, point by point.

export type RunMaker = (history: History) => ProcedureRun;

/** A material's state at each point of a patch: as last committed, and as last assembled. */
export class History {
  private readonly width: number;
  private readonly committed: Float64Array;
  private readonly trial: Float64Array;

  constructor({ law }: Material, points: number) {
    const initial = hasHistory(law) ? law.initialState : [];
    this.width = initial.length;
    this.committed = new Float64Array(points * this.width).map((_, index) => initial[index % this.width]);
    this.trial = this.committed.slice();
  }

  read(point: number, state: Float64Array): void {
    for (let k = 0; k < this.width; k++) state[k] = this.committed[point * this.width + k];
  }

  write(point: number, state: Float64Array): void {
    for (let k = 0; k < this.width; k++) this.trial[point * this.width + k] = state[k];
  }

  commit(): void {
    this.committed.set(this.trial);
  }
}

const IN_PLANE = [0, 1, 3, 4];
const THICKNESS = 8;

/** The entries of a 3 x 3 tensor that need not vanish. */
export function activeComponents(dimension: number): number[] {
  return dimension === 2 ? [...IN_PLANE, THICKNESS] : [0, 1, 2, 3, 4, 5, 6, 7, 8];
}

/** From the active components of the gradient to those of the stress, and then ep. */
export function lawRun(law: PointLaw, active: readonly number[], history: History): ProcedureRun {
  const gradient = new Float64Array(9);
  const state = Float64Array.from(law.initialState);
  const response = createResponse(law);
  const size = active.length;
  return ({ first, count }, { arguments: inputs, results, slopes }) => {
    for (let lane = 0; lane < count; lane++) {
      for (let a = 0; a < size; a++) gradient[active[a]] = inputs[a][lane];
      history.read(first + lane, state);
      law.respond(gradient, state, response);
      history.write(first + lane, response.state);
      for (let a = 0; a < size; a++) results[a][lane] = response.stress[active[a]];
      results[size][lane] = response.state[0];
      if (!slopes) continue;
      for (let a = 0; a < size; a++) {
        for (let b = 0; b < size; b++)
          slopes[a * size + b][lane] = response.tangent[9 * active[a] + active[b]];
      }
    }
  };
}

/** From a mean stress to the J - 1 at which U'(J) equals it. */
export function volumeChangeRun(volumetric: Volumetric): ProcedureRun {
  const stress = volumetric.stress(variable('change'));
  const program = new Program([stress, differentiate(stress, 'change')]);
  const register = program.registerOf('change');
  const excess: RisingFunction & { target: number } = {
    value: NaN,
    slope: NaN,
    target: NaN,
    evaluate(change) {
      program.registers[register] = change;
      const outputs = program.run();
      this.value = outputs[0] - this.target;
      this.slope = outputs[1];
    },
  };
  return ({ count }, { arguments: [targets], results: [changes], slopes }) => {
    for (let lane = 0; lane < count; lane++) {
      excess.target = targets[lane];
      changes[lane] = findRoot(excess, 0, -1, Infinity, 4e-16);
      if (slopes) slopes[0][lane] = 1 / excess.slope;
    }
  };
}

/** From the in-plane gradient to the du_z/dz at which the stress across the thickness vanishes. */
export function thicknessRun(material: Material, history: History): ProcedureRun {
  const stress = new ThicknessStress(material);
  const { gradient, slopes: rates } = stress;
  const isFinite = material.behaviour === 'finite strain';
  return ({ first, count }, { arguments: inputs, results: [strains], slopes }) => {
    for (let lane = 0; lane < count; lane++) {
      for (let a = 0; a < 4; a++) gradient[IN_PLANE[a]] = inputs[a][lane];
      history.read(first + lane, stress.state);
      const stretch = gradient[0] + gradient[4];
      const area = 1 + stretch + gradient[0] * gradient[4] - gradient[1] * gradient[3];
      const isochoric = isFinite ? 1 / area - 1 : -stretch;
      const resolution = isFinite
        ? 4e-16
        : 1e-15 * (Math.abs(gradient[0]) + Math.abs(gradient[4]) + stress.state[0]);
      strains[lane] = findRoot(stress, isochoric, isFinite ? -1 : -Infinity, Infinity, resolution);
      if (slopes) for (let a = 0; a < 4; a++) slopes[a][lane] = -rates[a] / stress.slope;
    }
  };
}

/** P_zz as a function of du_z/dz: the closed-form terms, plus the response of a law with history. */
class ThicknessStress implements RisingFunction {
  value = NaN;
  slope = NaN;
  /** By the in-plane components. */
  readonly slopes = new Float64Array(4);
  readonly gradient = new Float64Array(9);
  readonly state: Float64Array;
  private readonly program: Program;
  private readonly registers: number[];
  private readonly path?: { law: PointLaw; response: Response };
  private readonly active = activeComponents(2);

  constructor(material: Material) {
    const { law, volumetric } = material;
    const names = this.active.map((index) => `gradient ${index}`);
    const gradient = tensor(3, (i, j) =>
      this.active.includes(3 * i + j) ? variable(`gradient ${3 * i + j}`) : ZERO,
    );
    const { volumeChange, cofactor } = volumeKinematics(material, gradient);
    const swelling = scaled(volumetric?.stress(volumeChange) ?? ZERO, cofactor);
    const closed = (hasHistory(law) ? swelling : plus(swelling, law.stress(gradient)))[2][2];
    this.program = new Program([...names.flatMap((name) => differentiateAll([closed], name)), closed]);
    this.registers = names.map((name) => this.program.registerOf(name));
    this.path = hasHistory(law) ? { law, response: createResponse(law) } : undefined;
    this.state = Float64Array.from(hasHistory(law) ? law.initialState : [0]);
  }

  evaluate(strain: number): void {
    const { gradient, program, active, path } = this;
    gradient[THICKNESS] = strain;
    for (let a = 0; a < 5; a++) program.registers[this.registers[a]] = gradient[active[a]];
    const outputs = program.run();
    if (path) {
      path.law.respond(gradient, this.state, path.response);
      for (let a = 0; a < 5; a++) outputs[a] += path.response.tangent[9 * THICKNESS + active[a]];
      outputs[5] += path.response.stress[THICKNESS];
    }
    for (let a = 0; a < 4; a++) this.slopes[a] = outputs[a];
    this.slope = outputs[4];
    this.value = outputs[5];
  }
}
