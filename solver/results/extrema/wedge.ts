import type { Geometry, Location } from '../../geometry/geometry.ts';
import { sideOf } from '../../geometry/parts.ts';
import { clamp, difference, dotProduct, moved, norm } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { combinations, range } from '../../splines/tensor.ts';

/** A piece of the body round a point, or in 3D round an edge, between two parametric lines of one patch. */
export interface Sector {
  patch: number;
  angle: number;
  /** The sides of the patch that bound it, with their directions away from the point, and across. */
  faces: Face[];
}

export interface Face {
  side: Part;
  tangent: number[];
  normal: number[];
}

/** Chords this long in the parameters give one-sided directions, at a kink and at a repeated control point too. */
const CHORD = 1e-4;
const ON_SIDE = 1e-5;

/** The sectors that one patch has at a location. In 3D they are cut across `edge`, a unit vector. */
export function sectorsAt({ patches }: Geometry, { patch, parameters }: Location, edge?: number[]): Sector[] {
  const { nurbs } = patches[patch];
  const at = parameters.map((each) =>
    Math.abs(each - Math.round(each)) < ON_SIDE ? Math.round(each) : each,
  );
  const { position, tangents } = evaluateNurbs(nurbs, at);
  const alignments = tangents.map((tangent) => Math.abs(dotProduct(unit(tangent), edge ?? tangent)) || 0);
  const across = range(at.length).filter((k) => !edge || k !== alignments.indexOf(Math.max(...alignments)));
  const ray = (k: number, sense: number): number[] => {
    const end = evaluateNurbs(nurbs, at.with(k, clamp(at[k] + sense * CHORD, 0, 1))).position;
    const chord = difference(end, position);
    return unit(edge ? perpendicularPart(chord, edge) : chord);
  };
  const senses = across.map((k) => [1, -1].filter((sense) => at[k] !== (sense + 1) / 2));
  return combinations(senses).map((quadrant) => {
    const rays = across.map((k, index) => ray(k, quadrant[index]));
    const faces = across.flatMap((k, index): Face[] => {
      if (at[k] !== 0 && at[k] !== 1) return [];
      const tangent = rays[1 - index];
      const normal = unit(perpendicularPart(rays[index], tangent));
      return [{ side: sideOf(patch, at.length, k, at[k] === 0 ? 0 : 1), tangent, normal }];
    });
    return { patch, angle: Math.acos(clamp(dotProduct(rays[0], rays[1]), -1, 1)), faces };
  });
}

export function unit(vector: readonly number[]): number[] {
  const length = norm(vector);
  return vector.map((each) => each / length);
}

function perpendicularPart(vector: number[], direction: number[]): number[] {
  return moved(vector, -dotProduct(vector, direction), direction);
}

/** `sliding` holds the normal motion alone, and `guided` the tangential motion alone. */
export type Hold = 'clamped' | 'free' | 'guided' | 'sliding';

/** Angles this close count as equal: the stress beyond them grows too slowly to see. */
export const ANGLE_TOLERANCE = 0.02;

/**
 * Whether an elastic wedge has a mode with unbounded stress, after Williams. A sliding or a guided face is a plane of
 * symmetry, so such a wedge is half of one that is twice as wide. `nu` is that of plane strain.
 */
export function isSingularWedge(angle: number, holds: readonly Hold[], nu: number): boolean {
  const exceeds = (limit: number): boolean => angle > limit + ANGLE_TOLERANCE;
  const differsFrom = (regular: number): boolean => Math.abs(angle - regular) > ANGLE_TOLERANCE;
  switch (holds.toSorted().join(' ')) {
    case 'free free':
    case 'clamped clamped':
      return exceeds(Math.PI);
    case 'clamped free':
      return exceeds(Math.asin(Math.sqrt(Math.min(1, 1 - nu))));
    case 'free guided':
      // tan(2 angle) = 2 angle.
      return exceeds(2.2467);
    case 'sliding sliding':
    case 'guided guided':
      return exceeds(Math.PI / 2) && differsFrom(Math.PI);
    case 'guided sliding':
      return exceeds(Math.PI / 4) && differsFrom(Math.PI / 2);
    default:
      return exceeds(Math.PI / 2);
  }
}
