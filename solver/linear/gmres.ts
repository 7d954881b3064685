import { addMultiple, dot, norm, type Operator, scaleBy } from './vectors.ts';

const MAX_STEPS = 40;
/** A cycle that has not halved the residual in this many steps has met a system without a solution. */
const PATIENCE = 12;

/**
 * One cycle of flexible GMRES (Saad, "A flexible inner-outer preconditioned GMRES algorithm") from x = 0,
 * until |b - A x| is below `target`.
 */
export function gmres(
  multiply: Operator,
  precondition: Operator,
  b: Float64Array,
  x: Float64Array,
  target: number,
): void {
  const residuals = [norm(b)];
  const basis = [b.map((value) => value / residuals[0])];
  const directions: Float64Array[] = [];
  // The columns of the Hessenberg matrix, made triangular by Givens rotations, and its right-hand side.
  const triangle: number[][] = [];
  const rotations: { cos: number; sin: number }[] = [];
  const right = [residuals[0]];

  for (let step = 0; step < MAX_STEPS; step++) {
    const direction = new Float64Array(b.length);
    const next = new Float64Array(b.length);
    precondition(basis[step], direction);
    multiply(direction, next);
    const column = basis.map((vector) => {
      const share = dot(vector, next);
      addMultiple(next, -share, vector);
      return share;
    });
    const length = norm(next);
    rotations.forEach(({ cos, sin }, row) => {
      const [above, below] = [column[row], column[row + 1]];
      column[row] = cos * above + sin * below;
      column[row + 1] = cos * below - sin * above;
    });
    const pivot = Math.hypot(column[step], length);
    if (!(pivot > 0)) break;
    const rotation = { cos: column[step] / pivot, sin: length / pivot };
    column[step] = pivot;
    rotations.push(rotation);
    triangle.push(column);
    directions.push(direction);
    right.push(-rotation.sin * right[step]);
    right[step] *= rotation.cos;
    const residual = Math.abs(right[step + 1]);
    residuals.push(residual);
    if (residual <= target || (step >= PATIENCE && residual > 0.5 * residuals[step - PATIENCE])) break;
    scaleBy(next, 1 / length);
    basis.push(next);
  }

  x.fill(0);
  for (let step = directions.length - 1; step >= 0; step--) {
    const amount = right[step] / triangle[step][step];
    for (let row = 0; row < step; row++) right[row] -= amount * triangle[step][row];
    addMultiple(x, amount, directions[step]);
  }
}
