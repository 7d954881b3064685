import type { Source } from '../diagnostics/diagnostic.ts';
import type { Expr, Variables } from '../expression/expression.ts';
import type { Nurbs } from '../splines/nurbs.ts';

/** A model with every name resolved and every `let` inlined. Plain data: it survives a structured clone. */
export interface Model {
  title?: string;
  dimension: 2 | 3;
  patches: PatchDefinition[];
  slits: Slit[];
  materials: PatchBlock[];
  formulation?: Block;
  meshes: PatchBlock[];
  boundaries: Boundary[];
  loads?: Block;
  exact?: Block;
  solve?: Block;
  states: State[];
  outputs: Output[];
  drawnLets?: DrawnLet[];
  /** For a convergence check: another mesh than the one that is written. */
  refinement?: Refinement;
}

/** The mesh is made `divisor` times as coarse as it is written, and each element is then cut into `factor`. */
export interface Refinement {
  divisor: number;
  factor: number;
}

/** A `let` that depends on result fields, or a component of one. Pictures show it beside them. */
export interface DrawnLet {
  name: string;
  value: Expr;
  source: Source;
}

/** A setting's value, of the type that its `SettingSpec` asks for. */
export type Value = {
  source: Source;
  /** Where the value is written out, if `source` only names a `let`. Quick fixes edit this text. */
  definition?: Source;
  /** The text mentions `t`, directly or through a `let`, even if simplification removed it. */
  usesTime?: boolean;
  /** In an outline: the lets that it came through, by which `P.NAME` selects it. */
  lets?: string[];
} & (
  | { type: 'number' | 'boolean'; expr: Expr }
  | { type: 'vector'; components: Expr[] }
  | { type: 'list'; items: Value[] }
  /** An item of an outline, such as `circle(C, r)`, with its arguments. */
  | { type: 'figure'; kind: string; items: Value[] }
  | { type: 'drawing'; drawing: Drawing }
  | { type: 'string' | 'word'; text: string }
);

/** The lines and curves of a DXF or an SVG file. */
export interface Drawing {
  /** Each with its label in the file, and the name that follows `P.`. Labels differ by more than their case. */
  layers: { label: string; name: string }[];
  strokes: {
    /** The labels of its layer and of those around that. */
    layers: string[];
    /** A run of rational Bézier curves, end to end. */
    curves: { points: number[][]; weights: number[] }[];
    /** It fills the whole page, so it may be a background. */
    fillsPage?: boolean;
  }[];
  /** What may have been a part of the outline, and was not read as it is drawn. */
  doubts: string[];
}

export interface Block {
  /** `elastic`, `mixed`, `annulus`; `nurbs` for a patch written out; else the statement's own word. */
  kind: string;
  /** Only what the text gives: defaults are in the block's spec. */
  settings: Partial<Record<string, Value>>;
  /** The token to mark for a fault of the whole block: its name, else its kind, else its first word. */
  source: Source;
  /** From its `{` to its `}`. */
  braces?: Source;
  /** As for a `Value`, where a `let` holds the kind. */
  definition?: Source;
}

export interface PatchBlock extends Block {
  /** Indices into `Model.patches`. Absent: every patch that no other such block names. */
  patches?: number[];
}

export type PatchDefinition = { name: string; source: Source } & (
  { shape: Block; laid?: LaidPatch } | { imported: Nurbs }
);

/** One of the patches that a region has been replaced by, before its shape places it. */
export interface LaidPatch {
  /** The region's place among the patches as they are written. */
  region: number;
  /** All the patches of the region, laid out for the variables as they start, and which of them this is. */
  layout: { patches: Nurbs[]; variables: Variables };
  index: number;
}

/** A side of a patch, an edge or a corner; with no end fixed, the whole patch. */
export interface Part {
  patch: number;
  /** For each of u, v and w: the end at which it is fixed, or null where it runs. `u1.v0` in 3D is [1, 0, null]. */
  ends: (0 | 1 | null)[];
}

/** With no end fixed and no name, it stands for the outer sides of the patch. */
export interface PartReference extends Part {
  source: Source;
  /** Of a region: the name of some of its curves, or of a corner. */
  name?: string;
}

export interface Slit {
  sides: PartReference[];
  source: Source;
}

export type Selection =
  | { by: 'parts'; parts: PartReference[] }
  | { by: 'all'; source: Source }
  | { by: 'condition'; condition: Expr; source: Source };

export interface Boundary extends Block {
  name: string;
  selection: Selection;
}

/** Expressions read it as the variable `stateVariable(name)`. */
export interface State {
  name: string;
  start: number;
  rate: Expr;
  source: Source;
}

export interface Output {
  name: string;
  /** One expression for a number; one for each component of a vector. */
  value: Expr | Expr[];
  source: Source;
}
