import { divide, field, multiply } from '../expression/build.ts';
import type { Expr } from '../expression/expression.ts';
import type { Interface, Mesh } from '../geometry/geometry.ts';
import { numberNodes } from '../geometry/mesh/numbering.ts';
import type { Part } from '../model/model.ts';
import { basisOn, basisSize, type Basis } from '../splines/basis.ts';
import { indicesAt } from '../splines/nurbs.ts';
import { refineNurbs } from '../splines/refine.ts';
import { isRational, type PatchMap } from './patch-map.ts';

/** One scalar spline on one patch: the sum over its functions A of scale[A] c[dofs[A]] B_A. */
export interface Spline {
  /** What its jets are called. Unique among the splines of a space. */
  name: string;
  bases: Basis[];
  dofs: Int32Array;
  /** NURBS weights, or the signs of a Piola field. */
  scale: Float64Array;
}

/** An unknown field: its splines, and the map that turns them into physical quantities. */
export interface SplineField {
  /** The number of its coefficients, which `dofs` count from 0. */
  size: number;
  /** For each patch, one spline for each component. */
  splines: Spline[][];
  isMultiplier: boolean;
  /** The fields that forms may use (`ux`, `q`, `psi`), in the jets of the splines. */
  define(map: PatchMap): Record<string, Expr>;
}

export interface NodalOptions {
  /** The names of the components. Node n has the coefficients n * names.length + component. */
  names: readonly string[];
  /** For each patch. */
  bases: Basis[][];
  /** NURBS with the geometry's weights, which the bases must then hold; else plain B-splines. */
  isoparametric: boolean;
  /** Where the field is continuous. By default, across every interface, and at the corners of ties. */
  joined?: readonly Interface[];
  isMultiplier?: boolean;
}

/** The bases that the mesh asks for. */
export function meshBases(mesh: Mesh): Basis[][] {
  return mesh.divisions.map((divisions) => divisions.map(({ degree, breaks }) => basisOn(degree, breaks)));
}

/** A field whose components share one scalar space, and are mapped by composition alone. */
export function nodalField({ geometry }: Mesh, options: NodalOptions): SplineField {
  const { names, bases, isoparametric, joined, isMultiplier = false } = options;
  const counts = bases.map((each) => each.map(basisSize));
  const { nodes, count } = numberNodes(
    geometry,
    counts,
    joined ?? geometry.interfaces,
    joined ? [] : geometry.ties,
  );
  const splines = geometry.patches.map(({ nurbs }, patch) => {
    const isWeighted = isoparametric && isRational(nurbs);
    const scale = isWeighted
      ? refineNurbs(nurbs, bases[patch]).weights
      : new Float64Array(nodes[patch].length).fill(1);
    return names.map((name, component) => {
      const dofs = nodes[patch].map((node) => node * names.length + component);
      return { name, bases: bases[patch], dofs, scale };
    });
  });
  return {
    size: count * names.length,
    splines,
    isMultiplier,
    define(map) {
      const factor = isoparametric ? divide(1, map.weight) : 1;
      return Object.fromEntries(names.map((name) => [name, multiply(field(name), factor)]));
    },
  };
}

/** The functions of a spline that do not vanish on a part, as indices into its `dofs` and `scale`. */
export function functionsOn({ bases }: Spline, part: Part): number[] {
  return indicesAt(bases.map(basisSize), part.ends);
}
