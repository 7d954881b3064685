import { add, apply, divide, multiply, subtract } from './build.ts';
import type { Expr } from './expression.ts';
import { deviator, inner, magnitude, plus, product, scaled, trace, type Tensor } from './tensor.ts';

/** The eigenvalues of a symmetric 3 x 3 tensor, largest first. In 2D, z is one of its principal directions. */
export function principalValues(a: Tensor, dimension: number): Expr[] {
  return dimension === 2 ? byMohrsCircle(a) : byLodeAngle(a);
}

function byMohrsCircle([[xx, xy], [, yy], [, , zz]]: Tensor): Expr[] {
  const centre = divide(add(xx, yy), 2);
  const radius = magnitude([divide(subtract(xx, yy), 2), xy]);
  const [high, low] = [add(centre, radius), subtract(centre, radius)];
  return [apply('max', high, zz), apply('max', low, apply('min', high, zz)), apply('min', low, zz)];
}

/**
 * With N the unit deviator, cos(3 angle) and sin(3 angle) are as the parts of dev(N^2) along N and across it.
 * The usual arc cosine would lose half of the digits where two values meet.
 */
function byLodeAngle(a: Tensor): Expr[] {
  const distortion = deviator(a);
  const size = magnitude(distortion.flat());
  const unit = scaled(apply('if', apply('>', size, 0), divide(1, size), 0), distortion);
  const square = deviator(product(unit, unit));
  const along = inner(square, unit);
  const across = magnitude(plus(square, scaled(multiply(-1, along), unit)).flat());
  const angle = divide(apply('atan2', across, along), 3);
  const [mean, radius] = [divide(trace(a), 3), multiply(Math.sqrt(2 / 3), size)];
  return [0, -1, 1].map((turn) =>
    add(mean, multiply(radius, apply('cos', add(angle, (turn * 2 * Math.PI) / 3)))),
  );
}
