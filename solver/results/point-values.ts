import { cached } from '../cache.ts';
import type { Source } from '../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../diagnostics/wording.ts';
import type { Variables } from '../expression/expression.ts';
import type { Geometry, Interface, Location } from '../geometry/geometry.ts';
import { tieOn } from '../geometry/joins/ties.ts';
import { createLocator } from '../geometry/search/locate.ts';
import type { Part } from '../model/model.ts';
import { isActing } from '../model/values.ts';
import { smoothInterfaces } from '../problem/materials.ts';
import type { Setup, Solution, View } from '../problem/problem.ts';
import { codes } from './codes.ts';
import type { FieldExpression } from './field-expression.ts';
import { approachTo, twinsOf, type Approach } from './probe.ts';

/** A point of the undeformed body, with every side from which it is approached. */
export interface Site {
  point: number[];
  approaches: Approach[];
  /** Whether it lies between two materials, on a slit, or on an interface with a support or a load. */
  maySplit: boolean;
}

const locators = new WeakMap<Geometry, ReturnType<typeof createLocator>>();

/** The values of fields at points, as `at` gives them. */
export class PointValues {
  private readonly setup: Setup;
  private readonly view: View;
  private smooth: Set<Interface> | undefined;

  constructor(setup: Setup, view: View) {
    this.setup = setup;
    this.view = view;
  }

  /** Undefined for a point outside the body. */
  siteOf(point: number[]): Site | undefined {
    const { mesh } = this.setup;
    const locate = cached(locators, mesh.geometry, () => createLocator(mesh.geometry));
    const found = point.every(Number.isFinite) ? locate(point) : [];
    const locations = found.flatMap((location) => [location, ...twinsOf(location, mesh)]);
    if (locations.length === 0) return undefined;
    const approaches = locations.map((location) => approachTo(location, mesh, this.view));
    return { point, approaches, maySplit: this.maySplit(locations) };
  }

  /** Each expression's mean over the sides of the site. A jump between them is reported at `source`. */
  at(
    site: Site,
    expression: FieldExpression,
    solution: Solution,
    variables: Variables,
    source: Source,
  ): number[] {
    const coefficients = solution.coefficientsFor(expression.fields);
    const valuesFrom = ({ patch, samples }: Approach): number[] => {
      const terms = samples.map(({ points, factor }) =>
        expression.evaluators[patch]
          .values(points, variables, coefficients)
          .map((each) => factor * meanOf(each)),
      );
      return columnsOf(terms).map(sumOf);
    };
    const values = columnsOf(site.approaches.map(valuesFrom));
    if (site.maySplit) this.checkJump(site, values, valuesFrom, source);
    return values.map(meanOf);
  }

  private maySplit(locations: readonly Location[]): boolean {
    if (locations.length === 1) return false;
    const { materials, model, mesh } = this.setup;
    const patches = locations.map(({ patch }) => patch);
    if (patches.some((patch) => materials[patch] !== materials[patches[0]])) return true;
    const written = patches.map((patch) => mesh.geometry.patches[patch].origin.patch);
    if (model.slits.some(({ sides }) => sides.every((side) => written.includes(side.patch)))) return true;
    const loaded = this.setup.boundaries.filter((_, index) => isActing(model.boundaries[index])).flat();
    if (loaded.some((side) => tieOn(mesh.geometry, side) && locations.some((each) => liesOn(side, each))))
      return true;
    const smooth = (this.smooth ??= new Set(smoothInterfaces(this.setup)));
    return mesh.geometry.interfaces.some(
      (joint) => !smooth.has(joint) && locations.some((location) => liesOn(joint.first, location)),
    );
  }

  /** `values` has, for each expression, its value from each side. */
  private checkJump(
    { point, approaches }: Site,
    values: number[][],
    valuesFrom: (approach: Approach) => number[],
    source: Source,
  ): void {
    const { mesh, report } = this.setup;
    // Values elsewhere in the patches tell a jump from round-off around zero.
    const parameters = point.map(() => 0.382);
    const elsewhere = columnsOf(
      approaches.map(({ patch }) => valuesFrom(approachTo({ patch, parameters }, mesh, this.view))),
    );
    const jumping = values.find((sides, index) => {
      const scale = Math.max(...[...sides, ...elsewhere[index]].filter(Number.isFinite).map(Math.abs));
      return sides.every(Number.isFinite) && Math.max(...sides) - Math.min(...sides) > 1e-3 * scale;
    });
    if (!jumping) return;
    const sides = approaches.map(
      ({ patch }, index) => `${formatNumber(jumping[index])} in ${mesh.geometry.patches[patch].name}`,
    );
    const message = `The value jumps at ${formatPoint(point)}: it is ${sides.join(', ')}. The mean is given; move the point to the side that you mean.`;
    report(codes.warning('two-valued', source, message, { point }));
  }
}

export function liesOn({ patch, ends }: Part, location: Location): boolean {
  return (
    patch === location.patch &&
    ends.every((end, k) => end === null || Math.abs(location.parameters[k] - end) < 1e-6)
  );
}

function columnsOf(rows: number[][]): number[][] {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

function meanOf(values: number[] | Float64Array): number {
  return sumOf(values) / values.length;
}
