import { conditionsOf, type Support } from '../conditions/conditions.ts';
import { onBothSides } from '../conditions/interfaces.ts';
import { rankOf } from '../conditions/subspaces.ts';
import { formatNumber, formatPoint } from '../diagnostics/wording.ts';
import type { Variables } from '../expression/expression.ts';
import type { Geometry, Location } from '../geometry/geometry.ts';
import { isSide, outwardNormal } from '../geometry/parts.ts';
import { createLocator } from '../geometry/search/locate.ts';
import type { Part } from '../model/model.ts';
import type { Setup, Solution, View } from '../problem/problem.ts';
import { evaluateNurbs } from '../splines/evaluate.ts';
import { combinations } from '../splines/tensor.ts';
import { codes } from './codes.ts';
import { CornerStress, type Corner } from './extrema/corner-stress.ts';
import { liesOn } from './point-values.ts';

// Where the support of a soft material ends on a stiff one, it holds the control point that they share. The true motion
// leaves that point as r^a, with a near sqrt(soft / stiff), so no mesh follows it, and the stiff part hangs on a pin.

/** From this ratio of moduli on, a pin can make a motion a sixth too small on 8 x 8 cubic elements. */
const CONTRAST = 8;
/** A pin bears a force if the stress at it differs by this share from that in the middle of its element. */
const CONCENTRATION = 0.2;

interface Pin {
  support: Support;
  /** In the stiff material. */
  corner: Corner;
  point: number[];
  contrast: number;
}

/** Warns once if the support of a soft material bears on a much stiffer one. */
export class SoftPinCheck {
  private readonly setup: Setup;
  private readonly stress: CornerStress;
  private pins: Pin[];

  constructor(setup: Setup, view: View) {
    this.setup = setup;
    this.stress = new CornerStress(setup, view);
    this.pins = view.motion === 'none' ? [] : pinsOf(setup);
  }

  check(solution: Solution, variables: Variables): void {
    const pin = this.pins.find(({ corner }) => {
      const [near, far] = [0.01, 1].map((share) => this.stress.inside(corner, share, solution, variables));
      const least = Math.max(CONCENTRATION * far, this.stress.roundOffAt(corner, solution, variables));
      return Math.abs(near - far) > least;
    });
    if (!pin) return;
    this.pins = [];
    const { support, point, contrast } = pin;
    const message =
      `This support ends at ${formatPoint(point)} on a material that is ${formatNumber(contrast, 3)} times as stiff as its own, and pins it there. ` +
      'The pin bears a force that a soft part cannot pass on, so motions and reactions may be far off, and a finer mesh hardly helps. ' +
      'Hold the stiff part as well, or end the support short of it.';
    this.setup.report(codes.warning('pinned-by-soft-part', support.source, message, { point }));
  }
}

/** Where a support holds a much stiffer material in a direction that no support of that material does. */
function pinsOf(setup: Setup): Pin[] {
  const { geometry } = setup.mesh;
  const moduli = setup.materials.map((material) => material?.constants.mu ?? 0);
  const stiffest = Math.max(...moduli);
  if (moduli.every((modulus) => CONTRAST * modulus > stiffest)) return [];
  const supports = onBothSides(geometry, conditionsOf(setup).supports);
  const byPatch = Map.groupBy(supports, ({ part }) => part.patch);
  const locate = createLocator(geometry);
  const heldAt = (location: Location): number[][] =>
    (byPatch.get(location.patch) ?? [])
      .filter(({ part }) => liesOn(part, location))
      .map((support) => directionOf(geometry, support, location.parameters));

  const pinsAt = (support: Support, parameters: number[]): Pin[] => {
    const { patch } = support.part;
    const point = evaluateNurbs(geometry.patches[patch].nurbs, parameters).position;
    const locations = locate(point);
    return locations.flatMap((location) => {
      const contrast = moduli[location.patch] / moduli[patch];
      if (contrast < CONTRAST) return [];
      const firm = locations.filter((each) => CONTRAST * moduli[each.patch] > moduli[location.patch]);
      const held = firm.flatMap(heldAt);
      if (rankOf([...held, directionOf(geometry, support, parameters)]) === rankOf(held)) return [];
      return [{ support, corner: cornerAt(setup, location), point, contrast }];
    });
  };
  return supports
    .filter(({ part }) => isSide(part) && CONTRAST * moduli[part.patch] <= stiffest)
    .flatMap((support) => rimOf(support.part).flatMap((parameters) => pinsAt(support, parameters)));
}

/** The parameters of a side's corners, and in 3D of the middles of its edges. */
function rimOf({ ends }: Part): number[][] {
  const all = combinations(ends.map((end) => (end === null ? [0, 0.5, 1] : [end])));
  return all.filter((parameters) => parameters.some((value, k) => ends[k] === null && value !== 0.5));
}

function directionOf(geometry: Geometry, { part, direction }: Support, parameters: number[]): number[] {
  if (direction === 'normal') return outwardNormal(geometry, part, parameters);
  return parameters.map((_, axis) => Number(axis === direction));
}

function cornerAt({ mesh }: Setup, location: Location): Corner {
  const element = mesh.divisions[location.patch].map(({ breaks }, k) => {
    const first = breaks.slice(0, -1).findLastIndex(({ value }) => value <= location.parameters[k]);
    return [breaks[first].value, breaks[first + 1].value];
  });
  return { ...location, element };
}
