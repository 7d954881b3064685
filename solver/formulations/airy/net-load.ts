import type { Part } from '../../model/model.ts';
import type { SideRule } from '../potential/side-rule.ts';

/** At the points of a rule: the traction per unit of the parameter, and where the points are. */
export interface SideLoad {
  side: Part;
  rule: SideRule;
  traction: Float64Array[];
  /** x and y from the middle of the model, and the length per unit of the parameter. */
  place: Float64Array[];
  /** The integral of the magnitudes of the loads as given, which may cancel in `traction`. */
  gross: number;
}

export interface PointLoad {
  corner: Part;
  force: number[];
  place: number[];
}

/** What the loads on one body add up to, about the centroid of its boundary. */
export interface NetLoad {
  force: number[];
  moment: number;
  /** The integral of the loads' magnitude. */
  gross: number;
  /** Of the boundary as a curve. The centroid is measured from the middle of the model, and the inertia is polar. */
  length: number;
  centroid: number[];
  inertia: number;
}

export function netLoadOf(sides: readonly SideLoad[], points: readonly PointLoad[]): NetLoad {
  /** The integral over the boundary of a density per unit of the parameter. */
  function along(density: (side: SideLoad, at: number) => number): number {
    let total = 0;
    for (const side of sides) total += side.rule.total(side.place[0].map((_, at) => density(side, at)));
    return total;
  }

  /** The sum over all loads of a function of the force and its place. */
  function overLoads(term: (fx: number, fy: number, x: number, y: number) => number): number {
    const spread = along(({ traction: [tx, ty], place: [x, y] }, at) => term(tx[at], ty[at], x[at], y[at]));
    return (
      spread + points.reduce((total, { force: [fx, fy], place: [x, y] }) => total + term(fx, fy, x, y), 0)
    );
  }

  const length = along(({ place: [, , speed] }, at) => speed[at]);
  const cx = along(({ place: [x, , speed] }, at) => x[at] * speed[at]) / length;
  const cy = along(({ place: [, y, speed] }, at) => y[at] * speed[at]) / length;
  return {
    force: [overLoads((fx) => fx), overLoads((_, fy) => fy)],
    moment: overLoads((fx, fy, x, y) => (x - cx) * fy - (y - cy) * fx),
    gross: overLoads((fx, fy) => Math.hypot(fx, fy)),
    length,
    centroid: [cx, cy],
    inertia: along(({ place: [x, y, speed] }, at) => ((x[at] - cx) ** 2 + (y[at] - cy) ** 2) * speed[at]),
  };
}

/** Takes the net force and moment out of the tractions, as a rigid motion along the boundary. */
export function cancelNetLoad(sides: readonly SideLoad[], net: NetLoad): void {
  const { force, length, centroid } = net;
  const spin = net.moment / net.inertia;
  for (const { traction, place } of sides) {
    const [x, y, speeds] = place;
    speeds.forEach((speed, at) => {
      traction[0][at] -= speed * (force[0] / length - spin * (y[at] - centroid[1]));
      traction[1][at] -= speed * (force[1] / length + spin * (x[at] - centroid[0]));
    });
  }
}
