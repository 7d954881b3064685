import { cached } from '../cache.ts';
import type { Expr } from '../expression/expression.ts';
import type { Mesh } from '../geometry/geometry.ts';
import type { UnknownLayout } from '../linear/matrix.ts';
import type { Part } from '../model/model.ts';
import { grevillePoints } from '../splines/basis.ts';
import { partChart, type Chart } from './chart.ts';
import { createLayout } from './layout.ts';
import { isRational, patchMap } from './patch-map.ts';
import type { Spline, SplineField } from './spline-field.ts';

/** Several fields on one mesh. Their coefficients follow one another in one vector. */
export class SplineSpace {
  readonly mesh: Mesh;
  readonly fields: readonly SplineField[];
  /** Where each field's coefficients start. */
  readonly offsets: number[] = [];
  readonly size: number = 0;
  /** For each patch, the splines of all fields, with their dofs counted in the whole vector. */
  readonly splines: Spline[][];
  private readonly charts = new Map<string, Chart>();

  constructor(mesh: Mesh, fields: readonly SplineField[]) {
    this.mesh = mesh;
    this.fields = fields;
    for (const { size } of fields) {
      this.offsets.push(this.size);
      this.size += size;
    }
    this.splines = mesh.divisions.map((_, patch) =>
      fields.flatMap((field, index) =>
        field.splines[patch].map((each) => shifted(each, this.offsets[index])),
      ),
    );
  }

  /** Parts of one kind share a chart, and so they share compiled forms. */
  chart({ patch, ends }: Part): Chart {
    const { dimension, patches } = this.mesh.geometry;
    const rational = isRational(patches[patch].nurbs);
    return cached(this.charts, `${rational} ${ends.map((end) => end === null).join()}`, () => {
      const map = patchMap(dimension, rational);
      const defined: Record<string, Expr> = Object.assign({}, ...this.fields.map((each) => each.define(map)));
      return partChart(map, ends, defined, this.mesh);
    });
  }

  layout(): UnknownLayout {
    const layout = createLayout(this.size);
    this.fields.forEach(({ splines, size, isMultiplier }, index) => {
      const offset = this.offsets[index];
      layout.isMultiplier.fill(Number(isMultiplier), offset, offset + size);
      splines.forEach((components, patch) => {
        components.forEach(({ bases, dofs }, component) => {
          const [alongU, alongV, alongW = [0]] = bases.map(grevillePoints);
          let local = 0;
          for (const w of alongW) {
            for (const v of alongV) {
              for (const u of alongU) {
                const dof = offset + dofs[local++];
                layout.patch[dof] = patch;
                layout.component[dof] = component % 3;
                layout.position[3 * dof] = u;
                layout.position[3 * dof + 1] = v;
                layout.position[3 * dof + 2] = w;
              }
            }
          }
        });
      });
    });
    return layout;
  }
}

function shifted(spline: Spline, offset: number): Spline {
  return offset === 0 ? spline : { ...spline, dofs: spline.dofs.map((dof) => dof + offset) };
}
