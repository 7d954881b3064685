import type * as ast from '../../grammar/generated/ast.ts';
import { codeList } from '../../grammar/lowering/describe.ts';
import { lowerPart } from '../../grammar/lowering/parts.ts';
import type { Declaration } from '../../grammar/lowering/scope.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { attempt, ignore } from '../../solver/diagnostics/diagnostic.ts';
import { formatCount, formatList, formatNumber, formatPoint } from '../../solver/diagnostics/wording.ts';
import { DIRECTIONS, type Geometry } from '../../solver/geometry/geometry.ts';
import { neighbourOf, partDimension, partMeasure, partName, partNurbs } from '../../solver/geometry/parts.ts';
import type { Part } from '../../solver/model/model.ts';
import { breaksOf, type Basis } from '../../solver/splines/basis.ts';
import { controlPoint, countsOf, hasUnequalWeights } from '../../solver/splines/nurbs.ts';
import type { Analysis } from '../analysis.ts';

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

export function describePatch(
  { context, check: { geometry, mesh } }: Analysis,
  declaration: Declaration,
): string | undefined {
  const index = context.indices.get(declaration);
  if (!geometry || index === undefined) return undefined;
  const { nurbs, orientation } = geometry.patches[index];
  const traits = [
    hasUnequalWeights(nurbs) ? 'rational' : 'polynomial',
    ...(orientation < 0 ? ['left-handed'] : []),
  ];
  const measure = describeMeasure(geometry, [{ patch: index, ends: nurbs.bases.map(() => null) }]);
  const divisions = mesh?.divisions[index];
  const elements = divisions?.map(({ breaks }) => formatCount(breaks.length - 1)).join(' × ');
  return [
    `${countsOf(nurbs).join(' × ')} control points, ${formatList(traits, 'and')}. ${measure}`,
    nurbs.bases.map(describeBasis).join('\n'),
    ...(divisions
      ? [`Meshed with ${elements} elements of degree ${divisions.map(({ degree }) => degree).join(' × ')}.`]
      : []),
  ].join('\n\n');
}

export function describePart({ context, check: { geometry } }: Analysis, node: ast.Part): string | undefined {
  const part = geometry && attempt(ignore, () => lowerPart(context, node)[0]);
  if (!geometry || !part) return undefined;
  const nurbs = partNurbs(geometry, part);
  const [first, last] = [0, nurbs.weights.length - 1].map((index) => formatPoint(controlPoint(nurbs, index)));
  if (partDimension(part) === 0) return `The corner at ${first}.`;
  const neighbour = neighbourOf(geometry, part)?.side;
  const joined = neighbour ? ` It is joined to \`${partName(geometry, neighbour)}\`.` : '';
  return `From ${first} to ${last}. ${describeMeasure(geometry, [part])}${joined}`;
}

export function describeBoundary(
  { context, check: { geometry, boundaries } }: Analysis,
  declaration: Declaration,
): string | undefined {
  const isImported = declaration.statement.keyword === 'import';
  const parts = isImported
    ? context.importedParts.get(declaration.name)
    : boundaries?.[context.indices.get(declaration) ?? -1];
  if (!geometry || !parts?.length) return undefined;
  return `On ${listed(parts.map((part) => partName(geometry, part)))}. ${describeMeasure(geometry, parts) ?? ''}`;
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
