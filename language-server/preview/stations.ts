import type { Geometry } from '../../solver/geometry/geometry.ts';
import { outwardNormal, sideOf } from '../../solver/geometry/parts.ts';
import { clamp, distance, dotProduct, norm } from '../../solver/geometry/vectors.ts';
import type { Part } from '../../solver/model/model.ts';
import { evaluateNurbs } from '../../solver/splines/evaluate.ts';
import { combinations, range } from '../../solver/splines/tensor.ts';

/** A place on a part, where a glyph or a label stands. */
export interface Station {
  /** As written. */
  patch: number;
  position: number[];
  /** Outwards; on an edge or a corner, between the normals of its sides. Zero inside a patch. */
  normal: number[];
}

const CHORDS = 8;
const MOST_IN_A_ROW = 24;
/** Of the spacing. */
const NEAREST = 0.5;

/** Zero for a vector that has no direction. */
export function unit(vector: readonly number[]): number[] {
  const length = norm(vector);
  return vector.map((value) => (length > 0 ? value / length : 0));
}

function stationAt(geometry: Geometry, { patch, ends }: Part, parameters: number[]): Station {
  let normal = ends.map(() => 0);
  ends.forEach((end, direction) => {
    if (end === null) return;
    const outwards = outwardNormal(geometry, sideOf(patch, ends.length, direction, end), parameters);
    normal = normal.map((value, axis) => value + outwards[axis]);
  });
  const { nurbs, origin } = geometry.patches[patch];
  const { position } = evaluateNurbs(nurbs, parameters);
  return { patch: origin.patch, position, normal: unit(normal) };
}

function middleParameters({ ends }: Part): number[] {
  return ends.map((end) => end ?? 0.5);
}

export function middleOf(geometry: Geometry, part: Part): Station {
  return stationAt(geometry, part, middleParameters(part));
}

/** Parameters at equal distances along the line through the part's middle, however it is parametrised. */
function spread(geometry: Geometry, part: Part, direction: number, spacing: number): number[] {
  const { nurbs } = geometry.patches[part.patch];
  const line = range(CHORDS + 1).map(
    (step) => evaluateNurbs(nurbs, middleParameters(part).with(direction, step / CHORDS)).position,
  );
  const reached = [0];
  for (const step of range(CHORDS)) reached.push(reached[step] + distance(line[step], line[step + 1]));
  const length = reached[CHORDS];
  if (!(length > 0)) return [0.5];
  const count = clamp(Math.ceil(length / spacing), 1, MOST_IN_A_ROW);
  return range(count).map((index) => {
    const wanted = ((index + 0.5) * length) / count;
    const step = reached.findLastIndex((each) => each <= wanted);
    return (step + (wanted - reached[step]) / (reached[step + 1] - reached[step])) / CHORDS;
  });
}

/** No more than about `spacing` apart, and at least one. */
function stationsOnPart(geometry: Geometry, part: Part, spacing: number): Station[] {
  const rows = part.ends.map((end, k) => (end === null ? spread(geometry, part, k, spacing) : [end]));
  return combinations(rows).map((parameters) => stationAt(geometry, part, parameters));
}

/** The many small patches of a region would crowd their stations, so only those that keep their distance stay. */
export function stationsOn(geometry: Geometry, parts: readonly Part[], spacing: number): Station[] {
  const kept: Station[] = [];
  const isCrowded = ({ position, normal }: Station): boolean =>
    kept.some(
      (other) =>
        distance(other.position, position) < NEAREST * spacing && dotProduct(other.normal, normal) >= -0.1,
    );
  for (const part of parts) {
    const isOfRegion = geometry.patches[part.patch].region !== undefined;
    for (const station of stationsOnPart(geometry, part, spacing))
      if (!isOfRegion || !isCrowded(station)) kept.push(station);
  }
  return kept;
}
