import { once } from '../../cache.ts';
import { constant, field } from '../../expression/build.ts';
import { evaluate } from '../../expression/compile.ts';
import type { Field, Variables } from '../../expression/expression.ts';
import { norm } from '../../geometry/vectors.ts';
import { isRough } from '../../problem/fields.ts';
import type { Setup, Solution, View } from '../../problem/problem.ts';
import { between } from '../../splines/cells.ts';
import { combinations, range } from '../../splines/tensor.ts';
import { hasField, resolveFields } from '../field-expression.ts';
import { CornerStress, gridInside } from './corner-stress.ts';
import type { Peak } from './peak-search.ts';
import { sampledOf } from './sample-grid.ts';
import { SingularPoints, type Singularity } from './singular-points.ts';

/**
 * How many elements away a peak still belongs to what lies on a border of its element, or of its patch: the computed
 * field swings beside a singular point. On a coarse mesh the reach ends at `most` of the patch.
 */
const REACH = { element: 0.25, patch: 1.25, most: 0.25, mostAmongNodes: 0.03 };

/** A ridge is looked for on so many rays, this share of half an element from a corner. Between two it drops this much. */
const RIDGE = { rays: 24, distance: 0.02, drop: 0.005 };

const SINGULAR_MAP: Singularity = {
  cause: 'where the map of its patch is singular',
  remedy: 'Split the patch there',
};

/** Tells whether a peak owes its height to a singular point. */
export class SingularPeaks {
  isLastStep = false;
  private readonly setup: Setup;
  private readonly view: View;
  private readonly points = once(() => new SingularPoints(this.setup));
  private readonly stress: CornerStress;

  constructor(setup: Setup, view: View) {
    this.setup = setup;
    this.view = view;
    this.stress = new CornerStress(setup, view);
  }

  /** `fields` are those that the peak is made from. */
  singularityNear(
    peak: Peak,
    sampled: ReturnType<typeof sampledOf>,
    fields: readonly Field[],
    solution: Solution,
    variables: Variables,
  ): { corner: Peak; singularity: Singularity } | undefined {
    // A field that is zero at its peak, as `ep` is before yield, owes nothing to a singular point.
    if (peak.value === 0) return undefined;
    if (fields.length === 0 || this.isCappedByYield(peak, fields, solution, variables)) return undefined;
    for (const corner of [peak, ...this.ridgeEnds(peak, sampled)].flatMap((each) => this.cornersNear(each))) {
      const singularity = this.singularityAt(corner, fields.some(isRough), solution, variables);
      if (singularity) return { corner, singularity };
    }
    return undefined;
  }

  /** A yield stress with a bound is one for `mises` too, on any mesh. Until the last step, the peak may yet reach it. */
  private isCappedByYield(
    peak: Peak,
    fields: readonly Field[],
    solution: Solution,
    variables: Variables,
  ): boolean {
    const yieldStress = this.setup.materials[peak.patch]?.yieldStress;
    if (!yieldStress || !fields.every(({ name, by }) => !by && ['mises', 'tresca'].includes(name)))
      return false;
    const [initial, late, later] = [0, 10, 1000].map((ep) => evaluate(yieldStress(constant(ep))));
    if (!agree(late, later, 1e-3)) return false;
    if (!this.isLastStep) return true;
    const mises = resolveFields([field('mises')], this.view, this.setup.block.source);
    return gridInside(this.view, peak, 0).valuesOf(sampledOf(mises, solution, variables))[0] > 0.95 * initial;
  }

  /**
   * Among nodes the strain is level along curves that end in a node, and round-off chooses the peak's place on such a
   * ridge. These are the corners of its element that are as high, from some direction.
   */
  private ridgeEnds(peak: Peak, sampled: ReturnType<typeof sampledOf>): Peak[] {
    if (!this.view.cloud) return [];
    const isAsHigh = (corner: number[], ray: number): boolean => {
      const angle = (Math.PI / 2) * ((ray + 0.5) / RIDGE.rays);
      const parameters = [Math.cos(angle), Math.sin(angle)].map((share, k) =>
        between([corner[k], between(peak.element[k], 0.5)], RIDGE.distance * share),
      );
      const [value] = gridInside(this.view, { ...peak, parameters }, 0).valuesOf(sampled);
      return peak.value - value <= RIDGE.drop * Math.abs(peak.value);
    };
    return combinations(peak.element)
      .filter((corner) => range(RIDGE.rays).some((ray) => isAsHigh(corner, ray)))
      .map((parameters) => ({ ...peak, parameters }));
  }

  /** The peak moved onto the near borders of its element, and onto those of its patch if that is another place. */
  private cornersNear(peak: Peak): Peak[] {
    const most = this.view.cloud ? REACH.mostAmongNodes : REACH.most;
    const nearest = (k: number, borders: number[], elements: number): number | undefined => {
      const reach = Math.min(most, elements * (peak.element[k][1] - peak.element[k][0]));
      return borders.find((border) => Math.abs(peak.parameters[k] - border) <= reach);
    };
    const own = peak.parameters.map((value, k) => nearest(k, peak.element[k], REACH.element) ?? value);
    const outer = own.map((value, k) => nearest(k, [0, 1], REACH.patch) ?? value);
    if (outer.every((value, k) => value === own[k])) return [{ ...peak, parameters: own }];
    const element = this.setup.mesh.divisions[peak.patch].map(({ breaks }, k) => {
      if (outer[k] === own[k]) return peak.element[k];
      return (outer[k] === 0 ? breaks.slice(0, 2) : breaks.slice(-2)).map(({ value }) => value);
    });
    return [
      { ...peak, parameters: own },
      { ...peak, parameters: outer, element },
    ];
  }

  private singularityAt(
    corner: Peak,
    readsRough: boolean,
    solution: Solution,
    variables: Variables,
  ): Singularity | undefined {
    const { size, dimension } = this.setup.mesh.geometry;
    const { singularInset = 1e-4 } = this.view;
    const stressAt = (inset: number, isExact = false): number =>
      this.stress.inside(corner, inset, solution, variables, isExact);
    if (stressAt(1) <= this.stress.roundOffAt(corner, solution, variables)) return undefined;
    const isAtSingularMap = readsRough && gridInside(this.view, corner, 0).isSingular;
    if (isAtSingularMap && stressAt(singularInset) > 1.1 * stressAt(10 * singularInset)) return SINGULAR_MAP;

    const carriesForce = (boundary: number): boolean =>
      norm(solution.supportLoad(boundary).force) > 1e-7 * stressAt(1) * size ** (dimension - 1);
    const singularity = this.points().at(corner, corner.element, { variables, carriesForce });
    if (!singularity || !(readsRough || singularity.affectsMotion)) return undefined;

    // The loads may leave the singular mode at rest. Then the stress is uniform, or an exact one shows its bound.
    if (agree(stressAt(0.01), stressAt(1), 1e-4)) return undefined;
    const hasExact = hasField(field('sxy', '', true), this.view);
    return hasExact && agree(stressAt(1e-9, true), stressAt(1e-6, true), 1e-3) ? undefined : singularity;
  }
}

function agree(a: number, b: number, share: number): boolean {
  return Math.abs(a - b) <= share * Math.min(a, b);
}
