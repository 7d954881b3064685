import { add, apply, divide, dot, multiply, ZERO } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import { cross } from '../../expression/tensor.ts';

/** An angle about z, or a vector along an axis, as three components. */
export function axialVector(turn: readonly Expr[]): Expr[] {
  return turn.length === 3 ? [...turn] : [ZERO, ZERO, turn[0]];
}

/** The motion of the end of an arm under a rotation: by Rodrigues' formula, or linearised in the angle. */
export function turnedBy(turn: readonly Expr[], arm: readonly Expr[], isFinite: boolean): Expr[] {
  const axis = axialVector(turn);
  const first = cross(axis, arm);
  if (!isFinite) return first.slice(0, arm.length);
  const second = cross(axis, first);
  const angle = apply('sqrt', apply('max', dot(axis, axis), 1e-200));
  const sine = divide(apply('sin', angle), angle);
  const half = divide(apply('sin', divide(angle, 2)), angle);
  return arm.map((_, k) =>
    add(multiply(sine, first[k]), multiply(multiply(2, multiply(half, half)), second[k])),
  );
}
