import type { Report } from '../diagnostics/diagnostic.ts';
import type { Expr } from '../expression/expression.ts';
import type { Tensor } from '../expression/tensor.ts';
import type { Block } from '../model/model.ts';
import type { BlockSpec } from '../model/spec.ts';

/** An entry of the table of materials. */
export interface MaterialKind extends BlockSpec {
  /** Throws a ModelError if the settings describe no material. */
  create(block: Block, report: Report): Material;
}

/**
 * The first Piola-Kirchhoff stress is the law's, plus U'(J) cof F from the volumetric part. `mixed` hands
 * that second term to the pressure. Under small strain, J - 1 is div u and cof F is the identity.
 */
export interface Material {
  block: Block;
  /** The first two are linear. A fluid's "displacement" is its velocity. */
  behaviour: 'fluid' | 'linear' | 'small strain' | 'finite strain';
  /** At rest. */
  constants: ElasticConstants;
  law: ClosedLaw | PointLaw;
  /** Absent if the material is incompressible. */
  volumetric?: Volumetric;
  /** Of a plastic material: the von Mises stress at which it yields. Under finite strain that is a Kirchhoff stress. */
  yieldStress?: (ep: Expr) => Expr;
}

export interface ElasticConstants {
  E: number;
  nu: number;
  mu: number;
  lambda: number;
  kappa: number;
}

/** A law without history, as a formula. Its tangent is the formula's derivative. */
export interface ClosedLaw {
  /** The stress for a displacement gradient. Both are 3 x 3, in 2D too. */
  stress(gradient: Tensor): Tensor;
  energy?: LawEnergy;
}

/** A law with history, as a pure function of numbers. */
export interface PointLaw {
  /** The state of virgin material. A state's first number, if it has any, is `ep`. */
  initialState: readonly number[];
  /** Fills the response, with NaN for a stress that it cannot find. */
  respond(gradient: Float64Array, state: Float64Array, response: Response): void;
  energy?: LawEnergy;
}

/** The Cauchy stress, the Green-Lagrange strain and the ratio of volumes, as the results have them. */
export interface DeformedState {
  stress: Tensor;
  strain: Tensor;
  J: Expr;
}

/** At finite strain: the energy that a law stores, and its share of the mean Cauchy stress. */
export type LawEnergy = (
  state: DeformedState,
  isIncompressible: boolean,
) => { value: Expr; meanStress: Expr };

/** Tensors are stored by rows: component ij at 3 i + j, and d stress[a] / d gradient[b] at 9 a + b. */
export interface Response {
  stress: Float64Array;
  tangent: Float64Array;
  state: Float64Array;
}

export interface Volumetric {
  /** U(J), given J - 1. */
  energy(volumeChange: Expr): Expr;
  /** U'(J), given J - 1. */
  stress(volumeChange: Expr): Expr;
  /** Its inverse, where that has a closed form. */
  volumeChange?(stress: Expr): Expr;
}

export function createResponse(law: PointLaw): Response {
  return {
    stress: new Float64Array(9),
    tangent: new Float64Array(81),
    state: Float64Array.from(law.initialState),
  };
}

export function hasHistory(law: ClosedLaw | PointLaw): law is PointLaw {
  return 'respond' in law;
}
