import { ignore, type Report } from '../../diagnostics/diagnostic.ts';
import { formatList } from '../../diagnostics/wording.ts';
import type { Model, Part, PartReference } from '../../model/model.ts';
import { curveNameOf, LOOP_NAMES } from '../../model/words.ts';
import { controlPoint, cornerIndices, countsOf } from '../../splines/nurbs.ts';
import { codes } from '../codes.ts';
import type { Geometry } from '../geometry.ts';
import { isOuterSide, partKey, sidesOf } from '../parts.ts';
import { distance } from '../vectors.ts';
import { laidRegions, type LaidRegion } from './regions.ts';

/** The sides that have a name, or else the corners that have it. Throws a ModelError if there are none. */
export function namedParts(
  region: LaidRegion,
  { name = '', source }: PartReference,
  owner: string,
  report: Report,
): Part[] {
  const { loops, corners, layers } = region;
  const known = [...new Set([...loops.flat(), ...corners].flatMap(({ names }) => names))];
  const layerCalled = (word: string): string | undefined =>
    layers.find((layer) =>
      [layer.name, layer.label].some((each) => each.toLowerCase() === word.toLowerCase()),
    )?.name;
  const isExact = LOOP_NAMES.includes(name) || layers.some((layer) => layer.name === name);
  const parts = partsCalled(region, isExact ? name : (layerCalled(name) ?? name));
  if (parts.length === 0) {
    const choices = known.map((each) => {
      const label = layers.find((layer) => layer.name === each)?.label ?? each;
      return `\`${owner}.${each}\`${label === each ? '' : ` (the layer ${JSON.stringify(label.slice(0, 60))})`}`;
    });
    const message = `No curve or corner of ${owner} is named \`${name}\`. It has ${formatList(choices, 'and')}.`;
    throw codes.fault('selection-empty', source, message);
  }
  const rival = LOOP_NAMES.includes(name) ? (layerCalled(name) ?? curveNameOf(name)) : name;
  const others = rival === name ? [] : partsCalled(region, rival);
  if (others.length > 0 && others.map(partKey).join() !== parts.map(partKey).join()) {
    const [meaning, kind] = [
      name === 'holes' ? 'every hole' : 'the whole outer loop',
      layers.length > 0 ? 'layer' : 'let',
    ];
    const message = `\`${owner}.${name}\` is ${meaning}, which is not what the ${kind} of that name holds. For that, write \`${owner}.${rival}\`; or rename the ${kind}.`;
    report(codes.warning('name-clash', source, message));
  }
  return parts;
}

/** The outer sides on each layer of a model's drawings. */
export function layerBoundaries(written: Model, geometry: Geometry): { name: string; parts: Part[] }[] {
  const named = [...laidRegions(written, ignore)].flatMap(([index, region]) => {
    const first = geometry.patches.findIndex((patch) => patch.region === index);
    return region.layers.flatMap(({ name }) =>
      sidesCalled(region, name, geometry.dimension).map((side) => ({
        name,
        side: { ...side, patch: first + side.patch },
      })),
    );
  });
  const byName = Map.groupBy(
    named.filter(({ side }) => isOuterSide(geometry, side)),
    ({ name }) => name,
  );
  return Array.from(byName, ([name, own]) => ({ name, parts: own.map(({ side }) => side) }));
}

function sidesCalled({ patches }: LaidRegion, name: string, dimension: number): Part[] {
  return patches.flatMap(({ along }, patch) =>
    sidesOf(patch, dimension).filter((_, side) => along[side]?.names.includes(name)),
  );
}

function partsCalled(region: LaidRegion, name: string): Part[] {
  const { patches, corners, tolerance } = region;
  const sides = sidesCalled(region, name, 2);
  if (sides.length > 0) return sides;
  const vertices = patches.flatMap(({ nurbs }, patch) =>
    cornerIndices(countsOf(nurbs)).map((index, corner) => {
      const ends: Part['ends'] = [corner % 2 === 0 ? 0 : 1, corner < 2 ? 0 : 1];
      return { patch, ends, point: controlPoint(nurbs, index) };
    }),
  );
  return corners
    .filter(({ names }) => names.includes(name))
    .flatMap(({ point }) => vertices.find((vertex) => distance(vertex.point, point) <= tolerance) ?? []);
}
