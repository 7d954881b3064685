import { cached } from '../../cache.ts';
import { conditionsOf, type Conditions, type Support } from '../../conditions/conditions.ts';
import { onBothSides } from '../../conditions/interfaces.ts';
import { asClamp } from '../../conditions/supports/rigid-boundary.ts';
import { evaluate } from '../../expression/compile.ts';
import { COORDINATES, NORMALS, type Variables } from '../../expression/expression.ts';
import type { Location } from '../../geometry/geometry.ts';
import { isPartlyCovered, tieOn } from '../../geometry/joins/ties.ts';
import { isSamePart, isSide, partKey } from '../../geometry/parts.ts';
import { createLocator } from '../../geometry/search/locate.ts';
import { difference, dotProduct, moved, norm } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { between } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { liesOn } from '../point-values.ts';
import { twinsOf } from '../probe.ts';
import { ANGLE_TOLERANCE, isSingularWedge, sectorsAt, unit } from './wedge.ts';
import type { Face, Hold, Sector } from './wedge.ts';

/** Why the true stress has no bound at a point, and what to do about it. */
export interface Singularity {
  cause: string;
  remedy: string;
  /** The displacement has none either. */
  affectsMotion?: boolean;
  /** The energy around it is infinite, so no mesh makes its error there small. */
  hasInfiniteEnergy?: boolean;
}

const SINGULARITIES = {
  pointLoad: {
    cause: 'a load without area',
    remedy: 'Spread the load over a side',
    affectsMotion: true,
    hasInfiniteEnergy: true,
  },
  pointSupport: {
    cause: 'a support without area',
    remedy: 'Spread the support over a side',
    hasInfiniteEnergy: true,
  },
  reentrant: { cause: 'a re-entrant corner', remedy: 'Round the corner' },
  supports: { cause: 'a corner of a support', remedy: 'Model what holds the body' },
  jump: {
    cause: 'a jump in the prescribed motion',
    remedy: 'Let the prescribed values meet',
    hasInfiniteEnergy: true,
  },
  shear: { cause: 'a jump in the shear traction', remedy: 'Let the shear fade out' },
  materials: { cause: 'a corner between materials', remedy: 'Round the joint' },
} satisfies Record<string, Singularity>;

/** What one solution tells about its supports. */
export interface Loading {
  variables: Variables;
  carriesForce(boundary: number): boolean;
}

/** Tells from the geometry, the materials and the conditions where the solution of the continuous problem is singular. */
export class SingularPoints {
  private readonly setup: Setup;
  private readonly conditions: Conditions;
  private readonly locate: (point: number[]) => Location[];
  private readonly outerSides: Set<string>;
  private readonly supportsOn = new Map<string, Support[]>();

  constructor(setup: Setup) {
    const { geometry } = setup.mesh;
    this.setup = setup;
    this.conditions = conditionsOf(setup);
    this.locate = createLocator(geometry);
    this.outerSides = new Set(geometry.outerSides.map(partKey));
    for (const support of onBothSides(geometry, [
      ...this.conditions.supports,
      ...this.conditions.rigid.flatMap(asClamp),
    ]))
      cached(this.supportsOn, partKey(support.part), () => []).push(support);
  }

  /** `element` is the one from which the location is approached. */
  at(location: Location, element: number[][], loading: Loading): Singularity | undefined {
    const locations = this.locationsOf(location);
    const isHere = ({ part }: { part: Part }): boolean =>
      !isSide(part) && part.ends.some((end) => end !== null) && locations.some((each) => liesOn(part, each));
    if (this.conditions.loads.some(isHere)) return SINGULARITIES.pointLoad;
    if (this.conditions.supports.some((each) => isHere(each) && loading.carriesForce(each.boundary)))
      return SINGULARITIES.pointSupport;
    if (location.parameters.length === 2) return this.ofWedge(locations, undefined, loading);

    // In 3D each edge that starts here is a wedge in its cross-section.
    const { nurbs } = this.setup.mesh.geometry.patches[location.patch];
    for (const [k, span] of element.entries()) {
      const parameters = location.parameters.with(k, between(span, 0.5));
      const edge = unit(evaluateNurbs(nurbs, parameters).tangents[k]);
      const found = this.ofWedge(this.locationsOf({ ...location, parameters }), edge, loading);
      if (found) return found;
    }
    return undefined;
  }

  /** The same point in every patch that has it. */
  private locationsOf(location: Location): Location[] {
    const others = this.locate(this.positionOf(location)).filter(({ patch }) => patch !== location.patch);
    return [location, ...others].flatMap((each) => [each, ...twinsOf(each, this.setup.mesh)]);
  }

  private positionOf({ patch, parameters }: Location): number[] {
    return evaluateNurbs(this.setup.mesh.geometry.patches[patch].nurbs, parameters).position;
  }

  private ofWedge(
    locations: Location[],
    edge: number[] | undefined,
    { variables }: Loading,
  ): Singularity | undefined {
    const { mesh, materials } = this.setup;
    const isOnPole = (location: Location): boolean =>
      mesh.geometry.collapses.some(({ part }) => liesOn(part, location));
    if (locations.some(isOnPole)) return undefined;
    const sectors = locations.flatMap((location) => sectorsAt(mesh.geometry, location, edge));
    const walls = sectors
      .flatMap(({ faces }) => faces)
      .filter(({ side }) => this.outerSides.has(partKey(side)) || this.supportsOn.has(partKey(side)));
    const holds = walls.map((face) => this.holdOn(face));
    const tied = sectors.flatMap(({ faces }) => faces).filter(({ side }) => tieOn(mesh.geometry, side));
    // The edge of a body that stands on a part of another's face.
    if (walls.length === 3 && tied.some(({ side }) => isPartlyCovered(mesh.geometry, side)))
      return SINGULARITIES.reentrant;
    if (this.hasJump(walls, locations[0], variables)) return SINGULARITIES.jump;
    if (walls.length >= 2) {
      // A slit or a wall that runs through the point cuts the sectors into several wedges.
      const angle = angleOf(sectors) / (walls.length / 2);
      const pair = [holds[0], holds.find((hold) => hold !== holds[0]) ?? holds[0]];
      const nu = materials[sectors[0].patch]?.constants.nu ?? 0;
      if (isSingularWedge(angle, pair, mesh.kinematics.hasFreeThickness ? nu / (1 + nu) : nu))
        return angle > Math.PI + ANGLE_TOLERANCE ? SINGULARITIES.reentrant : SINGULARITIES.supports;
      if (walls.length === 2 && this.hasShearJump(walls, angle, locations[0], variables))
        return SINGULARITIES.shear;
    }
    return this.isMaterialCorner(sectors, holds) ? SINGULARITIES.materials : undefined;
  }

  private holdOn({ side, tangent, normal }: Face): Hold {
    const directions = new Set(this.supportsOn.get(partKey(side))?.map(({ direction }) => direction));
    const holds = (vector: number[]): boolean => {
      const alongNormal = directions.has('normal') ? dotProduct(vector, normal) : 0;
      return norm([alongNormal, ...vector.filter((_, axis) => directions.has(axis))]) > 0.7;
    };
    if (holds(tangent)) return holds(normal) ? 'clamped' : 'guided';
    return holds(normal) ? 'sliding' : 'free';
  }

  /** Whether two walls prescribe different values of one component where they meet. */
  private hasJump(walls: readonly Face[], location: Location, variables: Variables): boolean {
    const valueAt = ({ exprs }: Support, place: Location): number => {
      const position = this.positionOf(place).map((value, axis) => [COORDINATES[axis], value]);
      return evaluate(exprs[0], { ...variables, ...Object.fromEntries(position) });
    };
    const supports = walls.flatMap(({ side }) => this.supportsOn.get(partKey(side)) ?? []);
    const sizes = supports.map((each) => {
      const { patch, ends } = each.part;
      return Math.abs(valueAt(each, { patch, parameters: ends.map((end) => end ?? 0.382) })) || 0;
    });
    return location.parameters.some((_, axis) => {
      const along = supports.filter(({ direction }) => direction === axis);
      const values = along.map((each) => valueAt(each, location));
      return Math.max(...values) - Math.min(...values) > 1e-3 * Math.max(...sizes);
    });
  }

  /**
   * The stress grows as a logarithm where the shear jumps along a smooth side. It does so too where a sheared side
   * meets a sliding one squarely, which mirrors it. In a corner between two free sides it stays bounded.
   */
  private hasShearJump(
    walls: readonly Face[],
    angle: number,
    location: Location,
    variables: Variables,
  ): boolean {
    const holds = walls.map((face) => this.holdOn(face));
    if (holds.some((hold) => hold === 'clamped' || hold === 'guided')) return false;
    const isSmooth = Math.abs(angle - Math.PI) < ANGLE_TOLERANCE;
    const isMirrored = Math.abs(angle - Math.PI / 2) < ANGLE_TOLERANCE && holds.includes('sliding');
    if (!isSmooth && !isMirrored) return false;
    const tractions = walls.map((face) => this.tractionOn(face, location, variables));
    const inside = walls.map((face) => {
      const { patch, ends } = face.side;
      return this.tractionOn(face, { patch, parameters: ends.map((end) => end ?? 0.382) }, variables);
    });
    const [first, second] = walls.map(({ tangent }, k) => dotProduct(tractions[k], tangent));
    const change = difference(tractions[0], tractions[1]);
    const { normal } = walls[0];
    const jump = isSmooth
      ? norm(moved(change, -dotProduct(change, normal), normal))
      : Math.abs(first - second);
    return jump > ANGLE_TOLERANCE * Math.max(...[...tractions, ...inside].map(norm));
  }

  /** Without the pressures, which have no shear. */
  private tractionOn({ side, normal }: Face, location: Location, variables: Variables): number[] {
    const place = this.positionOf(location).flatMap((value, axis) => [
      [COORDINATES[axis], value],
      [NORMALS[axis], -normal[axis]],
    ]);
    const here = { ...variables, ...Object.fromEntries(place) };
    const loads = this.conditions.loads.filter(
      ({ part, isPressure }) => !isPressure && isSamePart(part, side),
    );
    return normal.map((_, axis) => loads.reduce((sum, { exprs }) => sum + evaluate(exprs[axis], here), 0));
  }

  /** Two materials are regular along a smooth joint, and where it meets a plane of symmetry squarely. */
  private isMaterialCorner(sectors: readonly Sector[], holds: readonly Hold[]): boolean {
    const byStiffness = new Map<string, Sector[]>();
    for (const sector of sectors) {
      const { mu, nu } = this.setup.materials[sector.patch]?.constants ?? {};
      cached(byStiffness, `${mu} ${nu}`, () => []).push(sector);
    }
    if (byStiffness.size === 1) return false;
    const angles = [...byStiffness.values()].map(angleOf);
    const allAre = (angle: number): boolean =>
      angles.every((each) => Math.abs(each - angle) < ANGLE_TOLERANCE);
    if (holds.length === 0) return !allAre(Math.PI);
    return !(allAre(Math.PI / 2) && holds.every((hold) => hold === 'sliding' || hold === 'guided'));
  }
}

function angleOf(sectors: readonly Sector[]): number {
  return sectors.reduce((sum, { angle }) => sum + angle, 0);
}
