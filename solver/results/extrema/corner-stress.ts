import { pointAxis } from '../../assembly/axis.ts';
import { wholePatch } from '../../assembly/points.ts';
import { cached } from '../../cache.ts';
import { field } from '../../expression/build.ts';
import type { Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { TENSOR_COMPONENTS } from '../../model/fields.ts';
import { motionField } from '../../problem/fields.ts';
import type { Setup, Solution, View } from '../../problem/problem.ts';
import { between } from '../../splines/cells.ts';
import { hasField, resolveFields, type FieldExpression } from '../field-expression.ts';
import type { Peak } from './peak-search.ts';
import { sampledOf, SampleGrid } from './sample-grid.ts';

/** A location, and the element from which it is approached. */
export type Corner = Omit<Peak, 'value'>;

/** A strain below this share of the motion over the body's size is round-off. */
const ROUND_OFF = 1e-10;

/** The one point at a share of the way from a corner to the middle of its element. */
export function gridInside(
  view: View,
  { patch, parameters, element }: Corner,
  share: number,
  isRegular = false,
): SampleGrid {
  const axes = element.map((span, k) => {
    const middle = between(span, 0.5);
    return pointAxis([between([parameters[k], middle], share)], [middle]);
  });
  return new SampleGrid(view, wholePatch(patch, axes.length), axes, isRegular ? false : undefined);
}

/** The norm of the stress on the way from a corner to the middle of its element. */
export class CornerStress {
  private readonly setup: Setup;
  private readonly view: View;
  private readonly stresses = new Map<boolean, FieldExpression>();
  private motion: FieldExpression | undefined;

  constructor(setup: Setup, view: View) {
    this.setup = setup;
    this.view = view;
  }

  inside(corner: Corner, share: number, solution: Solution, variables: Variables, isExact = false): number {
    const size = cached(this.stresses, isExact, () => {
      const components = Object.keys(TENSOR_COMPONENTS).map((suffix) => field(`s${suffix}`, '', isExact));
      const known = components.filter((each) => hasField(each, this.view));
      return resolveFields([magnitude(known)], this.view, this.setup.block.source);
    });
    return gridInside(this.view, corner, share, true).valuesOf(sampledOf(size, solution, variables))[0];
  }

  /** The stress that round-off may leave of a rigid motion. */
  roundOffAt(corner: Corner, solution: Solution, variables: Variables): number {
    const { setup, view } = this;
    if (view.motion === 'none') return 0;
    const { size, dimension } = setup.mesh.geometry;
    this.motion ??= resolveFields([magnitude(motionField(dimension))], view, setup.block.source);
    const [motion] = gridInside(view, corner, 1, true).valuesOf(sampledOf(this.motion, solution, variables));
    const modulus = setup.materials[corner.patch]?.constants.mu ?? 0;
    return ROUND_OFF * modulus * (motion / size + Number(view.finiteStrain));
  }
}
