import { Evaluator } from '../../assembly/evaluator.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { add, divide, dot, multiply, negate, ONE, subtract, ZERO } from '../../expression/build.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { acrossOf, isSide, partKey, partName } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import { areaVector } from '../../spaces/piola-field.ts';
import { codes } from '../codes.ts';
import { normalVector, type Support } from '../conditions/conditions.ts';
import { finiteValues } from '../conditions/data.ts';
import { normalsAt } from '../conditions/trace.ts';
import type { Setup } from '../problem.ts';
import { needsTaylorHood } from './pair.ts';

/** The supports of one side of a 2D patch, as a Piola field holds them: across the side, along it, or both. */
export interface Wall {
  side: Part;
  supports: Support[];
  /** What is prescribed. A free component is zero. */
  velocity: Expr[];
  holdsNormal: boolean;
  holdsTangent: boolean;
}

/** Directions that differ by less than this, in radians, are one. */
const PARALLEL = 1e-6;

export function wallsOf(setup: Setup, domain: SplineDomain, supports: readonly Support[]): Wall[] {
  const point = supports.find(({ part }) => !isSide(part));
  if (point) {
    const remedy = 'remove it: a rigid motion that the sides leave free is taken out anyway';
    throw needsTaylorHood(setup, point.source, 'hold a single point', remedy);
  }
  return [...Map.groupBy(supports, ({ part }) => partKey(part)).values()].map((own) =>
    wallOf(setup, domain, own),
  );
}

export function directionOf({ direction }: Support): Expr[] {
  return direction === 'normal' ? normalVector(2) : [0, 1].map((axis) => (axis === direction ? ONE : ZERO));
}

function wallOf(setup: Setup, domain: SplineDomain, supports: Support[]): Wall {
  const side = supports[0].part;
  const [x, y, normal] = [0, 1, 'normal'].map((each) => supports.find(({ direction }) => direction === each));
  const wall = { side, supports, holdsNormal: true, holdsTangent: true };
  if (x && y) return { ...wall, velocity: [x.exprs[0], y.exprs[0]] };

  const given = (support: Support): Expr[] =>
    directionOf(support).map((each) => multiply(each, support.exprs[0]));
  const component = x ?? y;
  if (!component) return { ...wall, velocity: given(supports[0]), holdsTangent: false };
  const axis = Number(component.direction);
  const normals = normalsAt(domain.quadrature(side), 2);
  if (normals.every((each) => Math.abs(each[1 - axis]) < PARALLEL))
    return { ...wall, velocity: given(component), holdsTangent: false };

  // With `un`, a component gives the tangential velocity, unless the side turns across it somewhere.
  if (normal && normals.every((each) => each[1 - axis] * normals[0][1 - axis] > PARALLEL)) {
    const [nx, ny] = normalVector(2);
    const tangent = [negate(ny), nx];
    const across = given(normal);
    const speed = divide(subtract(component.exprs[0], across[axis]), tangent[axis]);
    return { ...wall, velocity: across.map((each, k) => add(each, multiply(speed, tangent[k]))) };
  }
  const isTangent = normals.every((each) => Math.abs(each[axis]) < PARALLEL);
  if (isTangent && isOrthogonalAt(domain, side))
    return { ...wall, velocity: given(component), holdsNormal: false };

  const name = partName(setup.mesh.geometry, side);
  const reason = isTangent ? 'where the mesh lines do not meet it at right angles' : 'which is oblique to it';
  const task = `prescribe \`${component.setting}\` alone on ${name}, ${reason}`;
  throw needsTaylorHood(setup, component.source, task, 'prescribe `u` or `un`');
}

/** Only then is the flux along a side a matter of the tangential velocity alone. */
function isOrthogonalAt(domain: SplineDomain, side: Part): boolean {
  const along = areaVector(1 - acrossOf(side), 2);
  const cosine = divide(dot(along, normalVector(2)), magnitude(along));
  return largestMagnitude(new Evaluator([cosine]).values(domain.quadrature(side))[0]) < PARALLEL;
}

/** Throws a ModelError if a wall has more supports than components, and they differ. */
export function requireAgreement(setup: Setup, domain: SplineDomain, wall: Wall, variables: Variables): void {
  const { side, supports, velocity } = wall;
  if (supports.length <= Number(wall.holdsNormal) + Number(wall.holdsTangent)) return;
  const points = domain.quadrature(side);
  const given = supports.map((support) => finiteValues(support, points, 2, variables)[0]);
  const kept = new Evaluator(supports.map((each) => dot(velocity, directionOf(each)))).values(
    points,
    variables,
  );
  const largest = Math.max(...given.map((values) => largestMagnitude(values)));
  const tolerance = 1e-5 * largest + 1e-13 * setup.mesh.geometry.size;
  const rival = supports.find((_, k) =>
    given[k].some((value, point) => Math.abs(value - kept[k][point]) > tolerance),
  );
  if (!rival) return;
  const message =
    `\`${rival.setting}\` of ${setup.model.boundaries[rival.boundary].name} and another setting prescribe two ` +
    `different values for one component on ${partName(setup.mesh.geometry, side)}. Keep one of them.`;
  throw codes.fault('conflicting-values', rival.source, message);
}
