import { pointAxis, type Axis } from '../../assembly/axis.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import type { PointSet } from '../../assembly/points.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { multiply } from '../../expression/build.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { alongOf } from '../../geometry/parts.ts';
import { thicknessOf } from '../../geometry/tolerance.ts';
import { dot, largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import { gaussRule } from '../../splines/gauss.ts';
import { ratesAlong } from './scalar-potential.ts';

/** Enough for the moments of the highest degree. */
const GAUSS = gaussRule(16);
const COUNT = GAUSS.points.length;

/** Where a cell's polynomial is compared with the data. It is worst at the ends. */
const PROBES = [1e-9, 1 - 1e-9];
const TOLERANCE = 1e-13;
const MOST_HALVINGS = 36;
/** More unresolved cells than this beside the elements mean that the data are round-off. */
const MOST_CELLS = 128;

/** The weights that give, from values at the Gauss points, their polynomial at a point. */
function lagrangeAt(at: number): Float64Array {
  return Float64Array.from(GAUSS.points, (own) =>
    GAUSS.points.reduce(
      (value, other) => (other === own ? value : (value * (at - other)) / (own - other)),
      1,
    ),
  );
}

/** The weights that give its derivative at a point that is no Gauss point. */
function lagrangeSlopesAt(at: number): Float64Array {
  const all = GAUSS.points.reduce((sum, point) => sum + 1 / (at - point), 0);
  return lagrangeAt(at).map((value, own) => value * (all - 1 / (at - GAUSS.points[own])));
}

/** The weights that give its integral from 0 to a point. */
function integralTo(end: number): Float64Array {
  const samples = GAUSS.points.map((point) => lagrangeAt(end * point));
  return samples[0].map((_, node) =>
    samples.reduce((sum, each, k) => sum + end * GAUSS.weights[k] * each[node], 0),
  );
}

interface Cell {
  start: number;
  length: number;
}

/** Length per unit of a side's parameter, in the fields of a potential's space. */
export function speedAlong(side: Part): Expr {
  return magnitude(ratesAlong(alongOf(side)[0]).slice(0, 2));
}

/** Quadrature along a side, by its parameter, that also gives running integrals. */
export class SideRule {
  private static partialWeights: Float64Array[] | undefined;
  readonly axis: Axis;
  readonly points: PointSet;
  private readonly cells: readonly Cell[];

  constructor(domain: SplineDomain, side: Part, cells: readonly Cell[]) {
    const parameters = parametersIn(cells, GAUSS.points);
    const weights = cells.flatMap(({ length }) => GAUSS.weights.map((weight) => length * weight));
    this.axis = { parameters, weights, anchors: parameters };
    this.points = domain.grid(side, [this.axis, this.axis]);
    this.cells = cells;
  }

  total(values: Float64Array): number {
    return values.reduce((sum, value, point) => sum + value * this.axis.weights[point], 0);
  }

  /** The limit at a knot, from below (-1) or from above (1). */
  limit(values: Float64Array, knot: number, from: -1 | 1): number {
    return dot(lagrangeAt(from < 0 ? 1 : 0), this.beside(values, knot, from).own);
  }

  /** The same of the derivative, if the data are smooth for at least the given distance from the knot. */
  slopeAt(values: Float64Array, knot: number, from: -1 | 1, distance: number): number | undefined {
    const { own, length } = this.beside(values, knot, from);
    return length < distance ? undefined : dot(lagrangeSlopesAt(from < 0 ? 1 : 0), own) / length;
  }

  /** At each point, the integral from the start of the side. */
  running(values: Float64Array): Float64Array {
    const partialWeights = (SideRule.partialWeights ??= GAUSS.points.map(integralTo));
    const integrals = new Float64Array(values.length);
    let before = 0;
    this.cells.forEach(({ length }, cell) => {
      const own = values.subarray(cell * COUNT, (cell + 1) * COUNT);
      partialWeights.forEach(
        (weights, k) => (integrals[cell * COUNT + k] = before + length * dot(weights, own)),
      );
      before += length * own.reduce((sum, value, k) => sum + value * GAUSS.weights[k], 0);
    });
    return integrals;
  }

  private beside(values: Float64Array, knot: number, from: -1 | 1): { own: Float64Array; length: number } {
    const above = this.cells.findIndex(({ start }) => start >= knot);
    const cell = (above < 0 ? this.cells.length : above) - Number(from < 0);
    return { own: values.subarray(cell * COUNT, (cell + 1) * COUNT), length: this.cells[cell].length };
  }
}

/**
 * A vector on a side, per unit of the side's parameter. An error in its integral would come back as a spike of
 * stress where the boundary closes, so the elements are halved until jumps and kinks are resolved to round-off.
 */
export class SideDensity {
  private readonly domain: SplineDomain;
  private readonly side: Part;
  private readonly evaluator: Evaluator;

  constructor(domain: SplineDomain, side: Part, vector: readonly Expr[]) {
    const speed = speedAlong(side);
    this.domain = domain;
    this.side = side;
    this.evaluator = new Evaluator(vector.map((component) => multiply(component, speed)));
  }

  sample(variables: Variables): { rule: SideRule; values: Float64Array[] } {
    const rule = new SideRule(this.domain, this.side, this.resolvedCells(variables));
    return { rule, values: this.evaluator.values(rule.points, variables) };
  }

  private resolvedCells(variables: Variables): Cell[] {
    const { breaks } = this.domain.space.mesh.divisions[this.side.patch][alongOf(this.side)[0]];
    let open = breaks
      .slice(1)
      .map(({ value }, k) => ({ start: breaks[k].value, length: value - breaks[k].value }));
    const resolved: Cell[] = [];
    const toProbes = PROBES.map(lagrangeAt);
    // Far from the origin, the coordinates have fewer digits left for the side itself.
    const { nurbs } = this.domain.space.mesh.geometry.patches[this.side.patch];
    const tolerance = TOLERANCE * Math.max(1, largestMagnitude(nurbs.points) / thicknessOf(nurbs));
    let scale = 0;
    for (let round = 0; round < MOST_HALVINGS && open.length > 0; round++) {
      const [inside, probed] = [GAUSS.points, PROBES].map((each) => this.valuesIn(open, each, variables));
      scale ||= Math.max(...inside.map(largestMagnitude));
      const isRough = open.map(({ length }, cell) =>
        inside.some((values, component) =>
          toProbes.some((weights, probe) => {
            const expected = dot(weights, values.subarray(cell * COUNT, (cell + 1) * COUNT));
            const misfit = Math.abs(expected - probed[component][cell * PROBES.length + probe]);
            return misfit * length > tolerance * scale;
          }),
        ),
      );
      const rough = open.filter((_, cell) => isRough[cell]);
      if (rough.length > breaks.length + MOST_CELLS) break;
      resolved.push(...open.filter((_, cell) => !isRough[cell]));
      open = rough.flatMap(({ start, length }) =>
        [0, 1].map((k) => ({ start: start + (k * length) / 2, length: length / 2 })),
      );
    }
    return [...resolved, ...open].sort((a, b) => a.start - b.start);
  }

  private valuesIn(
    cells: readonly Cell[],
    fractions: readonly number[],
    variables: Variables,
  ): Float64Array[] {
    const middles = fractions.map(() => 0.5);
    const axis = pointAxis(parametersIn(cells, fractions), parametersIn(cells, middles));
    return this.evaluator.values(this.domain.grid(this.side, [axis, axis]), variables);
  }
}

function parametersIn(cells: readonly Cell[], fractions: readonly number[]): number[] {
  return cells.flatMap(({ start, length }) => fractions.map((fraction) => start + length * fraction));
}
