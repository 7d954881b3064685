import type { Term } from '../../assembly/assembler.ts';
import { testOf } from '../../assembly/form.ts';
import { wholePatch } from '../../assembly/points.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Load } from '../../conditions/conditions.ts';
import { quadratureFor } from '../../conditions/loads/cut-quadrature.ts';
import { forceOf } from '../../conditions/loads/loads.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import { add, constant, dot, multiply, negate, subtract, sum } from '../../expression/build.ts';
import { gradient, normalVector } from '../../expression/calculus.ts';
import type { Expr } from '../../expression/expression.ts';
import type { Patch } from '../../geometry/geometry.ts';
import { acrossOf, isSide, outwardSign } from '../../geometry/parts.ts';
import { difference, distance, dotProduct, moved } from '../../geometry/vectors.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import { rewriting, sourceOf } from '../../model/values.ts';
import type { Setup } from '../../problem/problem.ts';
import { Constraints } from '../../spaces/constraints.ts';
import { isRational } from '../../spaces/patch-map.ts';
import { basisSize, grevillePoints } from '../../splines/basis.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { controlPoint, cornerIndices, countsOf } from '../../splines/nurbs.ts';
import { combinations } from '../../splines/tensor.ts';
import { requireDegree } from '../potential/requirements.ts';
import { POTENTIAL, type ScalarPotential } from '../potential/scalar-potential.ts';
import type { BoundaryLoads, LoadSample } from './boundary-loads.ts';
import { codes } from './codes.ts';
import type { AiryEquations } from './stresses.ts';

/** Throws a ModelError for a geometry or a mesh on which the direct form gives wrong stresses. */
export function requireDirectFit(setup: Setup): void {
  const { geometry, divisions } = setup.mesh;
  if (geometry.patches.length > 1 || !isPlainRectangle(geometry.patches[0]))
    throw refusal(setup, sourceOf(setup.block, 'form'), 'holds on one evenly parametrised rectangle only');
  requireDegree(setup, 4, '`form: direct` takes fourth derivatives', ', or use `form: symmetric`');
  const rough = divisions[0].find(({ breaks }) =>
    breaks.slice(1, -1).some(({ continuity }) => continuity < 3),
  );
  if (rough)
    throw refusal(
      setup,
      rough.degreeSource,
      'takes fourth derivatives, so it needs a continuity of 3 or more at every knot',
    );
}

function refusal({ block }: Setup, source: Source, reason: string): Error {
  const fixes = rewriting(block.settings.form, 'Use the symmetric form', 'symmetric');
  const message = `\`form: direct\` ${reason}. Use \`form: symmetric\`.`;
  return codes.fault('needs-symmetric-form', source, message, { fixes });
}

/** The sides from the first corner along u and along v. */
function edgesOf({ nurbs }: Patch): number[][] {
  const [origin, ...others] = cornerIndices(countsOf(nurbs)).map((index) => controlPoint(nurbs, index));
  return others.slice(0, 2).map((corner) => difference(corner, origin));
}

function isPlainRectangle(patch: Patch): boolean {
  const { nurbs } = patch;
  const [a, b] = edgesOf(patch);
  const tolerance = 1e-8 * Math.min(Math.hypot(...a), Math.hypot(...b));
  const isAffine = combinations(nurbs.bases.map(grevillePoints)).every(([u, v], index) => {
    const expected = moved(moved(controlPoint(nurbs, 0), u, a), v, b);
    return distance(controlPoint(nurbs, index), expected) <= tolerance;
  });
  return isAffine && !isRational(nurbs) && Math.abs(dotProduct(a, b)) <= tolerance * Math.hypot(...a, ...b);
}

/**
 * With x and y along the rectangle's sides, the residual is
 * (F_xxxx + F_yyyy) v + (F_xx v_yy + F_yy v_xx) / 2 + F_xy v_xy, less the boundary terms of `loadTerms`.
 */
export function directEquations(
  setup: Setup,
  potential: ScalarPotential,
  loads: readonly Load[],
  boundary: BoundaryLoads,
): AiryEquations {
  const other = loads.find(({ part }) => !isSide(part));
  if (other)
    throw refusal(
      setup,
      other.source,
      `takes loads on sides only, and no ${other.setting === 'body' ? 'body' : 'point'} force`,
    );
  const { domain } = potential;
  const edges = edgesOf(setup.mesh.geometry.patches[0]);
  const axes = edges.map((edge) => edge.map((value) => constant(value / Math.hypot(...edge))));
  const F = (...by: number[]): Expr =>
    by.reduce((expr: Expr, axis) => dot(gradient(expr, 2), axes[axis]), POTENTIAL);
  const v = (...by: number[]): Expr => testOf(F(...by));
  const integrand = sum([
    multiply(add(F(0, 0, 0, 0), F(1, 1, 1, 1)), v()),
    multiply(0.5, add(multiply(F(0, 0), v(1, 1)), multiply(F(1, 1), v(0, 0)))),
    multiply(F(0, 1), v(0, 1)),
  ]);
  const energy = dot([F(0, 0), F(0, 1), F(1, 1)], [v(0, 0), v(0, 1), v(1, 1)]);

  const pins = pinnedCorners(potential).map((dof) => ({ dofs: [dof], factors: [1] }));
  return {
    constraints: new Constraints(potential.size, pins),
    makeTerms: () => [{ points: domain.quadrature(wholePatch(0, 2)), form: { integrand, energy } }],
    loads: loads.flatMap((load) => {
      const along = 1 - acrossOf(load.part);
      return loadTerms(domain, load, axes[along], Math.hypot(...edges[along]));
    }),
    isSymmetric: false,
    prescribe(variables) {
      requireOneShear(setup, boundary.sample(variables), edges);
      return new Float64Array(potential.size);
    },
  };
}

/** The form sees only the sum of the two sides' shears in a corner, so it is wrong all over if they differ. */
function requireOneShear(setup: Setup, { sides }: LoadSample, edges: readonly number[][]): void {
  const loads = [...sides.values()];
  const lengthOf = (side: Part): number => Math.hypot(...edges[1 - acrossOf(side)]);
  const largest = Math.max(
    ...loads.flatMap(({ side, traction }) => traction.map((each) => largestMagnitude(each) / lengthOf(side))),
  );
  for (const corner of combinations([
    [0, 1],
    [0, 1],
  ])) {
    const [first, second] = loads
      .filter(({ side }) => side.ends[acrossOf(side)] === corner[acrossOf(side)])
      .map(({ side, rule, traction }) => {
        const along = 1 - acrossOf(side);
        const force = traction.map((each) => rule.limit(each, corner[along], corner[along] === 0 ? 1 : -1));
        return (outwardSign(side) * dotProduct(force, edges[along])) / lengthOf(side) ** 2;
      });
    if (Math.abs(first - second) <= 1e-4 * largest) continue;
    const { position } = evaluateNurbs(setup.mesh.geometry.patches[0].nurbs, corner);
    const reason = `needs one shear stress in each corner, but at ${formatPoint(position)} those of the two sides differ by ${formatNumber(Math.abs(first - second), 4)}`;
    throw refusal(setup, sourceOf(setup.block, 'form'), reason);
  }
}

/** Three corners settle the linear function that has no stress. As in the paper, the upper right one stays free. */
function pinnedCorners(potential: ScalarPotential): number[] {
  const { bases, dofs } = potential.splineOn(0);
  const corners = cornerIndices(bases.map(basisSize)).map((local) => dofs[local]);
  const reach = (dof: number): number => dotProduct(potential.offsetBetween(corners[0], dof), [1, 1]);
  return corners.toSorted((a, b) => reach(a) - reach(b)).slice(0, 3);
}

/**
 * A side's load is t_n v_n / 2 - t_s v_s / 2 + (d t_s / ds) v. The last term is integrated by parts, so that the
 * traction need not have a derivative.
 */
function loadTerms(domain: SplineDomain, load: Load, tangent: readonly Expr[], length: number): Term[] {
  const normal = normalVector(2);
  const traction = forceOf(load);
  const slopes = gradient(POTENTIAL, 2).map(testOf);
  const work = (direction: readonly Expr[]): Expr =>
    multiply(dot(traction, direction), dot(slopes, direction));
  const ends = { parameters: [0, 1], anchors: [0, 1], weights: [-1 / length, 1 / length] };
  return [
    {
      points: quadratureFor(domain, load.part, load.exprs, 2),
      form: { integrand: subtract(multiply(1.5, work(tangent)), multiply(0.5, work(normal))) },
    },
    {
      points: domain.grid(load.part, [ends, ends]),
      form: { integrand: negate(multiply(dot(traction, tangent), testOf(POTENTIAL))) },
    },
  ];
}
