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

/** One side, edge or corner; or all the sides of an imported boundary. */
export function lowerPart(context: Context, node: ast.Part): PartReference[] {
  const source = context.sourceOf(node);
  const name = node.owner.text;
  if (node.ends.length > 0) {
    return [{ patch: lowerPatchName(context, node.owner), ends: lowerEnds(context, node.ends), source }];
  }
  const imported = context.importedParts.get(name);
  if (imported) return imported.map((part) => ({ ...part, source }));
  if (context.scope.patches.has(name) || context.scope.boundaries.has(name)) {
    const what = context.scope.patches.has(name)
      ? `Name a side of this patch, such as \`${name}.u0\``
      : 'Name sides here, such as `PATCH.u0`, and not another boundary';
    throw context.lacksImport ? new AlreadyReported() : codes.fault('unknown-side', source, `${what}.`);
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
