import { Evaluator, positionsOf } from '../../assembly/evaluator.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { finiteValues, type Datum } from '../../conditions/data.ts';
import { enclosedChambers, type Chamber } from '../../conditions/free-modes/chambers.ts';
import { quadratureFor } from '../../conditions/loads/cut-quadrature.ts';
import { FLUX_RULE } from '../../conditions/loads/net-integral.ts';
import { reportDisagreement } from '../../conditions/supports/disagreement.ts';
import { FluxTrace } from '../../conditions/supports/flux-trace.ts';
import { requireAgreement, tangentHeldBy, type Wall } from '../../conditions/supports/walls.ts';
import { dot } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import type { Variables } from '../../expression/expression.ts';
import { acrossOf, actingOn, isOuterSide, outwardSign, sideOf } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { cornersBetween } from '../../spaces/corner-pressures.ts';
import { functionsOn } from '../../spaces/spline-field.ts';
import { stepInwards } from '../../splines/basis.ts';
import { widthsOf } from '../../splines/knots.ts';

/** One spline that a wall prescribes. */
interface Hold {
  wall: Wall;
  trace: FluxTrace;
  datum: Datum;
  /** For the spline across the wall: the flow that the data send out through it. */
  outflow?: (variables: Variables) => number;
}

/** Supports on a 2D Piola field. Each prescribes whole rows of coefficients. */
export class PiolaSupports {
  readonly dofs: number[];
  /** For each patch, the corners at which the supports fix the divergence. */
  readonly corners: Part[][];
  private readonly setup: Setup;
  private readonly domain: SplineDomain;
  private readonly walls: readonly Wall[];
  private readonly chambers: Chamber[];
  /** Those across their walls come first. */
  private readonly holds: Hold[];

  constructor(setup: Setup, domain: SplineDomain, walls: readonly Wall[], isDivergenceFree: boolean) {
    this.setup = setup;
    this.domain = domain;
    this.walls = walls;
    this.chambers = enclosedChambers(
      setup.mesh.geometry,
      domain,
      walls.flatMap(({ supports }) => supports),
    );
    this.holds = [
      ...walls.filter(({ holdsNormal }) => holdsNormal).map((wall) => holdOf(domain, wall, true)),
      ...walls.filter(({ holdsTangent }) => holdsTangent).map((wall) => holdOf(domain, wall, false)),
    ];
    this.dofs = [...new Set(this.holds.flatMap(({ trace }) => trace.dofs))];
    const isNoSlip = tangentHeldBy(walls);
    this.corners = domain.space.splines.map((_, patch) =>
      isDivergenceFree ? cornersBetween(patch, isNoSlip) : [],
    );
  }

  /** The value of each of `dofs`. */
  values(variables: Variables): number[] {
    for (const wall of this.walls) requireAgreement(this.setup, this.domain, wall, variables);
    const rows = this.holds.map(({ trace, datum }) =>
      trace.interpolate(finiteValues(datum, trace.points, 2, variables)[0]),
    );
    this.keepFluxes(rows, variables);
    const values = this.merge(rows);
    for (const corner of this.corners.flat()) this.cancelDivergence(corner, values);
    return this.dofs.map((dof) => values.get(dof) as number);
  }

  /**
   * Interpolation misses the flow through a wall a little, so the inner coefficients make it up, each by its size.
   * Round an enclosed chamber, they also take up what quadrature leaves of the net flow.
   */
  private keepFluxes(rows: Float64Array[], variables: Variables): void {
    const { geometry } = this.setup.mesh;
    const flows = this.holds.flatMap(({ wall, trace, outflow }, index) => {
      if (!outflow) return [];
      const row = rows[index];
      const widths = Float64Array.from(widthsOf(trace.bases[0]));
      const gross = row.reduce((total, value, k) => total + Math.abs(value) * widths[k], 0);
      return [{ side: wall.side, row, widths, gross, wanted: outflow(variables) }];
    });
    const excesses = new Map<Part, number>();
    for (const { outflows } of this.chambers) {
      const own = flows.filter(({ side }) => actingOn(outflows, side).length > 0);
      const net = own.reduce((total, flow) => total + flow.wanted, 0);
      // An inner wall's flow is the next chamber's too.
      const outer = own.filter(({ side, gross }) => gross > 0 && isOuterSide(geometry, side));
      const gross = outer.reduce((total, flow) => total + flow.gross, 0);
      for (const flow of outer) excesses.set(flow.side, (net * flow.gross) / gross);
    }
    for (const { side, row, widths, wanted } of flows)
      setIntegral(row, widths, outwardSign(side) * (wanted - (excesses.get(side) ?? 0)));
  }

  /** Where walls disagree the normal component wins, so that nothing leaks. Between two tangents, the slower does. */
  private merge(rows: readonly Float64Array[]): Map<number, number> {
    const values = new Map<number, number>();
    const owners = new Map<number, { hold: Hold; index: number; value: number }>();
    const largest = Math.max(0, ...rows.map((row) => largestMagnitude(row)));
    const tolerance = 1e-5 * largest + 1e-13 * this.setup.mesh.geometry.size ** 2;
    this.holds.forEach((hold, row) => {
      hold.trace.dofs.forEach((dof, index) => {
        const claim = { hold, index, value: hold.trace.signs[index] * rows[row][index] };
        const present = owners.get(dof) ?? claim;
        const wins = !present.hold.outflow && Math.abs(claim.value) < Math.abs(present.value);
        const [winner, loser] = wins ? [claim, present] : [present, claim];
        if (Math.abs(winner.value - loser.value) > tolerance)
          this.noteYielding(loser.hold, loser.index, winner.hold);
        owners.set(dof, winner);
        values.set(dof, winner.value);
      });
    });
    return values;
  }

  private noteYielding(loser: Hold, index: number, winner: Hold): void {
    const point = positionsOf(loser.trace.points, 2).map((each) => each[index]);
    reportDisagreement(this.setup, loser.wall.supports[0], winner.wall.supports[0], point);
  }

  /**
   * The divergence in a corner is the sum of the slopes of the two tangential rows. Each row's second coefficient
   * gives way by its share, so a wall at rest stays at rest, and a lid loses two coefficients.
   */
  private cancelDivergence({ patch, ends }: Part, values: Map<number, number>): void {
    const slopes = [0, 1].map((direction) => {
      const spline = this.domain.space.splines[patch][direction];
      const row = functionsOn(spline, sideOf(patch, 2, 1 - direction, ends[1 - direction] as 0 | 1));
      const isAtEnd = ends[direction] === 1;
      const [first, second] = isAtEnd ? row.toReversed() : row;
      const step = stepInwards(spline.bases[direction], isAtEnd);
      const valueOf = (local: number): number =>
        spline.scale[local] * (values.get(spline.dofs[local]) as number);
      const slope = (valueOf(second) - valueOf(first)) / step;
      return { slope, dof: spline.dofs[second], perSlope: spline.scale[second] * step };
    });
    const [{ slope: a }, { slope: b }] = slopes;
    if (a + b === 0) return;
    for (const { slope, dof, perSlope } of slopes) {
      const share = Math.abs(slope) / (Math.abs(a) + Math.abs(b));
      values.set(dof, (values.get(dof) as number) - share * (a + b) * perSlope);
    }
  }
}

function holdOf(domain: SplineDomain, wall: Wall, isAcross: boolean): Hold {
  const { side, velocity, supports } = wall;
  const trace = new FluxTrace(domain, side, isAcross ? acrossOf(side) : 1 - acrossOf(side), velocity);
  const datum = { ...supports[0], exprs: [trace.flux] };
  if (!isAcross) return { wall, trace, datum };
  const normal = { ...supports[0], exprs: [dot(velocity, normalVector(2))] };
  const evaluator = new Evaluator(normal.exprs);
  const points = quadratureFor(domain, side, normal.exprs, FLUX_RULE);
  const outflow = (variables: Variables): number => {
    const [flow] = evaluator.integrals(points, variables);
    if (!Number.isFinite(flow)) finiteValues(normal, points, 2, variables);
    return flow;
  };
  return { wall, trace, datum, outflow };
}

/** Changes a row so that the sum of row times widths is as given. Its two ends stay, if anything lies between. */
function setIntegral(row: Float64Array, widths: Float64Array, wanted: number): void {
  const integral = (values: Float64Array): number =>
    values.reduce((sum, value, k) => sum + value * widths[k], 0);
  const isMovable = row.map((_, k) => Number(row.length <= 2 || (k > 0 && k < row.length - 1)));
  const sizes = row.map((value, k) => Math.abs(value) * isMovable[k]);
  const shares = integral(sizes) > 0 ? sizes : isMovable;
  const factor = (wanted - integral(row)) / integral(shares);
  shares.forEach((share, k) => (row[k] += factor * share));
}
