// What the preview draws. Plain data; a position is in the model's coordinates unless it says otherwise.
import type { Diagnostic, Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Part } from '../../solver/model/model.ts';
import type { Basis } from '../../solver/splines/basis.ts';

/** The answer for one version of a text. */
export interface Preview {
  title?: string;
  /** Absent until a patch can be built. */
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
  /** For each patch, in the order of `sidesOf`. */
  sides: SideView[];
  surface: Surface;
  /** Of all patches in turn: `dimension` coordinates each, and one weight. */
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

export interface SideView {
  part: Part;
  kind: 'outer' | 'interface' | 'slit' | 'collapsed';
  /** Across an interface. */
  partner?: Part;
  middle: number[];
  normal: number[];
  /** The text that says most of it: a boundary or a slit that takes it, else its patch. */
  source: Source;
}

/** The patches, or in 3D all their sides, sampled on grids. */
export interface Surface {
  /** x, y and z from `Scene.origin`. */
  positions: Float32Array;
  sheets: Sheet[];
  /** For each patch and direction. Absent while the mesh has a fault. */
  mesh?: MeshDirection[][];
  /** The mesh has more lines than are worth drawing, and some are left out. */
  isThinned: boolean;
}

export interface Sheet {
  part: Part;
  /** Its first vertex. The first of its two directions runs fastest. */
  start: number;
  axes: SheetAxis[];
}

export interface SheetAxis {
  count: number;
  /** The inner grid lines that lie on the geometry's knots, and on the mesh's other ones. */
  knotLines: number[];
  meshLines: number[];
}

export interface MeshDirection {
  elements: number;
  /** Of a fine mesh only the start: it is the mesh's basis from 0 up to `end`. */
  basis: Basis;
  end: number;
}

/** A point that the text gives. */
export interface WrittenPoint {
  patch: number;
  /** In the patch's net. Absent for the centre of an annulus. */
  index?: number;
  position: number[];
  /** Where it is written out, which may be in a `let`. */
  source: Source;
  /** For each coordinate, the plain number that a drag rewrites. Null for a formula, and in 3D. */
  numbers: (Source | null)[];
}

export interface BoundaryView {
  name: string;
  source: Source;
  parts: Part[];
  role: 'support' | 'load' | 'name';
  /** Where its name goes. */
  anchor?: { position: number[]; normal: number[] };
  glyphs: Glyph[];
}

export interface Glyph {
  /** `fixed`: every component is zero. `held`: the one along `vector` is. `moved`: a value is prescribed. */
  kind: 'fixed' | 'held' | 'moved' | 'force';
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
  parts?: Part[];
  points?: number[];
  probes?: number[];
}

/** A stretch of text and what it is about. Links nest, and the innermost counts. */
export interface Link extends Focus {
  source: Source;
}
