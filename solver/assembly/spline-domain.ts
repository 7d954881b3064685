import type { Part } from '../model/model.ts';
import type { SplineSpace } from '../spaces/spline-space.ts';
import { gaussAxis, pointAxis, type Axis, type Cutter } from './axis.ts';
import { GridPoints } from './grid-points.ts';
import type { Domain } from './points.ts';

export class SplineDomain implements Domain {
  readonly space: SplineSpace;
  readonly dimension: number;

  constructor(space: SplineSpace) {
    this.space = space;
    this.dimension = space.mesh.geometry.dimension;
  }

  quadrature(part: Part, extraPoints = 0, cutters?: readonly (Cutter | undefined)[]): GridPoints {
    return this.grid(part, this.gaussAxes(part.patch, extraPoints, cutters));
  }

  grid(part: Part, axes: readonly Axis[]): GridPoints {
    const onPart = part.ends.map((end, direction) => (end === null ? axes[direction] : pointAxis([end])));
    return new GridPoints(this.space, part, onPart);
  }

  /** In each element, one point more than the highest degree along each direction. */
  gaussAxes(patch: number, extraPoints = 0, cutters?: readonly (Cutter | undefined)[]): Axis[] {
    const splines = this.space.splines[patch];
    return this.space.mesh.divisions[patch].map(({ degree, breaks }, direction) => {
      const highest = Math.max(degree, ...splines.map(({ bases }) => bases[direction].degree));
      return gaussAxis(breaks, highest + 1 + extraPoints, cutters?.[direction]);
    });
  }
}
