import type { ProcedureRun } from '../../assembly/form.ts';
import { boxOf, type Box } from '../../geometry/boxes.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { partNurbs, unitNormal } from '../../geometry/parts.ts';
import { Projector } from '../../geometry/search/projection.ts';
import { clamp, difference, distance, dotProduct, moved, norm } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { between, cellsOf, holdsParameters } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { domainOf } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';

/** One rational piece of the surface. */
interface Cell {
  side: Part;
  nurbs: Nurbs;
  domain: number[][];
  box: Box;
  projector: Projector;
}

/** The point of the surface that is nearest to another. */
interface Foot {
  cell: Cell;
  parameters: number[];
  /** The signed distance, and its first and second derivatives by the other point's position. */
  gap: number;
  normal: number[];
  curvature: number[][];
  isSettled: boolean;
}

const MOST_ITERATIONS = 30;
/** In widths of a cell: the step of the differences that give second derivatives, and the distance kept from a pole. */
const STEP = 1e-5;

/**
 * Undeformed sides that join smoothly, as a rigid surface to slide on. Past its ends the last piece goes on by its
 * own formula, so an arc continues as its circle. Positions count from the geometry's centre, to keep their digits.
 */
export class SlidingSurface {
  private readonly geometry: Geometry;
  private readonly cells: Cell[];

  constructor(geometry: Geometry, sides: readonly Part[]) {
    const { centre, dimension } = geometry;
    this.geometry = geometry;
    this.cells = sides.flatMap((side) => {
      const whole = partNurbs(geometry, side);
      const points = whole.points.map((value, index) => value - centre[index % dimension]);
      return cellsOf({ ...whole, points }).map((nurbs) => {
        return {
          side,
          nurbs,
          domain: nurbs.bases.map(domainOf),
          box: boxOf(nurbs),
          projector: new Projector(nurbs),
        };
      });
    });
  }

  /** From a position to its signed distance and then the normal. Each point's search starts where its last one ended. */
  createRun(): ProcedureRun {
    const feet: Foot[] = [];
    return ({ first, count }, { arguments: coordinates, results, slopes }) => {
      for (let lane = 0; lane < count; lane++) {
        const foot = this.footOf(
          coordinates.map((lanes) => lanes[lane]),
          feet[first + lane],
        );
        feet[first + lane] = foot;
        [foot.gap, ...foot.normal].forEach((value, index) => (results[index][lane] = value));
        if (slopes)
          [foot.normal, ...foot.curvature].flat().forEach((value, index) => (slopes[index][lane] = value));
      }
    };
  }

  private footOf(point: readonly number[], last?: Foot): Foot {
    const again = last?.isSettled ? this.settle(point, last.cell, last.parameters) : undefined;
    const isSamePlace = again && last && again.isSettled && dotProduct(again.normal, last.normal) > 0.9;
    if (isSamePlace && holdsParameters(again.cell.nurbs, again.parameters)) return again;

    let nearest = {
      cell: this.cells[0],
      parameters: this.cells[0].domain.map(([from]) => from),
      distance: Infinity,
    };
    const byDistance = this.cells
      .map((cell) => ({ cell, least: distanceToBox(point, cell.box) }))
      .sort((a, b) => a.least - b.least);
    for (const { cell, least } of byDistance) {
      if (!(least < nearest.distance)) break;
      const found = cell.projector.project(point);
      if (found.distance < nearest.distance) nearest = { cell, ...found };
    }
    const { cell, parameters } = nearest;
    if (isSamePlace && cell === again.cell) return again;
    const start = cell.domain.map((ends, k) =>
      clamp(parameters[k], between(ends, STEP), between(ends, 1 - STEP)),
    );
    const foot = this.settle(point, cell, start);
    // An iterate far from the surface may have no foot. The tangent plane then leads it back.
    return foot.isSettled ? foot : this.settle(point, cell, start, 1);
  }

  /**
   * Newton's method for (point - x) . a_i = 0, free to leave the cell. With the metric G and the second fundamental
   * form B, the normal changes by -a G^-1 B (G - gap B)^-1 a^T d(point).
   */
  private settle(point: readonly number[], cell: Cell, start: number[], iterations = MOST_ITERATIONS): Foot {
    let parameters = start;
    for (let iteration = 1; ; iteration++) {
      const { position, tangents } = evaluateNurbs(cell.nurbs, parameters);
      const offset = difference(point, position);
      const normal = unitNormal(this.geometry, cell.side, tangents);
      const gap = dotProduct(offset, normal);
      const metric = tangents.map((a) => tangents.map((b) => dotProduct(a, b)));
      const bending = secondDerivatives(cell, parameters).map((row) =>
        row.map((each) => dotProduct(each, normal)),
      );
      const compliance = inverseOf(metric.map((row, i) => moved(row, -gap, bending[i])));
      const slip = tangents.map((tangent) => dotProduct(tangent, offset));
      const isSettled =
        distance(
          offset,
          normal.map((each) => gap * each),
        ) <=
        1e-13 * (this.geometry.size + norm(offset));
      if (isSettled || iteration === iterations) {
        const turning = productOf(inverseOf(metric), productOf(bending, productOf(compliance, tangents)));
        const curvature = productOf(
          normal.map((_, axis) => tangents.map((tangent) => -tangent[axis])),
          turning,
        );
        return { cell, parameters, gap, normal, curvature, isSettled };
      }
      // Beyond the centre of curvature, Newton's step leads to the farthest point.
      const [bold, safe] = [compliance, inverseOf(metric)].map((rows) =>
        rows.map((row) => dotProduct(row, slip)),
      );
      const step = dotProduct(bold, slip) > 0 ? bold : safe;
      parameters = parameters.map((value, k) => {
        const [from, to] = cell.domain[k];
        const reach = Math.max(to - value, value - from);
        return value + clamp(step[k], -reach, reach);
      });
    }
  }
}

function secondDerivatives({ nurbs, domain }: Cell, parameters: readonly number[]): number[][][] {
  return domain.map(([from, to], k) => {
    const step = STEP * (to - from);
    const [ahead, behind] = [step, -step].map(
      (each) => evaluateNurbs(nurbs, parameters.with(k, parameters[k] + each)).tangents,
    );
    return ahead.map((tangent, i) => difference(tangent, behind[i]).map((value) => value / (2 * step)));
  });
}

function distanceToBox(point: readonly number[], { low, high }: Box): number {
  return distance(
    point,
    point.map((value, axis) => clamp(value, low[axis], high[axis])),
  );
}

/** Of a matrix of one or two rows. A singular one gives no finite entries. */
function inverseOf(matrix: readonly number[][]): number[][] {
  if (matrix.length === 1) return [[1 / matrix[0][0]]];
  const [[a, b], [c, d]] = matrix;
  return [
    [d, -b],
    [-c, a],
  ].map((row) => row.map((value) => value / (a * d - b * c)));
}

function productOf(a: readonly number[][], b: readonly number[][]): number[][] {
  return a.map((row) => b[0].map((_, j) => row.reduce((total, value, k) => total + value * b[k][j], 0)));
}
