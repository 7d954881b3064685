import { formatList, formatNumber } from '../diagnostics/wording.ts';
import type { Block } from '../model/model.ts';
import { POSITIVE, type SettingSpec } from '../model/spec.ts';
import { numberOf, sourceOf } from '../model/values.ts';
import { codes } from './codes.ts';
import type { ElasticConstants } from './material.ts';

type Name = keyof ElasticConstants;

export const ELASTIC_SETTINGS: Record<Name, SettingSpec> = {
  E: { doc: "Young's modulus.", type: POSITIVE },
  nu: { doc: "Poisson's ratio. 0.5 is exactly incompressible.", type: { is: 'number', min: -1, max: 0.5 } },
  mu: { doc: 'The shear modulus.', type: POSITIVE },
  lambda: { doc: "Lamé's first parameter.", type: { is: 'number', infinite: true } },
  kappa: {
    doc: 'The bulk modulus. `inf` is exactly incompressible.',
    type: { is: 'number', positive: true, infinite: true },
  },
};

const NAMES = Object.keys(ELASTIC_SETTINGS) as Name[];

/** All five constants, from the two that the block gives. */
export function elasticConstantsOf(block: Block): ElasticConstants {
  const given: Partial<ElasticConstants> = {};
  for (const name of NAMES) {
    const value = block.settings[name];
    if (value) given[name] = numberOf(value);
  }
  const names = Object.keys(given);
  if (names.length !== 2) {
    const found =
      names.length === 0 ? 'none' : `${names.length === 1 ? 'only ' : ''}${formatList(names, 'and')}`;
    const message = `Give exactly two of ${formatList(NAMES, 'and')}. This material has ${found}.`;
    throw codes.fault(
      'elastic-constants',
      names.length > 2 ? sourceOf(block, names[2]) : block.source,
      message,
    );
  }
  const mu = shearModulus(given);
  const kappa = bulkModulus(given, mu);
  if (!(mu > 0 && mu < Infinity && kappa > 0)) {
    const values = Object.entries(given).map(([name, value]) => `${name} = ${formatNumber(value)}`);
    const message =
      `${formatList(values, 'and')} describe no stable material: the shear and bulk moduli must both ` +
      'come out positive. Check the values, or give E and nu, with nu above -1 and at most 0.5.';
    throw codes.fault('elastic-constants', sourceOf(block, names[1]), message);
  }
  return { ...constantsFrom(mu, kappa), ...given };
}

export function constantsFrom(mu: number, kappa: number): ElasticConstants {
  const ratio = mu / kappa;
  return {
    mu,
    kappa,
    lambda: kappa - (2 * mu) / 3,
    E: (9 * mu) / (3 + ratio),
    nu: (3 - 2 * ratio) / (6 + 2 * ratio),
  };
}

function shearModulus({ E, nu, mu, lambda = NaN, kappa }: Partial<ElasticConstants>): number {
  if (mu !== undefined) return mu;
  if (E !== undefined) {
    if (nu !== undefined) return E / (2 * (1 + nu));
    if (kappa !== undefined) return (3 * E) / (9 - E / kappa);
    if (lambda === Infinity) return E / 3;
    // The positive root of 2 mu^2 + (3 lambda - E) mu - E lambda, in the form that does not cancel.
    const root = Math.sqrt(E * E + 9 * lambda * lambda + 2 * E * lambda);
    return 3 * lambda > E ? (2 * E * lambda) / (root + 3 * lambda - E) : (E - 3 * lambda + root) / 4;
  }
  if (nu === undefined) return 1.5 * ((kappa ?? NaN) - lambda);
  return kappa === undefined
    ? (lambda * (1 - 2 * nu)) / (2 * nu)
    : (3 * kappa * (1 - 2 * nu)) / (2 * (1 + nu));
}

function bulkModulus({ E = NaN, nu, lambda, kappa }: Partial<ElasticConstants>, mu: number): number {
  if (kappa !== undefined) return kappa;
  if (lambda !== undefined) return lambda + (2 * mu) / 3;
  if (nu !== undefined) return (2 * mu * (1 + nu)) / (3 * (1 - 2 * nu));
  const isIncompressible = Math.abs(3 * mu - E) <= 4 * Number.EPSILON * E;
  return isIncompressible ? Infinity : (E * mu) / (3 * (3 * mu - E));
}
