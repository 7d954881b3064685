// What the preview draws. Plain data; a position is in the model's coordinates unless it says otherwise.
import type { Diagnostic, Fix, Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Part } from '../../solver/model/model.ts';
import type { Basis } from '../../solver/splines/basis.ts';

/** The answer for one version of a text. */
export interface Preview {
  title?: string;
  /** Absent until there is something to draw. */
  scene?: Scene;
  /** The text has lost a patch to a fault, so the scene is an earlier one and its sources are out of date. */
  isStale: boolean;
  /** The errors, and every other diagnostic that has a point. */
  faults: Diagnostic[];
}

export interface Scene {
  dimension: 2 | 3;
  /** The middle of the control points' box. */
  origin: number[];
  patches: PatchView[];
  regions: RegionView[];
  curves: CurveView[];
  sketches: Sketch[];
  /** For each patch, in the order of `sidesOf`. */
  sides: SideView[];
  surface: Surface;
  /** `accuracy` will refine the mesh that is drawn. */
  isAdaptive: boolean;
  /** The body is this section, revolved about the y axis. */
  isAxisymmetric: boolean;
  /** Of all patches in turn, but for those of regions: `dimension` coordinates each, and one weight. */
  net: { points: Float64Array; weights: Float64Array };
  written: WrittenPoint[];
  boundaries: BoundaryView[];
  bodyLoad: Glyph[];
  probes: Probe[];
  /** The formulation's scattered nodes: x, y and z from `origin`. */
  nodes: Float32Array;
  links: Link[];
}

export interface PatchView {
  name: string;
  source: Source;
  /** Of a patch that the user never sees: its place in `Scene.regions`. */
  region?: number;
  /** For such a patch of a solid: whether the outline has a kink at each of its corners, u running fastest. */
  kinks?: boolean[];
  /** As written, like the control net. */
  bases: Basis[];
  /** Where its control points start in `Scene.net`. */
  firstPoint: number;
  isRational: boolean;
  orientation: 1 | -1;
  isFolded: boolean;
  centre: number[];
  /** A place near the corner where the parameters start, and the unit vector along each of them there. */
  frame: { position: number[]; directions: number[][] };
}

export interface RegionView {
  name: string;
  source: Source;
  firstPatch: number;
  patchCount: number;
  /** The patch that has the most room for its name. */
  namedPatch: number;
  holes: number;
  /** Within its outline, before any sweep. */
  area: number;
}

/** What one click takes of a region's boundary: an item of its outline with its copies, or a cap of a solid. */
export interface CurveView {
  region: number;
  label: string;
  /** Those under which `P.NAME` takes it. */
  names: string[];
  parts: Part[];
  /** Absent for a cap. */
  length?: number;
  source: Source;
  /** `source` is the figure that draws it. */
  isFigure?: boolean;
}

/** A region that has no layout, as polylines. */
export interface Sketch {
  name: string;
  source: Source;
  lines: number[][][];
  /** The regions of a drawing that has several, each with the edit that chooses it. */
  choices: { loops: number[][][]; fix: Fix }[];
}

/** A part, or as much of it as lies in a box of its patch's parameters. */
export interface Stretch extends Part {
  box?: number[][];
}

/** How a side takes part in a join of unlike sides. */
export interface TieView {
  /** The same for all sides of one join. */
  index: number;
  /** Those that lie against this one. Of a region, one stands for all. */
  partners: Part[];
  covered: Stretch[];
  free: Stretch[];
  /** Both banks cover the same place, so only one is drawn. */
  isDrawn: boolean;
}

export interface SideView {
  part: Part;
  /** A seam joins two patches of one region, and has neither a middle nor a normal. A `tied` side has no free rest. */
  kind: 'outer' | 'interface' | 'tied' | 'seam' | 'slit' | 'collapsed';
  /** Across an interface. */
  partner?: Part;
  tie?: TieView;
  /** Its place in `Scene.curves`. */
  curve?: number;
  middle: number[];
  normal: number[];
  /** The text that says most of it: a boundary or a slit that takes it, else its patch. */
  source: Source;
}

/** The patches, or in 3D all their sides, sampled on grids. */
export interface Surface {
  /** x, y and z from `Scene.origin`. */
  positions: Float32Array;
  /** Where the mesh splits a patch, each piece has its own. */
  sheets: Sheet[];
  /** For each patch, each of its pieces and each direction. Absent while the mesh has a fault. */
  mesh?: MeshDirection[][][];
  /** The mesh has more lines than are worth drawing, and some are left out. */
  isThinned: boolean;
}

export interface Sheet {
  part: Part;
  /** The range of the patch's parameters that it covers in each direction. */
  box: number[][];
  /** Its first vertex. The first of its two directions runs fastest. */
  start: number;
  axes: SheetAxis[];
}

export interface SheetAxis {
  count: number;
  /** The grid lines within the patch that lie on the geometry's knots, and on the mesh's other ones. */
  knotLines: number[];
  meshLines: number[];
}

export interface MeshDirection {
  elements: number;
  /** Of a fine mesh only the start: it is the mesh's basis from 0 up to `end`. */
  basis: Basis;
  end: number;
}

/** A point that the text gives, or the place at which one of its lengths is taken hold of. */
export interface WrittenPoint {
  /** Absent in a region. */
  patch?: number;
  /** In the patch's net. */
  index?: number;
  /** Where it has no place in a net: what it is, such as `plate: centre`. */
  label?: string;
  position: number[];
  /** Where it is written out, which may be in a `let`. */
  source: Source;
  /** Its coordinates before the shape is turned and moved, or the one length. */
  values: number[];
  /** How `position` moves with each value. They are at right angles. */
  axes: number[][];
  /** For each value, the number that a drag rewrites. Null for a formula, and in 3D. */
  numbers: (WrittenNumber | null)[];
  /** For the radius of an arc between two corners. Its axis is then that of the arc's sagitta. */
  halfChord?: number;
}

export interface WrittenNumber extends Source {
  /** The value is this multiple of the number. */
  factor?: number;
  /** The `let` that it is the value of. */
  holder?: string;
}

export interface BoundaryView {
  name: string;
  source: Source;
  parts: Stretch[];
  role: 'support' | 'load' | 'name';
  /** Where its name goes. */
  anchor?: { position: number[]; normal: number[] };
  glyphs: Glyph[];
}

export interface Glyph {
  /** `fixed`: every component is zero. `held`: the one along `vector` is. `moved`: a value is prescribed. */
  kind: 'fixed' | 'held' | 'moved' | 'spring' | 'force';
  position: number[];
  /** Points away from the body. Zero inside it. */
  normal: number[];
  /** The longest of a setting has length 1. */
  vector: number[];
}

/** The point of an `at`. */
export interface Probe {
  outputs: string[];
  position: number[];
  source: Source;
}

/** What is highlighted. Points and probes are indices into the scene's `written` and `probes`. */
export interface Focus {
  parts?: Stretch[];
  points?: number[];
  probes?: number[];
  /** The place in `Scene.curves` of the curve that `parts` make up. */
  curve?: number;
}

/** A stretch of text and what it is about. Links nest, and the innermost counts. */
export interface Link extends Focus {
  source: Source;
}
