// Every material has a shear modulus of `unit`, and a law written here from its definition.
import {
  cofactor,
  delta,
  determinant,
  deviator,
  matrixOf,
  plusIdentity,
  product,
  symmetric,
  trace,
  transposed,
  type Matrix,
  type Term,
} from './algebra.ts';

export interface Material {
  /** Materials of one family may share a body. */
  family: 'small strain' | 'finite strain' | 'fluid';
  kind: string;
  settings(unit: number): string;
  isIncompressible?: boolean;
  isLinear?: boolean;
  /** In units of the shear modulus. */
  yieldStress?: string;
  /** Where the yield stress bounds the Kirchhoff stress: the volume ratio under a pressure. */
  volumeUnder?: (pressure: string) => string;
  /** The nominal stress under a uniform gradient, without the pressure of an incompressible material. */
  stress?: (gradient: Matrix) => Matrix;
  /** The share of the final deviator that is reached at `t`, as the gradient grows in proportion. */
  history?: (gradient: Matrix) => Term;
}

const KAPPA = 3;
const YIELD = 0.01;
const HARDENING = 0.4;

function hooke(gradient: Matrix, kappa: number, share = 1): Matrix {
  const strain = deviator(symmetric(gradient));
  return matrixOf((i, j) => 2 * share * strain[i][j] + kappa * trace(gradient) * delta(i, j));
}

function neoHooke(gradient: Matrix, kappa: number): Matrix {
  const F = plusIdentity(gradient);
  const J = determinant(F);
  const b = deviator(product(F, transposed(F)));
  const cauchy = matrixOf((i, j) => J ** (-5 / 3) * b[i][j] + (kappa / 2) * (J - 1 / J) * delta(i, j));
  return product(cauchy, cofactor(F));
}

/** Under linear hardening the von Mises stress is min(trial t, start + slope t). */
function radialPath(gradient: Matrix) {
  const trial = Math.sqrt(1.5) * Math.hypot(...hooke(gradient, 0).flat());
  const [start, slope] = [3 * YIELD, HARDENING * trial].map((each) => each / (3 + HARDENING));
  return { trial, start, slope, final: Math.min(trial, start + slope) };
}

const constants = (kappa: number) => (unit: number) =>
  `mu: ${unit}, kappa: ${kappa === Infinity ? 'inf' : kappa * unit}`;

function plastic(kappa: number): Material {
  const yieldStress = `(${YIELD} + ${HARDENING} * ep)`;
  return {
    family: 'small strain',
    kind: 'plastic',
    settings: (unit) => `${constants(kappa)(unit)}, yield: ${unit} * ${yieldStress}`,
    isIncompressible: kappa === Infinity,
    yieldStress,
    stress(gradient) {
      const { trial, final } = radialPath(gradient);
      return hooke(gradient, kappa === Infinity ? 0 : kappa, final / trial);
    },
    history(gradient) {
      const { trial, start, slope, final } = radialPath(gradient);
      return `min(${trial / final} * t, ${start / final} + ${slope / final} * t)`;
    },
  };
}

const ELASTIC = { family: 'small strain', kind: 'elastic', isLinear: true } as const;
const RUBBER = { family: 'finite strain', kind: 'neo_hooke' } as const;
const FINITE_YIELD = `(0.08 + ${HARDENING} * ep)`;

export const MATERIALS: Record<string, Material> = {
  elastic: { ...ELASTIC, settings: constants(KAPPA), stress: (gradient) => hooke(gradient, KAPPA) },
  incompressible: {
    ...ELASTIC,
    settings: constants(Infinity),
    isIncompressible: true,
    stress: (gradient) => hooke(gradient, 0),
  },
  fluid: {
    family: 'fluid',
    kind: 'fluid',
    settings: (unit) => `mu: ${unit}`,
    isIncompressible: true,
    isLinear: true,
    stress: (gradient) => hooke(gradient, 0),
  },
  plastic: plastic(KAPPA),
  incompressiblePlastic: plastic(Infinity),
  foam: { ...RUBBER, settings: constants(KAPPA), stress: (gradient) => neoHooke(gradient, KAPPA) },
  rubber: {
    ...RUBBER,
    settings: constants(Infinity),
    isIncompressible: true,
    stress: (gradient) => neoHooke(gradient, 0),
  },
  energy: {
    family: 'finite strain',
    kind: 'hyperelastic',
    settings: (unit) =>
      `energy: ${unit / 2} * (I1bar - 3), volumetric: ${(KAPPA * unit) / 4} * (J^2 - 1 - 2 * ln(J))`,
    stress: (gradient) => neoHooke(gradient, KAPPA),
  },
  finitePlastic: {
    family: 'finite strain',
    kind: 'finite_plastic',
    settings: (unit) => `${constants(KAPPA)(unit)}, yield: ${unit} * ${FINITE_YIELD}`,
    yieldStress: FINITE_YIELD,
    volumeUnder: (pressure) => `(sqrt(1 + (${pressure} / ${KAPPA})^2) - ${pressure} / ${KAPPA})`,
  },
};

/** The size of the strains that each family is given. */
export const STRAINS: Record<Material['family'], number> = {
  'small strain': 0.01,
  'finite strain': 0.05,
  fluid: 1,
};
