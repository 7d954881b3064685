import { ELASTIC_SETTINGS, elasticConstantsOf } from './elastic-constants.ts';
import { linearVolumetric } from './elastic.ts';
import { ROOT_TWO_THIRDS, YIELD_SETTING, yieldStressOf, YieldSurface } from './hardening.ts';
import type { MaterialKind, PointLaw } from './material.ts';

export const PLASTIC: MaterialKind = {
  doc: 'Von Mises plasticity with isotropic hardening, at small strain. Give two elastic constants and `yield`.',
  snippet: 'E: ${1:210000}, nu: ${2:0.3}, yield: ${3:250 + 1000 * ep}',
  settings: { ...ELASTIC_SETTINGS, yield: YIELD_SETTING },
  create(block) {
    const constants = elasticConstantsOf(block);
    const law = radialReturnLaw(constants.mu, new YieldSurface(block));
    return {
      block,
      behaviour: 'small strain',
      constants,
      law,
      volumetric: linearVolumetric(constants.kappa),
      yieldStress: yieldStressOf(block),
    };
  },
};

/** The state is ep, and then the plastic strain. */
function radialReturnLaw(mu: number, surface: YieldSurface): PointLaw {
  const trial = new Float64Array(9);
  return {
    initialState: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    respond(gradient, state, { stress, tangent, state: next }) {
      // trial = 2 mu (dev eps - plastic strain)
      const mean = (gradient[0] + gradient[4] + gradient[8]) / 3;
      let normSquared = 0;
      for (let a = 0; a < 9; a++) {
        const strain = (gradient[a] + gradient[TRANSPOSE[a]]) / 2 - IDENTITY[a] * mean;
        trial[a] = 2 * mu * (strain - state[1 + a]);
        normSquared += trial[a] * trial[a];
      }
      const norm = Math.sqrt(normSquared);
      const gamma = surface.radialReturn(norm, 2 * mu, state[0]);

      // tangent = 2 mu (shrink Idev - flow n n), with n = trial / norm.
      const shrink = gamma === 0 ? 1 : 1 - (2 * mu * gamma) / norm;
      const flow = gamma === 0 ? 0 : (shrink - 1 + (2 * mu) / (2 * mu + surface.hardening)) / normSquared;
      next[0] = state[0] + ROOT_TWO_THIRDS * gamma;
      for (let a = 0; a < 9; a++) {
        stress[a] = shrink * trial[a];
        next[1 + a] = state[1 + a] + ((1 - shrink) * trial[a]) / (2 * mu);
        for (let b = 0; b < 9; b++) {
          tangent[9 * a + b] = 2 * mu * (shrink * DEVIATORIC[9 * a + b] - flow * trial[a] * trial[b]);
        }
      }
    },
  };
}

const IDENTITY = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
const TRANSPOSE = Int32Array.of(0, 3, 6, 1, 4, 7, 2, 5, 8);

/** d dev(sym H) / dH. */
const DEVIATORIC = Float64Array.from({ length: 81 }, (_, index) => {
  const [a, b] = [Math.floor(index / 9), index % 9];
  return (Number(a === b) + Number(a === TRANSPOSE[b])) / 2 - (IDENTITY[a] * IDENTITY[b]) / 3;
});
