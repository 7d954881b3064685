import { pointAxis } from '../../assembly/axis.ts';
import { Evaluator, positionsOf } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import type { Conditions, Support } from '../../conditions/conditions.ts';
import { finiteValues } from '../../conditions/data.ts';
import { onBothSides } from '../../conditions/interfaces.ts';
import { reportDisagreement } from '../../conditions/supports/disagreement.ts';
import { directionOf, requireAgreement, wallsOf, type Wall } from '../../conditions/supports/walls.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import type { Variables } from '../../expression/expression.ts';
import { isSingularCorner } from '../../geometry/checks/singularities.ts';
import { numberNodes } from '../../geometry/mesh/numbering.ts';
import { isSide, partDimension, partName } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { combine, Constraints } from '../../spaces/constraints.ts';
import { indicesAt } from '../../splines/nurbs.ts';
import { range } from '../../splines/tensor.ts';
import { requireSeparateLayers } from '../potential/requirements.ts';
import { heldLayersOf, unsupported } from './stream-space.ts';

/** A model's supports, by the way in which `stream` holds them. */
export interface StreamSupports {
  walls: Wall[];
  /** On corners, in 2D. */
  points: Support[];
  /** Throws a ModelError if values at this time conflict on a side, and reports those that disagree at a corner. */
  verify(variables: Variables): void;
}

/** Keeps a point off a corner where the map is singular, and has no normal. */
const INSET = 1e-9;

/** Throws a ModelError for the conditions that `stream` cannot take. */
export function supportsOf(setup: Setup, domain: Domain, { supports, loads }: Conditions): StreamSupports {
  const { geometry } = setup.mesh;
  const name = (part: Part): string => partName(geometry, part);
  for (const { part, source } of supports) {
    if (!isSide(part) && geometry.dimension === 3)
      throw unsupported(setup, source, 'hold an edge or a corner in 3D', 'hold a face');
  }
  for (const { part, source } of [...supports, ...loads]) requireRegular(setup, part, source);

  const walls = wallsOf(domain, onBothSides(geometry, supports), ({ source, setting, part }) =>
    unsupported(
      setup,
      source,
      `prescribe \`${setting}\` on ${name(part)}, since what it leaves free is neither the normal motion nor all of the tangential`,
      'prescribe `u` or `un`',
    ),
  );
  requireSeparateLayers(setup, walls.filter(({ holdsNormal }) => holdsNormal).map(heldLayersOf));
  const points = supports.filter(({ part }) => !isSide(part));
  return {
    walls,
    points,
    verify(variables) {
      for (const wall of walls) requireAgreement(setup, domain, wall, variables);
      checkCorners(setup, domain, [...walls.flatMap((wall) => wall.supports), ...points], variables);
    },
  };
}

/** The curl has no value at a corner where the map is singular. */
function requireRegular(setup: Setup, part: Part, source: Source): void {
  if (partDimension(part) > 0 || !isSingularCorner(setup.mesh.geometry, part)) return;
  const place = partName(setup.mesh.geometry, part);
  throw unsupported(
    setup,
    source,
    `hold or load ${place}, a point where the patch degenerates`,
    'choose another corner',
  );
}

function checkCorners(
  setup: Setup,
  domain: Domain,
  supports: readonly Support[],
  variables: Variables,
): void {
  const { geometry } = setup.mesh;
  const { dimension } = geometry;
  const largest = Math.max(
    ...supports.map((each) =>
      largestMagnitude(finiteValues(each, domain.quadrature(each.part), dimension, variables)[0]),
    ),
  );
  if (!(largest > 0)) return;
  const counts = range(dimension).map(() => 2);
  const { nodes, count } = numberNodes(
    geometry,
    geometry.patches.map(() => counts),
    geometry.interfaces,
  );
  const ends = counts.map(() => pointAxis([INSET, 1 - INSET]));
  const claims = supports.flatMap((support) => {
    const { part } = support;
    const points = domain.grid(part, ends);
    const [values, ...direction] = new Evaluator([support.exprs[0], ...directionOf(support)]).values(
      points,
      variables,
    );
    return indicesAt(counts, part.ends).map((corner, at) => {
      const dofs = range(dimension).map((axis) => nodes[part.patch][corner] * dimension + axis);
      return { support, points, at, value: values[at], dofs, factors: direction.map((each) => each[at]) };
    });
  });
  const values = claims.map(({ value }) => value);
  for (const [index, combination] of new Constraints(count * dimension, claims).redundancies) {
    if (!(Math.abs(combine(combination, values)) > 1e-4 * largest)) continue;
    const { support, points, at } = claims[index];
    const rival = [...combination.keys()]
      .map((each) => claims[each].support)
      .find((each) => each !== support);
    const point = positionsOf(points, dimension).map((each) =>
      Math.round(each[at] / (1e-7 * geometry.size)) === 0 ? 0 : each[at],
    );
    if (rival) reportDisagreement(setup, support, rival, point);
  }
}
