import type { Part } from '../../model/model.ts';
import { indicesAt, turnedIndices } from '../../splines/nurbs.ts';
import { combinations, product, range, stridesOf } from '../../splines/tensor.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import type { Collapse, Geometry, Interface, Tie } from '../geometry.ts';
import { turnOf } from '../joins/interfaces.ts';
import { joinedPatches } from '../joins/ties.ts';
import { alongOf } from '../parts.ts';

/** The flat indices of the coefficients that meet across an interface, in pairs. */
export function meetingPairs(
  joint: Interface,
  firstCounts: readonly number[],
  secondCounts: readonly number[],
): [number, number][] {
  const { first, second } = joint;
  const { directions, reversed } = turnOf(joint);
  const onSecond = indicesAt(secondCounts, second.ends);
  const sideCounts = alongOf(second).map((direction) => secondCounts[direction]);
  const partners = turnedIndices(sideCounts, directions, reversed);
  return indicesAt(firstCounts, first.ends).map((index, at) => [index, onSecond[partners[at]]]);
}

/** The flat indices of the coefficients that a collapse puts in one place, in pairs. */
function collapsedPairs({ part, directions }: Collapse, counts: readonly number[]): [number, number][] {
  const strides = stridesOf(counts);
  return directions.flatMap((direction) =>
    indicesAt(counts, part.ends.with(direction, 0)).flatMap((start) =>
      range(counts[direction]).map((step): [number, number] => [start, start + step * strides[direction]]),
    ),
  );
}

function sharedCorners({ banks: [[first], [second]], embedding }: Tie): Part[][] {
  const corners = embedding ? combinations(embedding.map(() => [0, 1] as const)) : [];
  return corners.flatMap((corner) => {
    const [own, other] = [[...first.ends], [...second.ends]];
    const isShared = embedding?.every(({ direction, span }, along) => {
      own[alongOf(first)[along]] = corner[along];
      other[direction] = span[corner[along]] < 0.5 ? 0 : 1;
      return span[corner[along]] === other[direction];
    });
    return isShared
      ? [
          [
            { ...first, ends: own },
            { ...second, ends: other },
          ],
        ]
      : [];
  });
}

/**
 * Numbers the coefficients of a scalar spline, given their counts on each patch. Those that meet across
 * the given interfaces, or on a collapsed side, are one node. So are the corners that the pieces of a tie share.
 */
export function numberNodes(
  { collapses }: { collapses: readonly Collapse[] },
  counts: readonly (readonly number[])[],
  joined: readonly Interface[],
  ties: readonly Tie[] = [],
): { nodes: Int32Array[]; count: number } {
  const starts = [0];
  for (const each of counts) starts.push((starts.at(-1) as number) + product(each));
  const sets = new DisjointSets(starts[counts.length]);
  for (const joint of joined) {
    const [first, second] = [joint.first.patch, joint.second.patch];
    for (const [a, b] of meetingPairs(joint, counts[first], counts[second])) {
      sets.merge(starts[first] + a, starts[second] + b);
    }
  }
  const indexOf = ({ patch, ends }: Part): number => starts[patch] + indicesAt(counts[patch], ends)[0];
  for (const [a, b] of ties.flatMap(sharedCorners)) sets.merge(indexOf(a), indexOf(b));
  for (const collapse of collapses) {
    const { patch } = collapse.part;
    for (const [a, b] of collapsedPairs(collapse, counts[patch]))
      sets.merge(starts[patch] + a, starts[patch] + b);
  }
  const { labels, count } = sets.number();
  return { nodes: counts.map((_, patch) => labels.subarray(starts[patch], starts[patch + 1])), count };
}

/** The patches of each connected body. */
export function bodiesOf(geometry: Pick<Geometry, 'patches' | 'interfaces' | 'ties'>): number[][] {
  const sets = new DisjointSets(geometry.patches.length);
  for (const [a, b] of joinedPatches(geometry)) sets.merge(a, b);
  const { labels, count } = sets.number();
  const bodies = Array.from({ length: count }, (): number[] => []);
  labels.forEach((body, patch) => bodies[body].push(patch));
  return bodies;
}
