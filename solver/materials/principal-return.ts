import { ROOT_TWO_THIRDS, type YieldSurface } from './hardening.ts';
import { invert3, multiplyTransposed3 } from './matrix3.ts';

/** An orthonormal basis of the deviatoric plane, by rows, padded to 3 x 3. */
const PLANE = Float64Array.of(1, -1, 0, 1, 1, -2, 0, 0, 0).map(
  (entry, index) => entry / Math.sqrt(index < 3 ? 2 : 6),
);

/**
 * The return mapping of Neo-Hookean von Mises plasticity, in the deviatoric logarithms e of the principal
 * elastic stretches. With s = mu dev exp(2 e) and n = s / |s|, the exponential map reads
 *
 *     e - trial + gamma n = 0,    |s| - radius(gamma) = 0.
 *
 * Newton's method solves this for gamma and the two components of e in the deviatoric plane.
 */
export class PrincipalReturn {
  /** The trial strain going in, and the elastic strain coming out. */
  readonly strain = new Float64Array(3);
  /** The principal deviatoric Kirchhoff stresses, and their derivatives by the trial strain. */
  readonly stress = new Float64Array(3);
  readonly moduli = new Float64Array(9);
  private readonly mu: number;
  private readonly surface: YieldSurface;
  /** In the plane: (e1, e2, gamma), the trial strain, the stress, and ds/de. */
  private readonly unknowns = new Float64Array(3);
  private readonly trial = new Float64Array(2);
  private readonly planeStress = new Float64Array(2);
  private readonly elasticity = new Float64Array(9);
  private readonly jacobian = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly residual = new Float64Array(3);

  constructor(mu: number, surface: YieldSurface) {
    this.mu = mu;
    this.surface = surface;
  }

  /** Returns gamma, or NaN if there is no solution. */
  run(ep: number): number {
    const { unknowns, trial, strain } = this;
    for (let i = 0; i < 2; i++) {
      unknowns[i] = trial[i] =
        PLANE[3 * i] * strain[0] + PLANE[3 * i + 1] * strain[1] + PLANE[3 * i + 2] * strain[2];
    }
    const trialNorm = this.respondElastically();
    // A radial return with the secant modulus is nearly right, since elastic strains are small.
    const trialStrain = Math.sqrt(trial[0] * trial[0] + trial[1] * trial[1]);
    const modulus = trialNorm / trialStrain;
    unknowns[2] = this.surface.radialReturn(trialNorm, modulus, ep);
    if (unknowns[2] === 0) {
      this.leavePlane(this.elasticity);
      return 0;
    }
    for (let i = 0; i < 2; i++) unknowns[i] *= this.surface.radius / trialNorm;

    for (let iteration = 0; iteration < 40; iteration++) {
      if (this.linearise(ep) <= 1e-15 + 1e-14 * trialStrain) {
        // ds/dtrial = ds/de de/dtrial, and the second factor is a corner of the inverse Jacobian.
        transpose(this.inverse);
        multiplyTransposed3(this.elasticity, this.inverse, this.jacobian);
        this.leavePlane(this.jacobian);
        return unknowns[2];
      }
      this.correct();
    }
    return NaN;
  }

  /** Sets strain, stress and elasticity from the unknowns, and returns |s|. */
  private respondElastically(): number {
    const { mu, unknowns, strain, planeStress, elasticity } = this;
    planeStress.fill(0);
    elasticity.fill(0);
    for (let a = 0; a < 3; a++) {
      strain[a] = PLANE[a] * unknowns[0] + PLANE[3 + a] * unknowns[1];
      const excess = Math.expm1(2 * strain[a]);
      for (let i = 0; i < 2; i++) {
        planeStress[i] += mu * excess * PLANE[3 * i + a];
        for (let j = 0; j < 2; j++)
          elasticity[3 * i + j] += 2 * mu * (1 + excess) * PLANE[3 * i + a] * PLANE[3 * j + a];
      }
    }
    for (let a = 0; a < 3; a++) this.stress[a] = PLANE[a] * planeStress[0] + PLANE[3 + a] * planeStress[1];
    return Math.sqrt(planeStress[0] * planeStress[0] + planeStress[1] * planeStress[1]);
  }

  /** Sets the residual and the inverse Jacobian, and returns the residual's size as a strain. */
  private linearise(ep: number): number {
    const { mu, surface, unknowns, trial, planeStress, elasticity, jacobian, residual } = this;
    const norm = this.respondElastically();
    const gamma = unknowns[2];
    surface.evaluate(ep + ROOT_TWO_THIRDS * gamma);
    for (let j = 0; j < 2; j++) {
      const normRate = (planeStress[0] * elasticity[j] + planeStress[1] * elasticity[3 + j]) / norm;
      for (let i = 0; i < 2; i++) {
        const directionRate = (elasticity[3 * i + j] - (planeStress[i] / norm) * normRate) / norm;
        jacobian[3 * i + j] = Number(i === j) + gamma * directionRate;
      }
      jacobian[3 * j + 2] = planeStress[j] / norm;
      jacobian[6 + j] = normRate / mu;
      residual[j] = unknowns[j] - trial[j] + (gamma * planeStress[j]) / norm;
    }
    jacobian[8] = -surface.hardening / mu;
    residual[2] = (norm - surface.radius) / mu;
    invert3(jacobian, this.inverse);
    return Math.abs(residual[0]) + Math.abs(residual[1]) + Math.abs(residual[2]);
  }

  private correct(): void {
    const { unknowns, inverse, residual } = this;
    const gamma = unknowns[2];
    for (let i = 0; i < 3; i++) {
      unknowns[i] -=
        inverse[3 * i] * residual[0] + inverse[3 * i + 1] * residual[1] + inverse[3 * i + 2] * residual[2];
    }
    // A hardening law need not be defined for less than the present ep.
    if (unknowns[2] <= 0) unknowns[2] = gamma / 10;
  }

  /** moduli = PLANE^T inPlane PLANE. */
  private leavePlane(inPlane: Float64Array): void {
    for (let b = 0; b < 3; b++) {
      const first = inPlane[0] * PLANE[b] + inPlane[1] * PLANE[3 + b];
      const second = inPlane[3] * PLANE[b] + inPlane[4] * PLANE[3 + b];
      for (let a = 0; a < 3; a++) this.moduli[3 * a + b] = PLANE[a] * first + PLANE[3 + a] * second;
    }
  }
}

/** Of the 2 x 2 corner. */
function transpose(a: Float64Array): void {
  const above = a[1];
  a[1] = a[3];
  a[3] = above;
}
