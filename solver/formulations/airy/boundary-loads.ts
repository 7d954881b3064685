import { Evaluator } from '../../assembly/evaluator.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import { subtract, sum } from '../../expression/build.ts';
import { normalVector, offsetFrom } from '../../expression/calculus.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { applied, type Tensor } from '../../expression/tensor.ts';
import { bodiesOf } from '../../geometry/numbering.ts';
import { isOuterSide, isSamePart, isSide, partDimension, partKey, partName } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import type { Load } from '../conditions/conditions.ts';
import { finiteValues } from '../conditions/data.ts';
import { forceOf } from '../conditions/loads.ts';
import { SideDensity, speedAlong, type SideRule } from '../potential/side-rule.ts';
import type { Setup } from '../problem.ts';
import { switchFormulation, wrongFormulation } from '../refusals.ts';
import { codes } from './codes.ts';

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

/** The loads at one time. */
export interface LoadSample {
  /** By `partKey`. */
  sides: Map<string, SideLoad>;
  points: PointLoad[];
  /** A net force below this is rounding. */
  tolerance: number;
}

/** Loads that balance this well, relative to their size, are taken to be rounded. */
const BALANCE_TOLERANCE = 1e-6;

/** What the Airy function has to carry: the loads on the boundary, less the traction of the body force's stress. */
export class BoundaryLoads {
  readonly loads: readonly Load[];
  private readonly setup: Setup;
  private readonly domain: SplineDomain;
  private readonly sides: { side: Part; own: Load[]; density: SideDensity; place: Evaluator }[];
  private readonly arm: Expr[];

  constructor(setup: Setup, domain: SplineDomain, loads: readonly Load[], bodyStress: Tensor) {
    const { outerSides, centre } = setup.mesh.geometry;
    this.loads = loads;
    this.setup = setup;
    this.domain = domain;
    this.arm = offsetFrom(centre);
    requireOuterSides(setup, loads);
    const carried = applied(bodyStress, normalVector(2));
    this.sides = outerSides.map((side) => {
      const own = loads.filter(({ part }) => isSamePart(part, side));
      const traction = carried.map((each, axis) =>
        subtract(sum(own.map((load) => forceOf(load)[axis])), each),
      );
      const place = new Evaluator([...this.arm, speedAlong(side)]);
      return { side, own, density: new SideDensity(domain, side, traction), place };
    });
  }

  /** Throws a ModelError unless the loads on each body balance. */
  sample(variables: Variables): LoadSample {
    const sides = this.sides.map(({ side, own, density, place }): SideLoad => {
      const { rule, values } = density.sample(variables);
      const [x, y, speed] = place.values(rule.points);
      const gross = own
        .flatMap((load) => finiteValues(load, rule.points, 2, variables))
        .reduce(
          (total, given) => total + rule.total(given.map((value, at) => Math.abs(value) * speed[at])),
          0,
        );
      return { side, rule, traction: values, place: [x, y, speed], gross };
    });
    const points = this.loads
      .filter(({ part }) => partDimension(part) === 0)
      .map((load): PointLoad => {
        const corner = this.domain.quadrature(load.part);
        const force = finiteValues(load, corner, 2, variables).map(([value]) => value);
        return {
          corner: load.part,
          force,
          place: new Evaluator(this.arm).values(corner).map(([value]) => value),
        };
      });
    const tolerances = bodiesOf(this.setup.mesh.geometry).map((body) =>
      this.balance(
        body,
        sides.filter(({ side }) => body.includes(side.patch)),
        points.filter(({ corner }) => body.includes(corner.patch)),
      ),
    );
    return {
      sides: new Map(sides.map((each) => [partKey(each.side), each])),
      points,
      tolerance: Math.max(...tolerances),
    };
  }

  /** Spreads what rounding has left of the net force and moment over the boundary. Returns the tolerance. */
  private balance(body: readonly number[], sides: readonly SideLoad[], points: readonly PointLoad[]): number {
    const along = (density: (side: SideLoad, at: number) => number): number =>
      sides.reduce(
        (total, side) => total + side.rule.total(side.place[0].map((_, at) => density(side, at))),
        0,
      );
    const work = (on: (fx: number, fy: number, x: number, y: number) => number): number =>
      along(({ traction: [tx, ty], place: [x, y] }, at) => on(tx[at], ty[at], x[at], y[at])) +
      points.reduce((total, { force: [fx, fy], place: [x, y] }) => total + on(fx, fy, x, y), 0);

    const length = along(({ place }, at) => place[2][at]);
    const [cx, cy] = [0, 1].map((axis) => along(({ place }, at) => place[axis][at] * place[2][at]) / length);
    const inertia = along(
      ({ place: [x, y, speed] }, at) => ((x[at] - cx) ** 2 + (y[at] - cy) ** 2) * speed[at],
    );
    const force = [work((fx) => fx), work((_, fy) => fy)];
    const moment = work((fx, fy, x, y) => (x - cx) * fy - (y - cy) * fx);
    const tolerance =
      BALANCE_TOLERANCE *
      Math.max(
        work((fx, fy) => Math.hypot(fx, fy)),
        ...sides.map(({ gross }) => gross),
      );
    const radius = Math.sqrt(inertia / length);
    if (Math.hypot(...force, moment / radius) > tolerance) {
      const [x, y] = [cx, cy].map((value, axis) => value + this.setup.mesh.geometry.centre[axis]);
      const [fx, fy] = force.map((value) => (Math.abs(value) > tolerance / 2 ? value : 0));
      const aboutOrigin = moment + x * fy - y * fx;
      throw this.imbalance(
        body,
        [fx, fy],
        Math.abs(aboutOrigin) > (tolerance * radius) / 2 ? aboutOrigin : 0,
      );
    }
    const spin = moment / inertia;
    for (const { traction, place } of sides) {
      place[2].forEach((speed, at) => {
        traction[0][at] -= speed * (force[0] / length - spin * (place[1][at] - cy));
        traction[1][at] -= speed * (force[1] / length + spin * (place[0][at] - cx));
      });
    }
    return tolerance;
  }

  private imbalance(body: readonly number[], force: number[], moment: number): Error {
    const { setup } = this;
    const { patches } = setup.mesh.geometry;
    const where = body.length < patches.length ? ` on the body of patch ${patches[body[0]].name}` : '';
    const source: Source = (this.loads.find(({ part }) => body.includes(part.patch)) ?? setup.block).source;
    const message =
      `The loads${where} are not in equilibrium: their net force is ${formatPoint(force)}, and their moment about ` +
      `the origin is ${formatNumber(moment)}. \`airy\` has no supports, so add the tractions that balance them, ` +
      'or use `formulation displacement` with a support.';
    return codes.fault('out-of-equilibrium', source, message, {
      fixes: switchFormulation(setup, 'displacement'),
    });
  }
}

function requireOuterSides(setup: Setup, loads: readonly Load[]): void {
  const { geometry } = setup.mesh;
  const inner = loads.find(({ part }) => isSide(part) && !isOuterSide(geometry, part));
  if (!inner) return;
  const message =
    `${partName(geometry, inner.part)} lies inside the body, where \`airy\` takes no line load. ` +
    'Use `formulation displacement`.';
  throw wrongFormulation(setup, inner.source, message, 'displacement');
}
