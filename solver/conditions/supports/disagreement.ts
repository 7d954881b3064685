import { formatPoint } from '../../diagnostics/wording.ts';
import { partName } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';

/** In a flow, as at the lid of a cavity, this is usually meant. */
export function reportDisagreement(setup: Setup, support: Support, rival: Support, point: number[]): void {
  const [own, other] = [support, rival].map((each) => describeSupport(setup, each));
  const outcome = ['stokes', 'stream'].includes(setup.block.kind)
    ? 'and each keeps its normal component'
    : 'and gives way';
  const message =
    `${own} disagrees with ${other} at ${formatPoint(point)}, ${outcome} there. ` +
    'The stress at that point grows without bound as the mesh is refined.';
  const isFlow = setup.materials[support.part.patch]?.behaviour === 'fluid';
  setup.report(
    (isFlow ? codes.info : codes.warning)('discontinuous-support', support.source, message, { point }),
  );
}

export function describeSupport({ model }: Setup, { setting, boundary }: Support): string {
  return `\`${setting}\` of ${model.boundaries[boundary].name}`;
}

/** The error for two supports that prescribe different values on one part. It stands at the later one. */
export function conflictOn(setup: Setup, part: Part, ...rivals: [Support, Support]): Error {
  const [first, last] = rivals.toSorted(
    (a, b) => a.source.line - b.source.line || a.source.column - b.source.column,
  );
  const message =
    `${describeSupport(setup, first)} and ${describeSupport(setup, last)} prescribe two different values for one component on ` +
    `${partName(setup.mesh.geometry, part)}. Keep one of them.`;
  return codes.fault('conflicting-values', last.source, message);
}
