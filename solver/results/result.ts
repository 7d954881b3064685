import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Patch } from '../geometry/geometry.ts';
import type { Balance, View } from '../problem/problem.ts';
import type { Ending, Estimate } from './estimate.ts';

/** All that a solve gives. Plain data: it survives a structured clone. */
export interface Result {
  /** `invalid` is a fault of the model. `failed` and `cancelled` keep the steps that converged. */
  status: 'solved' | 'invalid' | 'failed' | 'cancelled';
  title?: string;
  diagnostics: Diagnostic[];
  geometry?: GeometrySummary;
  /** Without the prescribed ones. */
  unknowns?: number;
  /** Those of the last step. */
  outputs: Outputs;
  steps: Step[];
  /** With `accuracy`: one for each number among the outputs, the meshes on the way, and why they went no further. */
  estimates?: Estimate[];
  meshes?: { unknowns: number; outputs: Outputs; errorShare?: number }[];
  ending?: Ending;
  /** Of a failed solve: Newton's last attempt, at a time that it did not reach. */
  unconverged?: Pick<Step, 't' | 'residuals'>;
  /** In seconds, by phase: `assembly`, `solve` and `total` at least. */
  timings: Record<string, number>;
  /** Present where the solve was asked for pictures. */
  picture?: Picture;
}

export interface GeometrySummary {
  dimension: number;
  patches: number;
  interfaces: number;
  /** Joins of unlike sides, if there are any. */
  ties?: number;
  measure: number;
}

/** In the order of the text. */
export type Outputs = Record<string, number | number[]>;

export interface Step {
  t: number;
  /** The Euclidean norm of the free rows before each Newton iteration. */
  residuals: number[];
  outputs: Outputs;
  /** For each output that rests on one `maximum` or `minimum`: the point of the undeformed body where that lies. */
  places?: Record<string, number[]>;
  /** The resultants of the loads and of the reactions, which should cancel. */
  balance?: Balance;
  /** With an `exact` block: the L2 error of each quantity that it determines, by its name (`u`, `grad(u)`, `p`). */
  errors?: Record<string, ErrorNorm>;
  /** On the last step: the indicator's estimate of the error, as a share of the energy. */
  errorShare?: number;
  /** The fields on the picture's points. Of a very long history, only some steps have one. */
  frame?: Frame;
}

export interface ErrorNorm {
  error: number;
  /** The norm of the exact quantity. */
  exact: number;
}

/** Single precision for pages, double for files. */
export type Samples = Float32Array | Float64Array;

/** The points at which fields are sampled: a structured grid through each patch. */
export interface Picture {
  dimension: 2 | 3;
  /** What `u` is. A displacement deforms the picture; a velocity is drawn as arrows and streamlines. */
  motion: View['motion'];
  /** Whether the displacement is meant to be seen at its true size. */
  finiteStrain: boolean;
  /** It is the section of a body of revolution about the y axis. */
  isAxisymmetric?: boolean;
  /** `positions` are relative to this point, so that single precision serves far from the origin. */
  origin: number[];
  /** Undeformed x, y and z of each point; z is 0 in 2D. */
  positions: Samples;
  grids: SampleGrid[];
  boundaries: { name: string; parts: GridPart[] }[];
  /** Those that each frame holds. */
  fields: PictureField[];
  /** Those that follow from them: see derived-samples.ts. */
  derived?: PictureField[];
  /** For scattered nodes: x, y and z of each node, and of both ends of each edge of their Voronoi cells. */
  cloud?: { nodes: Samples; cellEdges: Samples };
}

/**
 * Point (i, j, k) has the index offset + i + counts[0] (j + counts[1] k). Where a field may jump across
 * an element border, the border's points are there twice, with cells of no width between them.
 */
export interface SampleGrid {
  /** The patch's name. */
  name: string;
  /** Where a patch is split, each of its pieces has a grid. */
  origin?: Patch['origin'];
  offset: number;
  /** Points along u, v and w; 1 along w in 2D. */
  counts: [number, number, number];
  /** For each direction, the indices that lie on element borders. */
  elementLines: number[][];
  /** For u0, u1, v0, v1 (and w0, w1): whether the side is on the outside of the body. */
  outerSides: boolean[];
  orientation: 1 | -1;
}

/** A side, an edge or a corner of a grid: for each direction the end at which it is fixed, or null. */
export interface GridPart {
  grid: number;
  ends: (0 | 1 | null)[];
}

/** `u` is the magnitude of the motion, and `ux`, `uy`, `uz` its components. */
export interface PictureField {
  name: string;
  doc: string;
  signed: boolean;
  /** The error indicator: it spans many decades, and only the last step has it. */
  isIndicator?: boolean;
}

export interface Frame {
  /** A value at each point, for each of the picture's fields. NaN where a field is singular. */
  values: Record<string, Samples>;
  /** Replaces the picture's positions, where the geometry follows states. */
  positions?: Samples;
}

/**
 * What a running solve tells its caller: `start`, then the iterations and steps as they finish. With `accuracy` each
 * mesh starts anew once it is solved, and replaces the one before.
 */
export type SolveEvent =
  | { type: 'phase'; name: string }
  | { type: 'refining'; text: string }
  | ({ type: 'estimates' } & Pick<Result, 'estimates' | 'meshes'>)
  | { type: 'start'; geometry: GeometrySummary; unknowns: number; endTime: number; picture?: Picture }
  | { type: 'iteration'; t: number; residuals: number[] }
  /** With the diagnostics that no earlier step has told, for a caller that may never get the result. */
  | { type: 'step'; step: Step; diagnostics?: Diagnostic[] };
