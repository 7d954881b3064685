import { isSameBasis, mirrorBasis } from '../splines/knots.ts';
import {
  countsOf,
  indicesAt,
  isRational,
  restrictNurbs,
  turnedIndices,
  turnNurbs,
  type Nurbs,
} from '../splines/nurbs.ts';
import { range, stridesOf } from '../splines/tensor.ts';
import { chainsOf, withAgreedKnots, withCommonBases } from './chains.ts';
import { DisjointSets } from './disjoint-sets.ts';
import type { Collapse, Interface, Patch } from './geometry.ts';
import { onCommonBases, turnOf } from './interfaces.ts';
import { gapBetween, WEIGHT_TOLERANCE } from './tolerance.ts';

/** Sides that differ by less than this share of the tolerance differ by rounding alone. */
const ROUNDING = 1e-6;

/**
 * Closes the gaps that the tolerance let pass: knots, control points and weights that are meant to be
 * shared become equal. Even a gap of 1e-7 would show in the patch test.
 */
export function weld(
  patches: readonly Patch[],
  interfaces: readonly Interface[],
  collapses: readonly Collapse[],
): Nurbs[] {
  const written = patches.map(({ nurbs }) => nurbs);
  const chains = chainsOf(written, interfaces);
  let welded = withAgreedKnots(written, chains).map((nurbs): Nurbs => {
    return { bases: nurbs.bases, points: nurbs.points.slice(), weights: nurbs.weights.slice() };
  });
  let alike = interfaces.filter((joint) => hasEqualBases(welded, joint));
  const share = (): void => {
    sharePoints(welded, alike, collapses);
    shareWeights(welded, alike);
  };
  share();
  // Sides on different bases have no control points to share until they are refined.
  const isAjar = (joint: Interface): boolean => {
    const gap = gapBetween(...onCommonBases(...sidesAt(welded, joint)));
    return gap > ROUNDING * patches[joint.first.patch].tolerance;
  };
  if (alike.length < interfaces.length && interfaces.some(isAjar)) {
    welded = withCommonBases(welded, chains);
    alike = interfaces.filter((joint) => hasEqualBases(welded, joint));
    share();
  }
  return welded;
}

function sidesAt(patches: readonly Nurbs[], joint: Interface): [Nurbs, Nurbs] {
  const [first, second] = [joint.first, joint.second].map(({ patch, ends }) =>
    restrictNurbs(patches[patch], ends),
  );
  const { directions, reversed } = turnOf(joint);
  return [first, turnNurbs(second, directions, reversed)];
}

function hasEqualBases(
  patches: readonly Nurbs[],
  { first, second, directions, reversed }: Interface,
): boolean {
  return first.ends.every((end, k) => {
    const other = patches[second.patch].bases[directions[k]];
    return (
      end !== null || isSameBasis(patches[first.patch].bases[k], reversed[k] ? mirrorBasis(other) : other)
    );
  });
}

/** The indices in their patches of the control points on the two sides of an interface, pair by pair. */
function pairedIndices(patches: readonly Nurbs[], joint: Interface): [number[], number[]] {
  const { first, second } = joint;
  const counts = countsOf(patches[second.patch]);
  const onSecond = indicesAt(counts, second.ends);
  const { directions, reversed } = turnOf(joint);
  const sideCounts = counts.filter((_, k) => second.ends[k] === null);
  return [
    indicesAt(countsOf(patches[first.patch]), first.ends),
    turnedIndices(sideCounts, directions, reversed).map((index) => onSecond[index]),
  ];
}

interface Member {
  patch: number;
  index: number;
}

/** Sets of control points that are one point. The earliest of a set leads it. */
class PointSets {
  private readonly sets = new DisjointSets();
  /** As many as any patch has points, so that a key orders by patch and then by index. */
  private readonly room: number;

  constructor(patches: readonly Nurbs[], interfaces: readonly Interface[]) {
    this.room = patches.reduce((most, { weights }) => Math.max(most, weights.length), 0);
    for (const joint of interfaces) {
      const [onFirst, onSecond] = pairedIndices(patches, joint);
      onFirst.forEach((index, at) => {
        this.join({ patch: joint.first.patch, index }, { patch: joint.second.patch, index: onSecond[at] });
      });
    }
  }

  join(a: Member, b: Member): void {
    this.sets.join(a.patch * this.room + a.index, b.patch * this.room + b.index);
  }

  forEachFollower(visit: (follower: Member, leader: Member) => void): void {
    const memberOf = (key: number): Member => ({
      patch: Math.floor(key / this.room),
      index: key % this.room,
    });
    for (const key of this.sets.followers()) visit(memberOf(key), memberOf(this.sets.leaderOf(key)));
  }
}

function sharePoints(
  patches: readonly Nurbs[],
  interfaces: readonly Interface[],
  collapses: readonly Collapse[],
): void {
  const sets = new PointSets(patches, interfaces);
  for (const { part, directions } of collapses) {
    const { patch } = part;
    const counts = countsOf(patches[patch]);
    for (const direction of directions) {
      const stride = stridesOf(counts)[direction];
      for (const index of indicesAt(counts, part.ends.with(direction, 0))) {
        for (const step of range(counts[direction]))
          sets.join({ patch, index }, { patch, index: index + step * stride });
      }
    }
  }
  const width = patches[0].bases.length;
  sets.forEachFollower((follower, leader) => {
    for (let axis = 0; axis < width; axis++) {
      patches[follower.patch].points[follower.index * width + axis] =
        patches[leader.patch].points[leader.index * width + axis];
    }
  });
}

/** Each patch keeps its own scale of weights. */
function shareWeights(patches: readonly Nurbs[], interfaces: readonly Interface[]): void {
  if (!patches.some(isRational)) return;
  const scales = weightScales(patches, interfaces);
  new PointSets(patches, interfaces).forEachFollower((follower, leader) => {
    const { weights } = patches[follower.patch];
    const shared =
      patches[leader.patch].weights[leader.index] * (scales[follower.patch] / scales[leader.patch]);
    // Around a ring the scales need not close, and then there is no common weight to take.
    const change = Math.abs(shared / weights[follower.index] - 1);
    if (change > 1e-14 && change <= 2 * WEIGHT_TOLERANCE) weights[follower.index] = shared;
  });
}

/** How much larger each patch's weights are than those of the first patch that it is connected to. */
function weightScales(patches: readonly Nurbs[], interfaces: readonly Interface[]): number[] {
  const neighbours = patches.map((): { patch: number; ratio: number }[] => []);
  for (const joint of interfaces) {
    const [first, second] = sidesAt(patches, joint);
    const ratio = second.weights[0] / first.weights[0];
    neighbours[joint.first.patch].push({ patch: joint.second.patch, ratio });
    neighbours[joint.second.patch].push({ patch: joint.first.patch, ratio: 1 / ratio });
  }
  const scales = patches.map(() => 0);
  for (const start of range(patches.length)) {
    if (scales[start] > 0) continue;
    scales[start] = 1;
    const reached = [start];
    for (const from of reached) {
      for (const { patch, ratio } of neighbours[from]) {
        if (scales[patch] > 0) continue;
        scales[patch] = scales[from] * ratio;
        reached.push(patch);
      }
    }
  }
  return scales;
}
