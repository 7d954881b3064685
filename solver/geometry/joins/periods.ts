import { formatPoint } from '../../diagnostics/wording.ts';
import type { Model, Part } from '../../model/model.ts';
import { numberOf } from '../../model/values.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { breakValues, subdivided } from '../../splines/knots.ts';
import { combinations } from '../../splines/tensor.ts';
import { centroidOf } from '../centroid.ts';
import { codes } from '../codes.ts';
import type { Geometry, Mesh, Tie } from '../geometry.ts';
import { isOuterSide, partKey, partNurbs } from '../parts.ts';
import { SideSearch } from '../search/side-search.ts';
import { difference, moved, norm } from '../vectors.ts';

/** The geometry with a tie for each `periodic`, whose sides are then no outer ones. Throws a ModelError. */
export function withPeriods(
  { geometry, kinematics }: Pick<Mesh, 'geometry' | 'kinematics'>,
  { boundaries }: Model,
  selected: readonly Part[][],
): Geometry {
  const taken = new Set<string>();
  const ties = boundaries.flatMap(({ name, settings: { periodic } }, index): Tie[] => {
    if (!periodic) return [];
    const other = numberOf(periodic);
    // The two may name each other.
    if (
      other < index &&
      boundaries[other].settings.periodic &&
      numberOf(boundaries[other].settings.periodic) === index
    )
      return [];
    const banks: Tie['banks'] = [selected[index], selected[other]];
    const refuse = (problem: string, point?: number[]): never => {
      const message = `${name} and ${boundaries[other].name} cannot be periodic: ${problem}`;
      throw codes.fault('not-periodic', periodic.source, message, { point });
    };
    for (const side of banks.flat()) {
      if (!isOuterSide(geometry, side) || taken.has(partKey(side)))
        refuse('each must be made of outer sides that no other periodic boundary has.');
      taken.add(partKey(side));
    }
    const shift = difference(centroidOf(geometry, banks[1]), centroidOf(geometry, banks[0]));
    const reach = 2 * Math.max(...banks.flat().map(({ patch }) => geometry.patches[patch].tolerance));
    const stray =
      strayPoint(geometry, banks, shift, reach) ??
      strayPoint(
        geometry,
        banks.toReversed(),
        shift.map((each) => -each),
        reach,
      );
    if (stray) refuse(`no translation takes one onto the other. See ${formatPoint(stray)}.`, stray);
    if (norm(shift) <= reach) refuse('they lie in one place.');
    if (kinematics.isAxisymmetric && Math.abs(shift[0]) > reach)
      refuse('in an axisymmetric model, the period must run along the axis.');
    return [{ banks, reach, shift }];
  });
  if (ties.length === 0) return geometry;
  return {
    ...geometry,
    ties: [...geometry.ties, ...ties],
    outerSides: geometry.outerSides.filter((side) => !taken.has(partKey(side))),
  };
}

/** The geometry as it is seen, and as a potential needs it: with its periodic sides open. */
export function withoutPeriods(geometry: Geometry): Geometry {
  const periods = geometry.ties.filter(({ shift }) => shift);
  if (periods.length === 0) return geometry;
  const outerSides = [...geometry.outerSides, ...periods.flatMap(({ banks }) => banks.flat())];
  return { ...geometry, outerSides, ties: geometry.ties.filter(({ shift }) => !shift) };
}

/** A point of the first bank that the shift does not take onto the second. */
function strayPoint(
  geometry: Geometry,
  [from, to]: readonly Part[][],
  shift: number[],
  reach: number,
): number[] | undefined {
  const search = new SideSearch(
    to.map((side) => ({ side, nurbs: partNurbs(geometry, side) })),
    reach,
  );
  return from
    .map((side) => partNurbs(geometry, side))
    .flatMap((nurbs) =>
      combinations(nurbs.bases.map((basis) => subdivided(breakValues(basis), 7))).map(
        (at) => evaluateNurbs(nurbs, at).position,
      ),
    )
    .find((point) => !search.footOf(moved(point, 1, shift)));
}
