import type { Source } from '../diagnostics/diagnostic.ts';
import type { Kinematics } from '../kinematics/kinematics.ts';
import type { Part } from '../model/model.ts';
import type { Break } from '../splines/basis.ts';
import type { Nurbs } from '../splines/nurbs.ts';

/** The names of the parametric directions. */
export const DIRECTIONS: readonly string[] = ['u', 'v', 'w'];

/** The checked patches of a model, and how they meet. */
export interface Geometry {
  dimension: 2 | 3;
  /** In the order of `Model.patches`. One that has been split stands here as its pieces. */
  patches: Patch[];
  interfaces: Interface[];
  ties: Tie[];
  collapses: Collapse[];
  /** The sides that are neither joined nor collapsed to less than a side. A slit's two sides are here, and one that a tie covers in part. */
  outerSides: Part[];
  /** The centre and the diagonal of the control points' bounding box. Tolerances are relative to `size`. */
  centre: number[];
  size: number;
  /** Area or volume. */
  measure: number;
}

export interface Patch {
  name: string;
  /** Its knots run from 0 to 1 in every direction. */
  nurbs: Nurbs;
  /** The sign of det J: -1 for a left-handed patch. */
  orientation: 1 | -1;
  /** Points this close are one: 2e-6 of the model's size, and less in a thin patch. */
  tolerance: number;
  source: Source;
  /** Equal among the patches that one region was laid out in, which also share its name. */
  region?: number;
  /** Its place in `Model.patches`, and the range of that patch's parameters which it covers in each direction. */
  origin: { patch: number; box: number[][] };
}

/** Two whole sides with the same parametrisation, up to a turn or a mirroring. They may share a patch. */
export interface Interface {
  first: Part;
  second: Part;
  /** For each direction of the first patch, the one across the side included, the second patch's. */
  directions: number[];
  /** For each direction of the first patch, whether its partner runs the other way. */
  reversed: boolean[];
}

/** Unlike sides that lie against each other, and are to move together. Each bank has the sides that face one way. */
export interface Tie {
  banks: [Part[], Part[]];
  /** The widest gap between them. */
  reach: number;
  /** Between two pieces of a split mesh: where the first bank's one side lies on the second's. */
  embedding?: Embedding;
  /** Of periodic sides, which do not touch: what takes the first bank onto the second. */
  shift?: number[];
}

/** For each direction along a side: that of the other side's patch, and its parameters at the side's two ends. */
export type Embedding = { direction: number; span: number[] }[];

/** A side, or in 3D an edge, along which the position does not change in the given directions. */
export interface Collapse {
  part: Part;
  directions: number[];
}

/** A place in the body, by its parameters. */
export interface Location {
  patch: number;
  parameters: number[];
}

/** How the patches are cut into elements. Across each interface the divisions are equal. */
export interface Mesh {
  geometry: Geometry;
  kinematics: Kinematics;
  /** For each patch, for each direction. */
  divisions: Division[][];
}

/** What a formulation asks of a mesh. */
export interface MeshNeeds {
  /** It can join unlike sides, so that patches may be split and refined each by itself. */
  mayTie: boolean;
  /** A cell is one element of the coarsest field: so many elements of the mesh along each direction. */
  elementsPerCell: 1 | 2;
  /** Of a patch: in an element thinner than this, round-off spoils the highest derivatives. */
  thinnest?: number;
}

export interface Division {
  degree: number;
  /** The borders of the elements, 0 and 1 included. `basisOn(degree, breaks)` holds the geometry exactly. */
  breaks: MeshBreak[];
  /** Elements per knot span of the geometry. Where the spans differ, the most. */
  parts: number;
  /** Across a knot that the mesh makes. */
  continuity: number;
  /** The highest degree of the geometry along this direction, here or in a patch joined to it. */
  geometryDegree: number;
  /** Where `elements` and `degree` are set, for messages and quick fixes. */
  elementsSource: Source;
  degreeSource: Source;
}

export interface MeshBreak extends Break {
  /** The continuity of the geometry's own basis here: Infinity at a cut that the mesh made. */
  geometryContinuity: number;
}
