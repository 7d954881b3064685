import type { Expr } from '../expression/expression.ts';
import type { Tensor } from '../expression/tensor.ts';

/** What a model's geometry stands for in space. */
export interface Kinematics {
  doc: string;
  /** du_i/dx_j, 3 x 3. */
  gradient(u: readonly Expr[]): Tensor;
  /** Of a 3 x 3 tensor, with a component for each of the geometry's dimensions. */
  divergence(tensor: Tensor, dimension: number): Expr[];
  /** The volume that a unit of the geometry's own area or volume stands for, and likewise on its sides. */
  measure: Expr;
  /** The axes along and about which the body can move without straining. */
  rigidMotions: { translations: number[]; rotations: number[] };
  /** Whether szz = 0 settles du_z/dz, in place of the gradient. Then nothing locks. */
  hasFreeThickness: boolean;
  /** Whether x is a radius, y the axis and z the hoop direction. */
  isAxisymmetric: boolean;
}
