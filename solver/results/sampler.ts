import { sum } from 'd3-array';
import { densitiesOf, positionsOf } from '../assembly/evaluator.ts';
import { wholePatch, type PointSet } from '../assembly/points.ts';
import { attempt, ignore, START_OF_FILE } from '../diagnostics/diagnostic.ts';
import type { Expr, Variables } from '../expression/expression.ts';
import type { Division, Geometry } from '../geometry/geometry.ts';
import { withoutPeriods } from '../geometry/joins/periods.ts';
import { isOuterSide, sidesOf } from '../geometry/parts.ts';
import { largestMagnitude } from '../linear/vectors.ts';
import type { Setup, Solution, View } from '../problem/problem.ts';
import { findSpan } from '../splines/basis.ts';
import { gridOffsets, stridesOf } from '../splines/tensor.ts';
import { resolveFields, type FieldExpression } from './field-expression.ts';
import type { Indication } from './indicator/indicator.ts';
import { derivedFields, picturedFields, picturedLets } from './pictured-fields.ts';
import { SINGULAR_RATIO } from './probe.ts';
import type { Queries } from './queries.ts';
import type { Frame, Picture, PictureField, SampleGrid, Samples } from './result.ts';
import { sampleAxis, type SampleAxis } from './sample-axes.ts';

/** Numbers in all frames together, and points in one: what a page draws and a report holds with ease. */
const TOTAL_SAMPLES = 12_000_000;
const POINTS = { fewest: 5_000, usual: 36_000, most: 400_000 };

const MESH_ERROR: PictureField = {
  name: 'mesh_error',
  doc: "Each element's estimated error, as a share of the body's energy. Only the last step has it.",
  signed: false,
  isIndicator: true,
};

/** Samples the fields on a grid through each patch. */
export class Sampler {
  /** Only every so many steps get a frame. */
  readonly frameInterval: number;
  private readonly setup: Setup;
  private readonly view: View;
  private readonly queries: Queries;
  private readonly lets: Expr[];
  private readonly precision: 'single' | 'double';
  private readonly origin: number[];
  private readonly fields: PictureField[];
  private readonly expression: FieldExpression;
  private readonly grids: SampleGrid[] = [];
  private readonly points: PointSet[] = [];
  private readonly axes: SampleAxis[][] = [];
  /** For the frames that have no indicator. Absent among scattered nodes, and where a let has its name. */
  private readonly blank: Samples | undefined;
  private readonly surface: Geometry;
  private size = 0;

  constructor(
    setup: Setup,
    queries: Queries,
    steps: number,
    precision: 'single' | 'double',
    origin: number[],
  ) {
    const { view } = queries;
    this.setup = setup;
    this.surface = withoutPeriods(setup.mesh.geometry);
    this.queries = queries;
    this.view = view;
    this.precision = precision;
    this.origin = origin;
    const builtIn = picturedFields(view, setup.mesh.kinematics);
    const lets = picturedLets(setup, queries, builtIn);
    const pictured = [...builtIn, ...lets];
    this.lets = lets.map(({ expr }) => expr);
    this.fields = pictured.map(({ name, doc, signed }) => ({ name, doc, signed }));
    this.expression = resolveFields(queries.withNames(pictured.map(({ expr }) => expr)), view, START_OF_FILE);

    const { patches, dimension } = setup.mesh.geometry;
    const total = Math.min(POINTS.usual, Math.max(POINTS.fewest, TOTAL_SAMPLES / (steps * pictured.length)));
    const perDirection = (points: number): number =>
      Math.max(4, Math.floor((points / patches.length) ** (1 / dimension)));
    const limits = {
      wanted: Math.min(perDirection(total), dimension === 2 ? 128 : 32),
      most: perDirection(POINTS.most),
    };
    patches.forEach((_, patch) => this.addGrid(patch, limits));
    const isIndicated = !view.cloud && this.fields.every(({ name }) => name !== MESH_ERROR.name);
    this.blank = isIndicated ? this.allocate(this.size).fill(NaN) : undefined;
    this.frameInterval = Math.ceil((steps * pictured.length * this.size) / (2 * TOTAL_SAMPLES));
  }

  picture(): Picture {
    const { model, boundaries } = this.setup;
    const { motion, finiteStrain } = this.view;
    const cloud = this.view.cloud?.();
    const shifted = (points: Float64Array): Samples => {
      const samples = this.allocate(points.length);
      points.forEach((value, index) => (samples[index] = value - this.origin[index % 3]));
      return samples;
    };
    return {
      dimension: model.dimension,
      motion,
      finiteStrain,
      ...(this.setup.mesh.kinematics.isAxisymmetric && { isAxisymmetric: true }),
      origin: this.origin,
      positions: this.positions(),
      grids: this.grids,
      boundaries: model.boundaries.map(({ name }, index) => ({
        name,
        parts: boundaries[index].map(({ patch, ends }) => ({ grid: patch, ends })),
      })),
      fields: this.blank ? [...this.fields, MESH_ERROR] : this.fields,
      derived: derivedFields(this.view, this.fields),
      cloud: cloud && { nodes: shifted(cloud.nodes), cellEdges: shifted(cloud.cellEdges) },
    };
  }

  frame(solution: Solution, variables: Variables, withPositions: boolean): Frame {
    const { evaluators, fields, variablesFor } = this.expression;
    // A let whose query has no answer at this step is blank.
    const answers = this.lets.map((each) =>
      attempt(ignore, () => this.queries.variablesFor([each], solution, variables)),
    );
    const known: Variables = Object.assign({}, variablesFor(solution, variables), ...answers);
    const coefficients = solution.coefficientsFor(fields);
    const samples = this.fields.map(() => this.allocate(this.size));
    this.points.forEach((points, patch) => {
      const values = evaluators[patch].values(points, known, coefficients);
      values.forEach((each, index) => samples[index].set(each, this.grids[patch].offset));
    });
    for (const each of samples) {
      for (let point = 0; point < each.length; point++) if (!Number.isFinite(each[point])) each[point] = NaN;
    }
    const values = Object.fromEntries(this.fields.map(({ name }, index) => [name, samples[index]]));
    if (this.blank) values[MESH_ERROR.name] = this.blank;
    return withPositions ? { values, positions: this.positions() } : { values };
  }

  drawIndication({ values }: Frame, { patches, energy }: Indication): void {
    if (!this.blank) return;
    const samples = (values[MESH_ERROR.name] = this.allocate(this.size));
    this.setup.mesh.divisions.forEach((divisions, patch) => {
      const strides = stridesOf(divisions.map(({ breaks }) => breaks.length - 1));
      const picks = divisions.map(({ breaks }, k) => {
        const cells = { degree: 0, knots: breaks.map(({ value }) => value) };
        return this.axes[patch][k].anchors.map((anchor) => strides[k] * findSpan(cells, anchor));
      });
      gridOffsets(picks).forEach((element, point) => {
        samples[this.grids[patch].offset + point] =
          sum(patches[patch].byDirection, (errors) => errors[element]) / energy;
      });
    });
  }

  private positions(): Samples {
    const positions = this.allocate(3 * this.size);
    this.points.forEach((points, patch) => {
      const start = 3 * this.grids[patch].offset;
      positionsOf(points, this.view.domain.dimension).forEach((coordinates, axis) => {
        coordinates.forEach(
          (value, point) => (positions[start + 3 * point + axis] = value - this.origin[axis]),
        );
      });
    });
    return positions;
  }

  private addGrid(patch: number, limits: { wanted: number; most: number }): void {
    const { geometry, divisions } = this.setup.mesh;
    const { domain, jumpsBelow, singularInset = 1e-5 } = this.view;
    // A coarse spline mesh looks smooth on fewer points, and they reach the page sooner.
    const limitsFor = ({ breaks }: Division): typeof limits => {
      const enough = this.view.cloud ? Infinity : Math.max(64, 6 * (breaks.length - 1));
      return { ...limits, wanted: Math.min(limits.wanted, enough) };
    };
    const sample = (inset: number): { axes: SampleAxis[]; points: PointSet } => {
      const axes = divisions[patch].map((division) =>
        sampleAxis(division, limitsFor(division), jumpsBelow, inset),
      );
      return { axes, points: domain.grid(wholePatch(patch, geometry.dimension), axes) };
    };
    const exact = sample(0);
    const measures = densitiesOf(exact.points);
    const singular = SINGULAR_RATIO * largestMagnitude(measures);
    const { axes, points } = measures.every((measure) => measure > singular) ? exact : sample(singularInset);

    const [u, v, w = 1] = axes.map(({ parameters }) => parameters.length);
    const { name, origin, orientation } = geometry.patches[patch];
    const outerSides = sidesOf(patch, geometry.dimension).map((side) => isOuterSide(this.surface, side));
    const elementLines = axes.map((axis) => axis.elementLines);
    this.grids.push({
      name,
      origin,
      offset: this.size,
      counts: [u, v, w],
      elementLines,
      outerSides,
      orientation,
    });
    this.axes.push(axes);
    this.points.push(points);
    this.size += points.size;
  }

  private allocate(length: number): Samples {
    return this.precision === 'single' ? new Float32Array(length) : new Float64Array(length);
  }
}
