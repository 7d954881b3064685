import { DIRECTIONS } from '../../solver/geometry/geometry.ts';
import type { Part, PartReference } from '../../solver/model/model.ts';
import type * as ast from '../generated/ast.ts';
import { closest, suggest } from '../syntax/suggest.ts';
import { quote } from '../syntax/tokens.ts';
import { AlreadyReported, codes } from './codes.ts';
import type { Context } from './context.ts';
import { codeList } from './describe.ts';
import { unknownPlace } from './unknown-names.ts';

/** `u0`, `u1`, `v0`, ... */
export function sideNames(dimension: number): string[] {
  return DIRECTIONS.slice(0, dimension).flatMap((direction) => [`${direction}0`, `${direction}1`]);
}

export function lowerPatchName(context: Context, label: ast.Label): number {
  const declaration = context.scope.patches.get(label.text);
  if (!declaration) {
    throw unknownPlace(context, 'patch', label.text, context.sourceOf(label), [
      ...context.scope.patches.keys(),
    ]);
  }
  const index = context.indices.get(declaration);
  if (index === undefined) throw new AlreadyReported();
  return index;
}

/** One side, edge or corner; what a region has under one name; or all the sides of a patch or an imported boundary. */
export function lowerPart(context: Context, node: ast.Part): PartReference[] {
  const source = context.sourceOf(node);
  const name = node.owner.text;
  const imported = node.ends.length === 0 && context.importedParts.get(name);
  if (imported) return imported.map((part) => ({ ...part, source }));
  if (node.ends.length > 0 || context.scope.patches.has(name)) {
    const patch = lowerPatchName(context, node.owner);
    if (context.regions.has(patch)) return [{ patch, source, ...lowerRegionPart(context, node) }];
    return [{ patch, ends: lowerEnds(context, node.ends), source }];
  }
  if (context.scope.boundaries.has(name)) {
    const message = 'Name sides here, such as `PATCH.u0`, and not another boundary.';
    throw context.lacksImport ? new AlreadyReported() : codes.fault('unknown-side', source, message);
  }
  const known = [...context.importedParts.keys(), ...context.scope.patches.keys()];
  throw unknownPlace(
    context,
    context.importedParts.size > 0 ? 'patch or imported boundary' : 'patch',
    name,
    source,
    known,
  );
}

/** `P.pin`, `P.w1` or `P.pin.w1`. Only the layout knows whether the region has that name. */
function lowerRegionPart(
  context: Context,
  { owner, ends: labels }: ast.Part,
): Pick<PartReference, 'ends' | 'name'> {
  const isCap = ({ text }: ast.Label): boolean => context.dimension === 3 && (text === 'w0' || text === 'w1');
  const [first, second] = labels.filter((label) => !isCap(label));
  const isSideName = first && sideNames(3).includes(first.text) && !context.scope.values.has(first.text);
  if (second || isSideName) {
    const message =
      `A region has no u or v. Write \`${owner.text}.outline\`, \`${owner.text}.holes\` or \`${owner.text}.NAME\` for a ` +
      'part of its outline that a `let` holds, or select with `where`.';
    throw codes.fault('unknown-side', context.sourceOf(second ?? first), message);
  }
  return { name: first?.text, ends: lowerEnds(context, labels.filter(isCap)) };
}

function lowerEnds(context: Context, labels: ast.Label[]): Part['ends'] {
  const dimension = context.dimension ?? 3;
  const sides = sideNames(dimension);
  const ends: Part['ends'] = Array.from({ length: dimension }, () => null);
  for (const label of labels) {
    const source = context.sourceOf(label);
    const side = sides.indexOf(label.text);
    if (side < 0) {
      const meant = closest(label.text, sides);
      const { fixes } = suggest(meant, source);
      const message = `A ${dimension}D patch has the sides ${codeList(sides, 'and')}, and no ${quote(label.text)}.`;
      throw codes.fault('unknown-side', source, message, { fixes });
    }
    const direction = Math.floor(side / 2);
    if (ends[direction] !== null) {
      const message = `${DIRECTIONS[direction]} is fixed already. Two sides meet only across different directions, as in \`u1.v0\`.`;
      throw codes.fault('unknown-side', source, message);
    }
    ends[direction] = side % 2 === 0 ? 0 : 1;
  }
  return ends;
}
