// What the energy hides of the motion: a beam bends far on little energy, and a rigid rotation takes none.
import { sum, variance } from 'd3-array';
import { gaussAxis, pointAxis, type Axis } from '../../assembly/axis.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import { GridPoints } from '../../assembly/grid-points.ts';
import { wholePatch } from '../../assembly/points.ts';
import { vectorGradient } from '../../expression/tensor.ts';
import { trueMeasure } from '../../geometry/axis.ts';
import { dotProduct, moved, norm } from '../../geometry/vectors.ts';
import { MOTION, motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import type { SplineSpace } from '../../spaces/spline-space.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import type { Solved } from './errors.ts';
import type { BendingError } from './sections.ts';

/** A patch this many times as long as it is thick bends as a beam or a plate does. */
export const SLENDER = 4;
/** The standard deviation of a beam's deflection, over that of the tip of a cantilever with as much energy. */
const DEFLECTION_SPREAD = 0.2;
/** Gauss's two points on [0, 1]. */
const FIBRES = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/** The motion of one solution on splines. */
export class Motion {
  private readonly setup: Setup;
  private readonly space: SplineSpace;
  private readonly solved: Solved;
  private evaluator: Evaluator | undefined;

  constructor(setup: Setup, space: SplineSpace, solved: Solved) {
    this.setup = setup;
    this.space = space;
    this.solved = solved;
  }

  /** Roughly the integral of |grad u|^2 over a patch. */
  squaredGradient(patch: number): number {
    const axes = this.setup.mesh.divisions[patch].map(() => pointAxis([FIBRES[0]]));
    const gradient = this.gradientOn(patch, axes);
    const volume = trueMeasure(this.setup.mesh, wholePatch(patch, axes.length));
    return volume * sum(gradient, ([value]) => value ** 2);
  }

  /** The share of a beam's bending that is missing, times the share that its deflection has in the body's motion. */
  shareMissed(patch: number, bending: BendingError, isFinite: boolean): number {
    const { mesh, materials } = this.setup;
    const { nurbs } = mesh.geometry.patches[patch];
    const { tangents } = evaluateNurbs(
      nurbs,
      nurbs.bases.map(() => 0.5),
    );
    const [length, depth] = [bending.along, bending.across].map((k) => norm(tangents[k]));
    if (!(length > SLENDER * depth && bending.error > 0)) return 0;
    const volume = trueMeasure(mesh, wholePatch(patch, tangents.length));
    const stiffness = materials[patch]!.constants.E * volume;
    const energy = bending.error + stiffness * this.squaredBendingStrain(patch, bending, isFinite);
    // A cantilever's energy is 3 E I w^2 / L^3, with I = volume depth^2 / (12 L).
    const deflection = (2 * length ** 2 * Math.sqrt(energy / stiffness)) / depth;
    return (bending.error / energy) * Math.min(1, (DEFLECTION_SPREAD * deflection) / this.spread());
  }

  /** Its mean, from the difference between the stretches of two fibres. */
  private squaredBendingStrain(patch: number, { along, across }: BendingError, isFinite: boolean): number {
    const { divisions, geometry } = this.setup.mesh;
    const line = gaussAxis(divisions[patch][along].breaks, 2);
    const [lower, upper] = FIBRES.map((fibre) => {
      const place = divisions[patch].map((_, k) => (k === across ? fibre : 0.5));
      const gradient = this.gradientOn(
        patch,
        place.map((at, k) => (k === along ? line : pointAxis([at]))),
      );
      return Array.from(line.parameters, (at, point) => {
        const tangent = evaluateNurbs(geometry.patches[patch].nurbs, place.with(along, at)).tangents[along];
        const change = tangent.map((_, i) => sum(tangent, (each, j) => each * gradient[3 * i + j][point]));
        if (isFinite) return norm(moved(tangent, 1, change)) / norm(tangent);
        return dotProduct(tangent, change) / norm(tangent) ** 2;
      });
    });
    return sum(line.weights, (weight, point) => weight * ((upper[point] - lower[point]) / 2) ** 2);
  }

  /** The standard deviation of the displacement over all control points. */
  private spread(): number {
    const splines = this.space.splines.flat();
    const valuesOf = (component: string): number[] =>
      splines
        .filter(({ name }) => name === component)
        .flatMap(({ dofs }) => Array.from(dofs, (dof) => this.solved.coefficients[dof]));
    return Math.sqrt(sum(MOTION, (component) => variance(valuesOf(component))));
  }

  /** The nine components of grad u, row by row. */
  private gradientOn(patch: number, axes: Axis[]): Float64Array[] {
    const { variables, coefficients } = this.solved;
    const points = new GridPoints(this.space, wholePatch(patch, axes.length), axes);
    this.evaluator ??= new Evaluator(vectorGradient(motionField(axes.length)).flat());
    return this.evaluator.values(points, variables, coefficients);
  }
}
