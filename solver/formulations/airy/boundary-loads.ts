import { Evaluator } from '../../assembly/evaluator.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Load } from '../../conditions/conditions.ts';
import { finiteValues } from '../../conditions/data.ts';
import { peakChecks, type Sampled } from '../../conditions/loads/load-check.ts';
import { forceOf } from '../../conditions/loads/loads.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import { subtract, sum } from '../../expression/build.ts';
import { normalVector, offsetFrom } from '../../expression/calculus.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { applied, type Tensor } from '../../expression/tensor.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { actingOn, isOuterSide, isSide, partDimension, partKey, partName } from '../../geometry/parts.ts';
import { moved } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { switchFormulation, wrongFormulation } from '../../problem/refusals.ts';
import { SideDensity, speedAlong } from '../potential/side-rule.ts';
import { codes } from './codes.ts';
import { cancelNetLoad, netLoadOf, type PointLoad, type SideLoad } from './net-load.ts';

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
  private readonly sides: { side: Part; own: readonly Load[]; density: SideDensity; place: Evaluator }[];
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
      const own = actingOn(loads, side);
      const traction = carried.map((each, axis) =>
        subtract(sum(own.map((load) => forceOf(load)[axis])), each),
      );
      const place = new Evaluator([...this.arm, speedAlong(side)]);
      return { side, own, density: new SideDensity(domain, side, traction), place };
    });
  }

  /** Throws a ModelError unless the loads on each body balance. */
  sample(variables: Variables): LoadSample {
    const sampled: Sampled[] = [];
    const sides = this.sides.map(({ side, own, density, place }): SideLoad => {
      const { rule, values } = density.sample(variables);
      sampled.push(...own.map((load) => ({ ...load, points: rule.points })));
      const [x, y, speed] = place.values(rule.points);
      const gross = own
        .flatMap((load) => finiteValues(load, rule.points, 2, variables))
        .reduce(
          (total, given) => total + rule.total(given.map((value, at) => Math.abs(value) * speed[at])),
          0,
        );
      return { side, rule, traction: values, place: [x, y, speed], gross };
    });
    for (const check of peakChecks(this.setup, sampled)) check(variables);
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
    const net = netLoadOf(sides, points);
    const tolerance = BALANCE_TOLERANCE * Math.max(net.gross, ...sides.map(({ gross }) => gross));
    const radius = Math.sqrt(net.inertia / net.length);
    if (Math.hypot(...net.force, net.moment / radius) > tolerance) {
      const [x, y] = moved(net.centroid, 1, this.setup.mesh.geometry.centre);
      const [fx, fy] = net.force.map((value) => (Math.abs(value) > tolerance / 2 ? value : 0));
      const aboutOrigin = net.moment + x * fy - y * fx;
      const moment = Math.abs(aboutOrigin) > (tolerance * radius) / 2 ? aboutOrigin : 0;
      throw this.imbalance(body, [fx, fy], moment);
    }
    cancelNetLoad(sides, net);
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
