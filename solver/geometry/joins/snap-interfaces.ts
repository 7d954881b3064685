import { isSameBasis, mirrorBasis } from '../../splines/knots.ts';
import { countsOf, hasUnequalWeights, restrictNurbs, turnNurbs, type Nurbs } from '../../splines/nurbs.ts';
import { range } from '../../splines/tensor.ts';
import type { Collapse, Interface, Patch } from '../geometry.ts';
import { meetingPairs, numberNodes } from '../mesh/numbering.ts';
import { gapBetween, WEIGHT_TOLERANCE } from '../tolerance.ts';
import { onCommonBases, turnOf } from './interfaces.ts';
import { chainsOf, withAgreedKnots, withCommonBases } from './linked-directions.ts';

/** Sides that differ by less than this share of the tolerance differ by rounding alone. */
const ROUNDING = 1e-6;

/**
 * Closes the gaps that the tolerance let pass: knots, control points and weights that are meant to be
 * shared become equal. Even a gap of 1e-7 would show in the patch test.
 */
export function snapInterfaces(
  patches: readonly Patch[],
  interfaces: readonly Interface[],
  collapses: readonly Collapse[],
): Nurbs[] {
  const written = patches.map(({ nurbs }) => nurbs);
  const chains = chainsOf(written, interfaces);
  let snapped = withAgreedKnots(written, chains).map((nurbs): Nurbs => {
    return { bases: nurbs.bases, points: nurbs.points.slice(), weights: nurbs.weights.slice() };
  });
  let alike = interfaces.filter((joint) => hasEqualBases(snapped, joint));
  const share = (): void => {
    sharePoints(snapped, alike, collapses);
    shareWeights(snapped, alike);
  };
  share();
  // Sides on different bases have no control points to share until they are refined.
  const hasGap = (joint: Interface): boolean => {
    const gap = gapBetween(...onCommonBases(...sidesAt(snapped, joint)));
    return gap > ROUNDING * patches[joint.first.patch].tolerance;
  };
  if (interfaces.some((joint) => !hasEqualBases(snapped, joint) && hasGap(joint))) {
    snapped = withCommonBases(snapped, chains);
    alike = interfaces.filter((joint) => hasEqualBases(snapped, joint));
    share();
  }
  return snapped;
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

interface ControlPoint {
  patch: number;
  index: number;
}

/** Among control points that are one point, visits each but the earliest, which leads them. */
function forEachFollower(
  patches: readonly Nurbs[],
  interfaces: readonly Interface[],
  collapses: readonly Collapse[],
  visit: (follower: ControlPoint, leader: ControlPoint) => void,
): void {
  const { nodes } = numberNodes({ collapses }, patches.map(countsOf), interfaces);
  // Nodes are numbered in order of appearance.
  const leaders: ControlPoint[] = [];
  nodes.forEach((ofPatch, patch) => {
    ofPatch.forEach((node, index) => {
      if (node === leaders.length) leaders.push({ patch, index });
      else visit({ patch, index }, leaders[node]);
    });
  });
}

function sharePoints(
  patches: readonly Nurbs[],
  interfaces: readonly Interface[],
  collapses: readonly Collapse[],
): void {
  const width = patches[0].bases.length;
  forEachFollower(patches, interfaces, collapses, (follower, leader) => {
    for (let axis = 0; axis < width; axis++) {
      patches[follower.patch].points[follower.index * width + axis] =
        patches[leader.patch].points[leader.index * width + axis];
    }
  });
}

/** Each patch keeps its own scale of weights. */
function shareWeights(patches: readonly Nurbs[], interfaces: readonly Interface[]): void {
  if (!patches.some(hasUnequalWeights)) return;
  const scales = weightScales(patches, interfaces);
  forEachFollower(patches, interfaces, [], (follower, leader) => {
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
    const [first, second] = [patches[joint.first.patch], patches[joint.second.patch]];
    const [[inFirst, inSecond]] = meetingPairs(joint, countsOf(first), countsOf(second));
    const ratio = second.weights[inSecond] / first.weights[inFirst];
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
