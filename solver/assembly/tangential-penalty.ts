import { cached } from '../cache.ts';
import { add, divide, dot, field, multiply, subtract, variable } from '../expression/build.ts';
import { normalVector } from '../expression/calculus.ts';
import type { Expr } from '../expression/expression.ts';
import { applied, cross, scaled, type Tensor } from '../expression/tensor.ts';
import { acrossOf } from '../geometry/parts.ts';
import type { Term } from './assembler.ts';
import { testsOf, type Form } from './form.ts';
import { SEAM_WIDTH, seamPoints, type Seam } from './seams.ts';
import type { SplineDomain } from './spline-domain.ts';

export interface TangentialPenalty {
  /** Its normal component must be continuous. */
  velocity: Expr[];
  /** The stress of `velocity` at unit viscosity, without the pressure. If there is none, only the jump is penalised. */
  stress?: Tensor;
  viscosityOf(patch: number): number;
  /** C in 2 mu C k^2 / h, with k the highest degree of the space across the seam. */
  penalty: number;
}

/**
 * The symmetric interior penalty form -{T(u)} [v] - {T(v)} [u] + 2 mu C k^2 / h [u] [v], for the tangential
 * jump [u] and the shear traction T. Between two materials, mu is the harmonic mean throughout.
 */
export function tangentialPenaltyTerms(
  domain: SplineDomain,
  seams: readonly Seam[],
  options: TangentialPenalty,
): Term[] {
  const { velocity, stress, penalty } = options;
  const normal = normalVector(domain.dimension);
  const quantities: Record<string, Expr> = {};
  // The two sides' normals are opposite, so the sum of n x u is the jump. In 2D it has only a z component.
  const turned = (name: string, vector: readonly Expr[]): Expr[] =>
    cross(normal, vector)
      .slice(domain.dimension === 2 ? 2 : 0)
      .map((component, axis) => {
        quantities[`${name} ${axis}`] = component;
        return field(`${name} ${axis}`);
      });
  const jump = turned('tangential jump', velocity);
  const shear = stress && turned('mean shear', applied(scaled(0.5, stress), normal));
  const consistency = shear ? add(dot(shear, testsOf(jump)), dot(jump, testsOf(shear))) : 0;

  const forms = new Map<string, Form>();
  return seams.map((seam) => {
    const sides = [seam.first, seam.second];
    const [a, b] = sides.map(({ patch }) => options.viscosityOf(patch));
    const viscosity = 2 / (1 / a + 1 / b);
    const degrees = sides.flatMap((side) =>
      domain.space.splines[side.patch].map(({ bases }) => bases[acrossOf(side)].degree),
    );
    const stiffness = 2 * penalty * Math.max(...degrees) ** 2;
    const form = cached(forms, `${viscosity} ${stiffness}`, () => {
      const spring = multiply(divide(stiffness, variable(SEAM_WIDTH)), dot(jump, testsOf(jump)));
      return { integrand: multiply(viscosity, subtract(spring, consistency)) };
    });
    return { points: seamPoints(domain, seam, [quantities, quantities]), form };
  });
}
