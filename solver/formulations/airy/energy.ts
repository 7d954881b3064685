import type { Term } from '../../assembly/assembler.ts';
import { bodyTerms } from '../../assembly/body-terms.ts';
import { testOf, testsOf } from '../../assembly/form.ts';
import { ListedPoints, type ListedPoint } from '../../assembly/listed-points.ts';
import { SEAM_WIDTH, seamPoints, seamsOf, type Seam } from '../../assembly/seams.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { mapDistinct } from '../../cache.ts';
import { add, divide, dot, field, multiply, negate, variable } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { keyOf, type Expr } from '../../expression/expression.ts';
import { applied, inner, isotropic, plus, scaled, trace, type Tensor } from '../../expression/tensor.ts';
import { acrossOf } from '../../geometry/parts.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import type { Material } from '../../materials/material.ts';
import { motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import type { UniformCurl } from '../potential/scalar-potential.ts';
import { AIRY_STRESS } from './stresses.ts';

/** The constants that tie in-plane strain to in-plane stress. */
interface Sheet {
  E: number;
  nu: number;
}

/** C in the penalty C k^2 / (E h), with k the degree. */
const PENALTY = 10;

const KINK = field('kink');
const STRETCH = field('mean stretch');

/**
 * The variation of the complementary energy, integral(strain : test stress). Where the basis is only continuous,
 * interior penalty closes the kink of the Airy function; what is conjugate to that kink is the strain along the seam.
 */
export function energyTerms(
  setup: Setup,
  domain: SplineDomain,
  bodyStress: Tensor,
  gaps: readonly UniformCurl[],
): Term[] {
  const sheets = mapDistinct(setup.materials, (material) => sheetOf(material, setup.mesh.kinematics));
  const forms = mapDistinct(sheets, (sheet) => ({
    integrand: inner(strainOf(plus(AIRY_STRESS, bodyStress), sheet), AIRY_STRESS.map(testsOf)),
  }));
  const bulk = bodyTerms(domain, forms);
  // The interfaces come first among the seams.
  const seams = seamsOf(setup.mesh, ({ continuity }) => continuity < 1);
  return [...bulk, ...seams.map((seam, index) => seamTerm(domain, seam, sheets, bodyStress, gaps[index]))];
}

/** Where the stresses do not depend on the material, any will do. */
function sheetOf(material: Material | undefined, kinematics: Kinematics): Sheet {
  const { E, nu } = material?.constants ?? { E: 1, nu: 0 };
  return kinematics.hasFreeThickness ? { E, nu } : { E: E / (1 - nu ** 2), nu: nu / (1 - nu) };
}

function strainOf(stress: Tensor, { E, nu }: Sheet): Tensor {
  return plus(scaled((1 + nu) / E, stress), isotropic(2, multiply(-nu / E, trace(stress))));
}

function seamTerm(
  domain: SplineDomain,
  seam: Seam,
  sheets: readonly Sheet[],
  bodyStress: Tensor,
  gap: UniformCurl | undefined,
): Term {
  const [nx, ny] = normalVector(2);
  const tangent = [negate(ny), nx];
  const [first, second] = [sheets[seam.first.patch], sheets[seam.second.patch]];
  // The stiffer side, whose strain is known better, weighs more in the mean.
  const stiffness = first.E + second.E;
  const share = (stress: Tensor, sheet: Sheet): Expr =>
    multiply(sheet.E / stiffness, dot(applied(strainOf(stress, sheet), tangent), tangent));
  const quantities = (sheet: Sheet): Record<string, Expr> => ({
    [KINK.name]: dot(motionField(2), tangent),
    [STRETCH.name]: share(AIRY_STRESS, sheet),
  });
  const listed = seamPoints(domain, seam, [quantities(first), quantities(second)]);

  const degrees = [seam.first, seam.second].map(
    (side) => domain.space.mesh.divisions[side.patch][acrossOf(side)].degree,
  );
  const spring = divide((2 * PENALTY * Math.max(...degrees) ** 2) / stiffness, variable(SEAM_WIDTH));
  const stretch = add(STRETCH, add(share(bodyStress, first), share(bodyStress, second)));
  // The curl's tangential component is -dF/dn, which turns the usual signs of the two consistency terms.
  const integrand = add(
    multiply(add(multiply(spring, KINK), stretch), testOf(KINK)),
    multiply(KINK, testOf(STRETCH)),
  );
  const points = gap ? new ListedPoints(listed.points.map((point) => lessGap(point, gap))) : listed;
  return { points, form: { integrand } };
}

/** The prescribed jump across a cut is no kink. */
function lessGap({ variables, shapes }: ListedPoint, { dof, length }: UniformCurl): ListedPoint {
  const { dofs, values } = shapes[keyOf(KINK)];
  const kink = {
    dofs: [...Array.from(dofs), dof, dof + 1],
    values: [...Array.from(values), variables.ny / length, -variables.nx / length],
  };
  return { variables, shapes: { ...shapes, [keyOf(KINK)]: kink } };
}
