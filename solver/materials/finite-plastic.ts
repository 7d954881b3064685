import { ZERO } from '../expression/build.ts';
import { ELASTIC_SETTINGS, elasticConstantsOf } from './elastic-constants.ts';
import { ROOT_TWO_THIRDS, YIELD_SETTING, yieldStressOf, YieldSurface } from './hardening.ts';
import type { LawEnergy, MaterialKind, PointLaw, Response } from './material.ts';
import { diagonalise3, invert3, multiplyTransposed3 } from './matrix3.ts';
import { neoHookeVolumetric } from './neo-hooke.ts';
import { PrincipalReturn } from './principal-return.ts';
import { elasticShearEnergy } from './stored-energy.ts';

export const FINITE_PLASTIC: MaterialKind = {
  doc: 'Von Mises plasticity at finite strain, F = Fe Fp, on `neo_hooke`. Give two elastic constants and `yield`.',
  snippet: 'E: ${1:210000}, nu: ${2:0.3}, yield: ${3:450 + 130 * ep}',
  settings: { ...ELASTIC_SETTINGS, yield: YIELD_SETTING },
  create(block) {
    const constants = elasticConstantsOf(block);
    const law = new MultiplicativeLaw(
      new PrincipalReturn(constants.mu, new YieldSurface(block)),
      (state) => ({ value: elasticShearEnergy(constants.mu, state), meanStress: ZERO }),
    );
    return {
      block,
      behaviour: 'finite strain',
      constants,
      law,
      volumetric: neoHookeVolumetric(constants.kappa),
      yieldStress: yieldStressOf(block),
    };
  },
};

/**
 * The state is ep, and then the inverse plastic metric G, for which the trial left tensor is b = F G F^T.
 * With its eigenvectors n_a and m_a = F^-1 n_a, the stress is the sum of s_a n_a m_a^T.
 */
class MultiplicativeLaw implements PointLaw {
  readonly initialState = [0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
  readonly energy: LawEnergy;
  private readonly principal: PrincipalReturn;
  private readonly F = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly b = new Float64Array(9);
  private readonly n = new Float64Array(9);
  private readonly m = new Float64Array(9);
  private readonly work = new Float64Array(9);
  /** n_a m_c^T, from 9 (3 a + c) on. */
  private readonly dyads = new Float64Array(81);

  constructor(principal: PrincipalReturn, energy: LawEnergy) {
    this.energy = energy;
    this.principal = principal;
  }

  respond(gradient: Float64Array, state: Float64Array, response: Response): void {
    const { principal, F, inverse, b, n, m, work, dyads } = this;
    for (let index = 0; index < 9; index++) {
      F[index] = gradient[index] + Number(index % 4 === 0);
      b[index] = state[1 + index];
    }
    const J = invert3(F, inverse);
    multiplyTransposed3(F, b, work);
    multiplyTransposed3(work, F, b);
    diagonalise3(b, n);
    multiplyTransposed3(n, inverse, m);
    for (let a = 0; a < 3; a++) principal.strain[a] = Math.log(b[4 * a]) / 2;
    const gamma = principal.run(state[0]);
    if (!(J > 0 && gamma >= 0)) {
      response.stress.fill(NaN);
      return;
    }

    for (let pair = 0; pair < 9; pair++) {
      const c = pair % 3;
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) dyads[9 * pair + 3 * i + j] = n[pair - c + i] * m[3 * c + j];
      }
    }
    const s = principal.stress;
    for (let index = 0; index < 9; index++) {
      response.stress[index] = s[0] * dyads[index] + s[1] * dyads[36 + index] + s[2] * dyads[72 + index];
    }
    this.writeTangent(response.tangent);
    response.state.set(state);
    if (gamma > 0) this.advance(response.state, gamma, J);
  }

  /** In the eigenbasis, with L = dF F^-1: dP F^T = d(tau) - tau L^T. */
  private writeTangent(tangent: Float64Array): void {
    const { b, work, dyads } = this;
    const { stress: s, moduli } = this.principal;
    tangent.fill(0);
    for (let a = 0; a < 3; a++) {
      for (let c = 0; c < 3; c++) {
        work.fill(0);
        if (a === c) {
          for (let k = 0; k < 3; k++) this.addDyad(moduli[3 * a + k] - (k === a ? s[a] : 0), k, k);
        } else {
          const gap = b[4 * a] - b[4 * c];
          const limit = (moduli[4 * a] + moduli[4 * c] - 2 * moduli[3 * a + c]) / (2 * (b[4 * a] + b[4 * c]));
          const spin = Math.abs(gap) > 1e-9 * b[4 * a] ? (s[a] - s[c]) / gap : limit;
          this.addDyad(spin * b[4 * c], a, c);
          this.addDyad(spin * b[4 * a] - s[a], c, a);
        }
        for (let row = 0; row < 9; row++) {
          const factor = dyads[9 * (3 * a + c) + row];
          if (factor === 0) continue;
          for (let column = 0; column < 9; column++) tangent[9 * row + column] += factor * work[column];
        }
      }
    }
  }

  private addDyad(factor: number, a: number, c: number): void {
    for (let index = 0; index < 9; index++) this.work[index] += factor * this.dyads[9 * (3 * a + c) + index];
  }

  /** G = F^-1 be F^-T, where be has the eigenvalues J^(2/3) exp(2 e_a). */
  private advance(state: Float64Array, gamma: number, J: number): void {
    const { m } = this;
    state[0] += ROOT_TWO_THIRDS * gamma;
    state.fill(0, 1);
    const dilatation = Math.cbrt(J * J);
    for (let a = 0; a < 3; a++) {
      const eigenvalue = dilatation * Math.exp(2 * this.principal.strain[a]);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) state[1 + 3 * i + j] += eigenvalue * m[3 * a + i] * m[3 * a + j];
      }
    }
  }
}
