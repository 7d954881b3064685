import type * as ast from '../../grammar/generated/ast.ts';
import { codeList } from '../../grammar/lowering/describe.ts';
import { lowerPart } from '../../grammar/lowering/parts.ts';
import type { Declaration } from '../../grammar/lowering/scope.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { wholePatch } from '../../solver/assembly/points.ts';
import { attempt, bySource, ignore } from '../../solver/diagnostics/diagnostic.ts';
import { counted, formatList, formatNumber, formatPoint } from '../../solver/diagnostics/wording.ts';
import { DIRECTIONS, type Division, type Geometry, type Mesh } from '../../solver/geometry/geometry.ts';
import { isPartlyCovered, tieOn } from '../../solver/geometry/joins/ties.ts';
import {
  isOuterSide,
  neighbourOf,
  partDimension,
  partMeasure,
  partName,
  partNurbs,
} from '../../solver/geometry/parts.ts';
import { splitAtJoinEnds } from '../../solver/geometry/pieces/join-ends.ts';
import type { Part } from '../../solver/model/model.ts';
import { generalOf } from '../../solver/model/values.ts';
import { breaksOf, type Basis } from '../../solver/splines/basis.ts';
import { controlPoint, countsOf, hasUnequalWeights } from '../../solver/splines/nurbs.ts';
import { product } from '../../solver/splines/tensor.ts';
import type { Analysis } from '../analysis.ts';
import { divisionsByPatch, selectedPieces, tiedPartners } from '../pieces.ts';
import { meshText } from '../preview/mesh-text.ts';

// What hovers say of the geometry. While that has a fault, they say nothing.

const MEASURES = ['', 'length', 'area', 'volume'];
const MOST_LISTED = 8;

function listed(names: readonly string[]): string {
  const rest = names.length - MOST_LISTED;
  return rest > 0
    ? `${codeList(names.slice(0, MOST_LISTED), 'and').replace(' and ', ', ')} and ${rest} more`
    : codeList(names, 'and');
}

function describeMeasure(geometry: Geometry, parts: readonly Part[]): string | undefined {
  const dimension = partDimension(parts[0]);
  if (dimension === 0 || parts.some((part) => partDimension(part) !== dimension)) return undefined;
  const measure = parts.reduce((total, part) => total + partMeasure(geometry, part), 0);
  return `Its ${MEASURES[dimension]} is ${formatNumber(measure)}.`;
}

function describeBasis(basis: Basis, direction: number): string {
  const inner = breaksOf(basis).slice(1, -1);
  const continuity = inner.reduce((lowest, each) => Math.min(lowest, each.continuity), Infinity);
  const spans = inner.length === 0 ? 'one span' : `${inner.length + 1} spans, C${continuity}`;
  return `- ${DIRECTIONS[direction]}: degree ${basis.degree}, ${spans}`;
}

function elementCounts(divisions: readonly Division[]): number[] {
  return divisions.map(({ breaks }) => breaks.length - 1);
}

function describeRegion(geometry: Geometry, mesh: Mesh | undefined, name: string): string {
  const parts = geometry.patches.flatMap((each, patch) =>
    each.name === name ? [wholePatch(patch, geometry.dimension)] : [],
  );
  const divisions = mesh ? divisionsByPatch(mesh) : [];
  const pieces = parts.flatMap(({ patch }) => divisions.at(patch) ?? []);
  const elements = pieces.reduce((total, piece) => total + product(elementCounts(piece)), 0);
  const meshed = elements > 0 ? `, and meshed with ${counted(elements, 'element')}` : '';
  return `A region. ${describeMeasure(geometry, parts)} It is cut into ${counted(parts.length, 'patch', 'patches')}${meshed}.`;
}

/** Only the laid-out model knows what a name of a region takes. */
function describeRegionPart(
  { context, check: { model, geometry } }: Analysis,
  node: ast.Part,
): string | undefined {
  const source = context.sourceOf(node);
  const references = [
    ...(model?.boundaries ?? []).flatMap(({ selection }) =>
      selection.by === 'parts' ? selection.parts : [],
    ),
    ...(model?.slits ?? []).flatMap(({ sides }) => sides),
  ];
  const parts = references.filter((each) => bySource(each.source, source) === 0);
  if (!geometry || parts.length === 0) return undefined;
  const corners = parts.filter((part) => partDimension(part) === 0);
  const places = corners.map((part) => formatPoint(controlPoint(partNurbs(geometry, part), 0)));
  if (corners.length > 0) return `The corner at ${listed(places)}.`;
  const isShared =
    parts.some((part) => tieOn(geometry, part)) && parts.some((part) => isOuterSide(geometry, part));
  return `${describeMeasure(geometry, parts) ?? ''}${isShared ? ' Another body is joined to a part of it.' : ''}`;
}

export function describePatch(
  { loaded, check: { geometry, mesh } }: Analysis,
  declaration: Declaration,
): string | undefined {
  const index = geometry?.patches.findIndex(({ name }) => name === declaration.name) ?? -1;
  if (!geometry || index < 0) return undefined;
  if (geometry.patches[index].region !== undefined) return describeRegion(geometry, mesh, declaration.name);
  const { nurbs, orientation } = geometry.patches[index];
  const traits = [
    hasUnequalWeights(nurbs) ? 'rational' : 'polynomial',
    ...(orientation < 0 ? ['left-handed'] : []),
  ];
  const measure = describeMeasure(geometry, [{ patch: index, ends: nurbs.bases.map(() => null) }]);
  const pieces = mesh && divisionsByPatch(mesh)[index];
  const meshed =
    pieces &&
    meshText(
      pieces.map(elementCounts),
      pieces[0].map(({ degree }) => degree),
    );
  const later = generalOf(loaded.model.meshes)?.settings.accuracy ? ' `accuracy` refines it from there.' : '';
  return [
    `${countsOf(nurbs).join(' × ')} control points, ${formatList(traits, 'and')}. ${measure}`,
    nurbs.bases.map(describeBasis).join('\n'),
    ...(meshed ? [`Meshed with ${meshed}.${later}`] : []),
  ].join('\n\n');
}

/** A part of the text's patches as one of the geometry's, among which each region has many. */
function builtPart({ loaded }: Analysis, { patches }: Geometry, part: Part): Part {
  return { ...part, patch: patches.findIndex(({ name }) => name === loaded.model.patches[part.patch].name) };
}

/** Of a region, the user knows only the name. */
function knownName(geometry: Geometry, part: Part): string {
  const { name, region } = geometry.patches[part.patch];
  return region === undefined ? partName(geometry, part) : name;
}

function describeJoin(geometry: Geometry, side: Part): string {
  const neighbour = neighbourOf(geometry, side)?.side;
  if (neighbour) return ` It is joined to \`${partName(geometry, neighbour)}\`.`;
  const partners = tiedPartners(geometry, side).map((each) => knownName(geometry, each));
  if (partners.length === 0) return '';
  const joined = `joined to ${listed(partners)}, as unlike sides with a mesh each.`;
  return isPartlyCovered(geometry, side)
    ? ` A part of it is ${joined} A boundary takes only the free rest.`
    : ` It is ${joined}`;
}

export function describePart(analysis: Analysis, node: ast.Part): string | undefined {
  const {
    context,
    check: { geometry },
  } = analysis;
  const written = geometry && attempt(ignore, () => lowerPart(context, node)[0]);
  if (!geometry || !written) return undefined;
  if (context.regions.has(written.patch)) return describeRegionPart(analysis, node);
  const part = builtPart(analysis, geometry, written);
  const nurbs = partNurbs(geometry, part);
  const [first, last] = [0, nurbs.weights.length - 1].map((index) => formatPoint(controlPoint(nurbs, index)));
  if (partDimension(part) === 0) return `The corner at ${first}.`;
  return `From ${first} to ${last}. ${describeMeasure(geometry, [part])}${describeJoin(geometry, part)}`;
}

export function describeBoundary(analysis: Analysis, declaration: Declaration): string | undefined {
  const {
    context,
    check: { model, geometry, boundaries },
  } = analysis;
  if (!model || !geometry) return undefined;
  const index = context.indices.get(declaration) ?? -1;
  const isImported = declaration.statement.keyword === 'import';
  const parts = isImported
    ? context.importedParts.get(declaration.name)?.map((part) => builtPart(analysis, geometry, part))
    : boundaries?.[index];
  if (!parts?.length) return undefined;
  const names = listed([...new Set(parts.map((part) => knownName(geometry, part)))]);
  if (isImported) return `On ${names}. ${describeMeasure(geometry, parts) ?? ''}`;
  const measure = describeMeasure(splitAtJoinEnds(geometry), selectedPieces(model, geometry, index, parts));
  const rest = parts.some((part) => isPartlyCovered(geometry, part)) ? ', where no other body covers it' : '';
  return `On ${names}${rest}. ${measure ?? ''}`;
}

export function describeImport(
  { context: { scope } }: Analysis,
  statement: ParsedStatement,
): string | undefined {
  const [patches, boundaries] = [scope.patches, scope.importedBoundaries].map((space) =>
    [...space.values()].filter((each) => each.statement === statement).map(({ name }) => name),
  );
  if (patches.length === 0) return undefined;
  return `Patches: ${listed(patches)}. Boundaries: ${boundaries.length > 0 ? listed(boundaries) : 'none'}.`;
}
