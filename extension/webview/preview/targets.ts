// What the pointer or the text's cursor can be on.
import { meshText } from '../../../language-server/preview/mesh-text.ts';
import type { Focus, Link, Scene } from '../../../language-server/preview/scene.ts';
import type { Diagnostic, Fix, Source } from '../../../solver/diagnostics/diagnostic.ts';
import { counted, formatList, formatNumber, formatPoint } from '../../../solver/diagnostics/wording.ts';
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
  /** What a click writes. */
  fix?: Fix;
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
export function focusAt(
  links: readonly Link[],
  { line, column }: Source,
): Focus & Required<Omit<Focus, 'curve'>> {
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
    curve: innermost.find(({ curve }) => curve !== undefined)?.curve,
  };
}

/** Those that are no region's. */
export function writtenPatches({ patches }: Scene): number[] {
  return range(patches.length).filter((patch) => patches[patch].region === undefined);
}

export function regionTarget({ regions, dimension }: Scene, region: number): Target {
  const { name, source, firstPatch, patchCount, holes, area } = regions[region];
  const parts = range(patchCount).map((k) => ({
    patch: firstPatch + k,
    ends: range(dimension).map(() => null),
  }));
  const size = `${dimension === 2 ? 'area' : 'section of area'} ${formatNumber(area)}`;
  return {
    parts,
    source,
    lines: [`region ${name}`, holes > 0 ? `${size}, ${counted(holes, 'hole')}` : size],
  };
}

function boundariesOn({ boundaries }: Scene, side: Part): string[] {
  return boundaries
    .filter(({ parts }) => parts.some((each) => containsPart(each, side)))
    .map(({ name }) => name);
}

/** Of a region, the user knows only the name. */
function knownName(scene: Scene, side: Part): string {
  const { name, region } = scene.patches[side.patch];
  return region === undefined ? writtenName(scene, side) : name;
}

/** What a side is joined to, and the boundaries that take it. */
function describeSide(scene: Scene, side: Part): string[] {
  const { kind, partner, tie } = scene.sides[sideIndex(scene, side)];
  const lines: string[] = [];
  if (partner) lines.push(`joined to ${knownName(scene, partner)}`);
  if (tie) {
    const partners = formatList(
      tie.partners.map((each) => knownName(scene, each)),
      'and',
    );
    lines.push(
      `${kind === 'tied' ? '' : 'partly '}joined to ${partners}`,
      'as unlike sides, with a mesh each',
    );
  }
  if (kind === 'slit') lines.push('one face of a slit');
  if (kind === 'collapsed') lines.push('collapsed');
  const names = formatList(boundariesOn(scene, side), 'and');
  const subject = tie && kind !== 'tied' ? 'the free rest is ' : '';
  if (names || kind === 'outer') lines.push(`${subject}in ${names || 'no boundary'}`);
  return lines;
}

/** `side` is the one of its parts that is pointed at, since a boundary may take only a stretch. */
export function curveTarget(scene: Scene, curve: number, side = scene.curves[curve].parts[0]): Target {
  const { region, label, parts, length } = scene.curves[curve];
  const { source } = scene.sides[sideIndex(scene, side)];
  const lines = [`${scene.regions[region].name}: ${label}`];
  if (length !== undefined) lines.push(`length ${formatNumber(length)}`);
  lines.push(...describeSide(scene, side));
  return { parts, curve, source, lines };
}

/** A patch, or the region that it belongs to. */
export function patchTarget(scene: Scene, patch: number): Target {
  const { name, source, bases, orientation, region } = scene.patches[patch];
  if (region !== undefined) return regionTarget(scene, region);
  const mesh = scene.surface.mesh?.[patch];
  const lines = [
    `patch ${name}${orientation < 0 ? ', left-handed' : ''}`,
    `${bases.map(basisSize).join(' × ')} control points of degree ${bases.map(({ degree }) => degree).join(' × ')}`,
  ];
  if (mesh) {
    const counts = mesh.map((piece) => piece.map(({ elements }) => elements));
    lines.push(
      meshText(
        counts,
        mesh[0].map(({ basis }) => basis.degree),
      ),
    );
  }
  return { parts: [{ patch, ends: bases.map(() => null) }], source, lines };
}

/** A whole patch or one of its sides. */
export function partTarget(scene: Scene, part: Part): Target {
  if (!isSide(part)) return patchTarget(scene, part.patch);
  const { source, curve } = scene.sides[sideIndex(scene, part)];
  if (curve !== undefined) return curveTarget(scene, curve, part);
  if (scene.patches[part.patch].region !== undefined) return patchTarget(scene, part.patch);
  return { parts: [part], source, lines: [writtenName(scene, part), ...describeSide(scene, part)] };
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

/** The written points that stand where the given one does, that one first. A length goes only with lengths. */
export function coincidentPoints({ written }: Scene, first: number, size: number): number[] {
  const isThere = (index: number): boolean =>
    index !== first &&
    written[index].values.length === written[first].values.length &&
    distance(written[index].position, written[first].position) <= COINCIDENT * size;
  return [first, ...range(written.length).filter(isThere)];
}

export function writtenTarget(scene: Scene, point: number): Target {
  const { patch, index, label = '', values, position, source } = scene.written[point];
  const lines =
    patch === undefined || index === undefined
      ? [values.length === 1 ? formatNumber(values[0]) : formatPoint(position), label]
      : describeNetPoint(scene, patch, index);
  return { points: [point], source, lines };
}

/** A control point that has no text of its own. `index` counts through all patches. */
export function netTarget(scene: Scene, index: number): Target {
  const patch = scene.patches.findLastIndex(
    ({ firstPoint, region }) => region === undefined && firstPoint <= index,
  );
  const { source, firstPoint } = scene.patches[patch];
  return { source, lines: describeNetPoint(scene, patch, index - firstPoint) };
}

/** The patch that all of a focus lies in, if there is one. Of a region, that is the one which bears its name. */
export function focusedPatch(
  { written, patches, regions }: Scene,
  { parts = [], points = [] }: Focus,
): number | undefined {
  const found = new Set(
    [...parts, ...points.map((index) => written[index])].map(({ patch }) => {
      const region = patch === undefined ? undefined : patches[patch].region;
      return region === undefined ? patch : regions[region].namedPatch;
    }),
  );
  return found.size === 1 ? [...found][0] : undefined;
}
