import type { Report } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import { add, multiply, power, subtract, sum, variable, withVariables, ZERO } from '../expression/build.ts';
import { evaluate } from '../expression/compile.ts';
import { differentiate } from '../expression/differentiate.ts';
import { usesVariable, type Expr } from '../expression/expression.ts';
import type { Block } from '../model/model.ts';
import { NUMBER } from '../model/spec.ts';
import { expressionsOf, sourceOf } from '../model/values.ts';
import { codes } from './codes.ts';
import { constantsFrom } from './elastic-constants.ts';
import { AT_REST, energySlopes, invariantLaw, INVARIANTS } from './invariant-energy.ts';
import type { ElasticConstants, MaterialKind } from './material.ts';

export const HYPERELASTIC: MaterialKind = {
  doc: 'Any isotropic strain energy at finite strain: Mooney-Rivlin, Yeoh, Gent or your own.',
  snippet: 'energy: ${1:0.4 * (I1bar - 3) + 0.1 * (I2bar - 3)}',
  settings: {
    energy: {
      doc: 'The strain energy per undeformed volume.',
      type: NUMBER,
      required: true,
      variables: INVARIANTS,
    },
    volumetric: {
      doc: 'The stiff, volumetric part of the energy, which `mixed` gives to the pressure.',
      type: NUMBER,
      default: 'incompressible',
      variables: { J: INVARIANTS.J },
    },
  },
  create(block, report) {
    const [energy, volumetric] = [block.settings.energy, block.settings.volumetric].map(
      (value) => value && expressionsOf(value)[0],
    );
    const constants = constantsAtRest(block, energy ?? ZERO, volumetric, report);
    const atChange = (ofJ: Expr, change: Expr): Expr => withVariables([ofJ], { J: add(1, change) })[0];
    return {
      block,
      behaviour: 'finite strain',
      constants,
      law: invariantLaw(energy ?? ZERO),
      volumetric: volumetric && {
        energy: (change) => subtract(atChange(volumetric, change), evaluate(volumetric, AT_REST)),
        stress: (change) => atChange(differentiate(volumetric, 'J'), change),
      },
    };
  },
};

function constantsAtRest(
  block: Block,
  energy: Expr,
  volumetric: Expr | undefined,
  report: Report,
): ElasticConstants {
  const [W1, W2, WJ] = energySlopes(add(energy, volumetric ?? ZERO));
  const mu = 2 * evaluate(add(W1, W2), AT_REST);
  if (!(mu > 0 && mu < Infinity)) {
    const message =
      `At rest this energy has the shear modulus 2 (dW/dI1 + dW/dI2) = ${formatNumber(mu)}, ` +
      'which must be positive and finite. Check its signs and constants.';
    throw codes.fault('unstable-energy', sourceOf(block, 'energy'), message);
  }
  if (!volumetric) {
    if (usesVariable([energy], ['J'])) {
      const message =
        'Without `volumetric` the material is incompressible, so J is 1 in this energy. ' +
        'For a compressible material, move the stiff terms in J to `volumetric`.';
      report(codes.warning('implicitly-incompressible', sourceOf(block, 'energy'), message));
    }
    return constantsFrom(mu, Infinity);
  }

  // Under a pure dilatation, I1 = 3 J^(2/3) and I2 = 3 J^(4/3), and the mean stress is dW/dJ.
  const J = variable('J');
  const terms = [multiply(multiply(2, W1), power(J, -1 / 3)), multiply(multiply(4, W2), power(J, 1 / 3)), WJ];
  const dilated = { I1: multiply(3, power(J, 2 / 3)), I2: multiply(3, power(J, 4 / 3)) };
  const [meanStress] = withVariables([sum(terms)], dilated);
  const kappa = evaluate(differentiate(meanStress, 'J'), AT_REST);
  if (!(kappa > 0 && kappa < Infinity)) {
    const message =
      `At rest this material has the bulk modulus ${formatNumber(kappa)}, which must be positive and finite. ` +
      'Check the signs, or leave `volumetric` out for an incompressible material.';
    throw codes.fault('unstable-energy', sourceOf(block, 'volumetric'), message);
  }
  const stressAtRest = evaluate(meanStress, AT_REST);
  if (Math.abs(stressAtRest) > 1e-9 * mu + 1e-14 * kappa) {
    const message =
      `This energy is not stress-free at rest: the undeformed body carries a mean stress of ` +
      `${formatNumber(stressAtRest)}. Use I1bar and I2bar, or add ${formatNumber(-stressAtRest)} * ln(J).`;
    report(codes.warning('stressed-at-rest', sourceOf(block, 'energy'), message));
  }
  return constantsFrom(mu, kappa);
}
