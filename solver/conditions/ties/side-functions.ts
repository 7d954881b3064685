import { sum } from 'd3-array';
import { alongOf, partNurbs } from '../../geometry/parts.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import type { Part } from '../../model/model.ts';
import { functionsOn } from '../../spaces/spline-field.ts';
import type { SplineSpace } from '../../spaces/spline-space.ts';
import { basisDerivatives, basisSize, findSpan, type Basis } from '../../splines/basis.ts';
import { shiftedNurbs, type Nurbs } from '../../splines/nurbs.ts';
import { flatIndex, gridOffsets, range, stridesOf } from '../../splines/tensor.ts';

/** A sum over nodes, by node. */
export type NodeSum = Map<number, number>;

/** The functions of a space's first field, which is nodal, on one side. Each list has the side's first direction fastest. */
export class SideFunctions {
  readonly side: Part;
  readonly kinematics: Kinematics;
  readonly nurbs: Nurbs;
  readonly bases: Basis[];
  readonly counts: number[];
  readonly nodes: number[];
  readonly weights: number[];

  /** With a `shift`, the side is taken to lie so much further on. */
  constructor(space: SplineSpace, side: Part, shift?: readonly number[]) {
    const components = space.fields[0].splines[side.patch];
    const [spline] = components;
    const locals = functionsOn(spline, side);
    this.side = side;
    this.kinematics = space.mesh.kinematics;
    this.nurbs = shiftedNurbs(partNurbs(space.mesh.geometry, side), shift);
    this.bases = alongOf(side).map((direction) => spline.bases[direction]);
    this.counts = this.bases.map(basisSize);
    this.nodes = locals.map((local) => spline.dofs[local] / components.length);
    this.weights = locals.map((local) => spline.scale[local]);
  }

  /** The element that holds some parameters, as its first function. */
  elementAt(parameters: readonly number[]): number {
    const firsts = this.bases.map((basis, k) => findSpan(basis, parameters[k]) - basis.degree);
    return flatIndex(this.counts, firsts);
  }

  /** The functions that live on an element. */
  functionsIn(element: number): number[] {
    const strides = stridesOf(this.counts);
    const offsets = gridOffsets(
      this.bases.map(({ degree }, k) => range(degree + 1).map((a) => a * strides[k])),
    );
    return offsets.map((offset) => element + offset);
  }

  /** The field's value at some parameters, in its nodes. */
  sumAt(parameters: readonly number[]): NodeSum {
    const { weighted } = this.valuesAt(parameters);
    const total: NodeSum = new Map();
    this.functionsIn(this.elementAt(parameters)).forEach((each, a) =>
      total.set(this.nodes[each], (total.get(this.nodes[each]) ?? 0) + weighted[a]),
    );
    return total;
  }

  /** The values of the functions that live there: as plain B-splines, and with their weights. */
  valuesAt(parameters: readonly number[]): { plain: number[]; weighted: number[] } {
    let plain = [1];
    this.bases.forEach((basis, k) => {
      const own = new Float64Array(basis.degree + 1);
      basisDerivatives(basis, findSpan(basis, parameters[k]), parameters[k], 0, own);
      const earlier = plain;
      plain = [];
      for (const value of own) for (const factor of earlier) plain.push(value * factor);
    });
    const products = this.functionsIn(this.elementAt(parameters)).map(
      (each, a) => plain[a] * this.weights[each],
    );
    const total = sum(products);
    return { plain, weighted: products.map((value) => value / total) };
  }
}
