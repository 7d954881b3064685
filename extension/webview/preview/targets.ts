// What the pointer or the text's cursor can be on.
import type { Focus, Link, Scene } from '../../../language-server/preview/scene.ts';
import type { Diagnostic, Source } from '../../../solver/diagnostics/diagnostic.ts';
import { formatCount, formatList, formatNumber, formatPoint } from '../../../solver/diagnostics/wording.ts';
import { DIRECTIONS } from '../../../solver/geometry/geometry.ts';
import { containsPart, isSide, writtenName } from '../../../solver/geometry/parts.ts';
import { distance } from '../../../solver/geometry/vectors.ts';
import type { Part } from '../../../solver/model/model.ts';
import { basisSize } from '../../../solver/splines/basis.ts';
import { range, stridesOf } from '../../../solver/splines/tensor.ts';
import { netPoint, sideIndex } from './sheets.ts';

export interface Target extends Focus {
  /** Where a click goes. */
  source: Source;
  /** What the tag beside the pointer says. */
  lines: string[];
}

/** Points this close, as a share of the model's size, are one. */
const COINCIDENT = 2e-6;
const TAG_COLUMNS = 44;

function isNoLater(line: number, column: number, otherLine: number, otherColumn: number): boolean {
  return line < otherLine || (line === otherLine && column <= otherColumn);
}

export function encloses(outer: Source, inner: Source): boolean {
  return (
    isNoLater(outer.line, outer.column, inner.line, inner.column) &&
    isNoLater(inner.endLine, inner.endColumn, outer.endLine, outer.endColumn)
  );
}

/** What the innermost link around the selection's start is about. A `let` may be about several points. */
export function focusAt(links: readonly Link[], { line, column }: Source): Required<Focus> {
  const around = links.filter(({ source }) =>
    encloses(source, { line, column, endLine: line, endColumn: column }),
  );
  const innermost = around.filter((link) =>
    around.every(({ source }) => encloses(source, link.source) || !encloses(link.source, source)),
  );
  return {
    parts: innermost.flatMap(({ parts = [] }) => parts),
    points: innermost.flatMap(({ points = [] }) => points),
    probes: innermost.flatMap(({ probes = [] }) => probes),
  };
}

export function patchTarget(scene: Scene, patch: number): Target {
  const { name, source, bases, orientation } = scene.patches[patch];
  const mesh = scene.surface.mesh?.[patch];
  const lines = [
    `patch ${name}${orientation < 0 ? ', left-handed' : ''}`,
    `${bases.map(basisSize).join(' × ')} control points of degree ${bases.map(({ degree }) => degree).join(' × ')}`,
  ];
  if (mesh) {
    const elements = mesh.map((each) => formatCount(each.elements)).join(' × ');
    lines.push(`${elements} elements of degree ${mesh.map(({ basis }) => basis.degree).join(' × ')}`);
  }
  return { parts: [{ patch, ends: bases.map(() => null) }], source, lines };
}

/** A whole patch or one of its sides. */
export function partTarget(scene: Scene, part: Part): Target {
  if (!isSide(part)) return patchTarget(scene, part.patch);
  const { kind, partner, source } = scene.sides[sideIndex(scene, part)];
  const names = scene.boundaries
    .filter(({ parts }) => parts.some((each) => containsPart(each, part)))
    .map(({ name }) => name);
  const lines = [writtenName(scene, part)];
  if (partner) lines.push(`joined to ${writtenName(scene, partner)}`);
  else if (kind !== 'outer') lines.push(kind === 'slit' ? 'one face of a slit' : 'collapsed');
  if (names.length > 0) lines.push(`in ${formatList(names, 'and')}`);
  else if (kind === 'outer') lines.push('in no boundary');
  return { parts: [part], source, lines };
}

export function boundaryTarget({ boundaries }: Scene, index: number): Target {
  const { name, parts, source } = boundaries[index];
  return { parts, source, lines: [`boundary ${name}`] };
}

export function probeTarget({ probes }: Scene, index: number): Target {
  const { outputs, position, source } = probes[index];
  return { probes: [index], source, lines: [`output ${outputs.join(', ')}`, `at ${formatPoint(position)}`] };
}

export function faultTarget(fault: Diagnostic): Target {
  const lines = fault.message.match(new RegExp(`\\S.{0,${TAG_COLUMNS}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return { source: fault, lines };
}

/** A control point's place along each direction of its patch. */
export function gridIndices({ patches }: Scene, patch: number, index: number): number[] {
  const counts = patches[patch].bases.map(basisSize);
  return stridesOf(counts).map((stride, direction) => Math.floor(index / stride) % counts[direction]);
}

function describeNetPoint(scene: Scene, patch: number, index: number): string[] {
  const { name, firstPoint, isRational } = scene.patches[patch];
  const place = gridIndices(scene, patch, index).map(
    (at, direction) => `${at + 1} along ${DIRECTIONS[direction]}`,
  );
  const weight = isRational ? `, weight ${formatNumber(scene.net.weights[firstPoint + index])}` : '';
  return [formatPoint(netPoint(scene, firstPoint + index)) + weight, `${name}: point ${place.join(', ')}`];
}

/** The written points that stand where the given one does, that one first. */
export function coincidentPoints({ written }: Scene, first: number, size: number): number[] {
  const isThere = (index: number): boolean =>
    index !== first && distance(written[index].position, written[first].position) <= COINCIDENT * size;
  return [first, ...range(written.length).filter(isThere)];
}

export function writtenTarget(scene: Scene, point: number): Target {
  const { patch, index, position, source } = scene.written[point];
  const lines =
    index === undefined
      ? [formatPoint(position), `${scene.patches[patch].name}: centre`]
      : describeNetPoint(scene, patch, index);
  return { points: [point], source, lines };
}

/** A control point that has no text of its own. `index` counts through all patches. */
export function netTarget(scene: Scene, index: number): Target {
  const patch = scene.patches.findLastIndex(({ firstPoint }) => firstPoint <= index);
  const { source, firstPoint } = scene.patches[patch];
  return { source, lines: describeNetPoint(scene, patch, index - firstPoint) };
}

/** The patch that all of a focus lies in, if there is one. */
export function focusedPatch({ written }: Scene, { parts = [], points = [] }: Focus): number | undefined {
  const patches = new Set([...parts, ...points.map((index) => written[index])].map(({ patch }) => patch));
  return patches.size === 1 ? [...patches][0] : undefined;
}
