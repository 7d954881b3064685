import type { Term } from '../assembly/assembler.ts';
import type { Domain } from '../assembly/points.ts';
import type { Report, Source } from '../diagnostics/diagnostic.ts';
import type { Expr, Field, Variables } from '../expression/expression.ts';
import type { Mesh, MeshNeeds } from '../geometry/geometry.ts';
import type { UnknownLayout } from '../linear/matrix.ts';
import type { Material } from '../materials/material.ts';
import type { Block, Model, Part } from '../model/model.ts';
import type { BlockSpec } from '../model/spec.ts';
import type { Constraints } from '../spaces/constraints.ts';

/** An entry of the table of formulations. */
export interface Formulation extends BlockSpec {
  /** Throws a ModelError for what the formulation cannot do. It runs as the user types, so `discretise` waits. */
  plan(setup: Setup): Plan;
  /** What it asks of a mesh, where that is not one element to a cell and matching sides. */
  meshNeeds?(block: Block): Partial<MeshNeeds>;
  /** Settings that discretise the body apart from the mesh. A convergence check's meshes go without them. */
  besideMesh?: string[];
}

/** A model with its geometry built, as every formulation receives it. */
export interface Setup {
  model: Model;
  /** The model's formulation, or the one chosen for it. */
  block: Block;
  mesh: Mesh;
  /** The parts of each of the model's boundaries. */
  boundaries: Part[][];
  /** For each patch of the mesh's geometry, its material, if it has one. */
  materials: (Material | undefined)[];
  /** The values of `t` and the states for which the geometry was built. */
  variables: Variables;
  report: Report;
}

export interface Plan {
  /** Estimates that cost nothing, to refuse a model before anything is allocated for it. */
  coefficients: number;
  matrixEntries: number;
  orders?: Orders;
  doubt?: Doubt;
  /** The codes of findings that hold for one mesh only. A quick check on a coarser mesh leaves them out. */
  meshCodes?: string[];
  discretise(): Problem;
}

/** Why values may seem to converge, and yet be wrong. No estimate is given for them. */
export interface Doubt {
  reason: string;
  remedy: string;
  /** The outputs that it concerns. Absent: every quantity. */
  outputs?: string[];
}

/**
 * The powers of h at which theory has the L2 errors of a smooth solution fall; a derivative loses one. What
 * theory does not settle is left out.
 */
export interface Orders {
  u?: number;
  p?: number;
  stress?: number;
}

/** The discrete equations: the residual of `terms` and `loads` vanishes on the free rows. */
export interface Problem {
  /** Of every coefficient, prescribed or not. */
  layout: UnknownLayout;
  constraints: Constraints;
  /** The count that the user is told. */
  unknowns: number;
  terms: Term[];
  /** Their residual is minus the load. They couple no functions that `terms` do not. */
  loads: Term[];
  nullModes: NullMode[];
  /** `smooth` and `plastic` are nonlinear. The second has kinks, and needs a line search. */
  character: 'linear' | 'smooth' | 'plastic';
  isSymmetric: boolean;
  /** Where it asks more or less of a solution than is usual. */
  tolerances?: Partial<Tolerances>;
  /** For `infsup`, if there is a pressure. */
  pair?: StablePair;
  view: View;
  /** The constraints' offset g at this time. Throws a ModelError if the loads or values then admit no solution. */
  prescribe(variables: Variables): Float64Array;
  /** Keeps the history of the state that was assembled last. */
  commit?(): void;
  /** Of a nonlinear problem: the same body with its history under other conditions, and a state of it in that problem's terms. */
  under?(setup: Setup, coefficients: Float64Array): { problem: Problem; coefficients: Float64Array };
  solution(equilibrium: Equilibrium): Solution;
  /** Releases the linear solvers of its own post-processing. A kept solution that needs them later makes them anew. */
  dispose?(): void;
}

export interface Tolerances {
  /** A linear solution is refined until round-off leaves this relative error. `advice` is for when that fails. */
  refinement: { error: number; advice: string };
  /** The share of the forces at work by which the reactions may miss the loads. */
  balance: number;
}

/** The spaces of `u` and of a pressure, over the problem's coefficients. */
export interface StablePair {
  domain: Domain;
  pressure: Expr;
  constraints: Constraints;
  /** What joins grad u : grad v, such as supports that are held by multipliers. */
  terms: () => Term[];
}

/** A mode that the equations leave free. It is settled by mean . coefficients = 0. */
export interface NullMode {
  mean: Float64Array;
  /** The mode itself, where it is not roughly proportional to `mean`. */
  mode?: Float64Array;
  /** In a nonlinear problem: what mean . coefficients is to be instead of 0. The mode does not change it. */
  target?: (coefficients: Float64Array, variables: Variables) => number;
  /** Its mode is a constant pressure, so its force is the mean change of volume. */
  isPressure?: boolean;
  /** The patches whose pressure it is. */
  chamber?: number[];
  /** For messages: "sliding along x". */
  name: string;
  source: Source;
}

export interface Equilibrium {
  coefficients: Float64Array;
  variables: Variables;
  /** Over all coefficients: internal forces minus loads, and the loads alone. */
  residual: Float64Array;
  loads: Float64Array;
  /** Forces of this size are round-off. */
  noise: number;
  /** The part of that which is left of earlier loads, and so is the same in a soft part as in a stiff one. */
  leftOver: number;
}

/** Result fields by name (`ux`, `sxx`, `p`), as expressions in other fields. */
export type FieldTable = Partial<Record<string, Expr>>;

/** How results are read from a solution's coefficients. */
export interface View {
  domain: Domain;
  /** For each patch, in the fields of the domain. Patches of one material share their table. */
  fields: FieldTable[];
  /** For each patch, what the `exact` block determines, in position and time. */
  exactFields: FieldTable[];
  /** The patches of each chamber whose level of pressure the problem leaves free. */
  chambers?: number[][];
  /** The variables that hold those levels in `exactFields`, once the results have put them in. */
  levels?: Record<string, (solution: Solution, variables: Variables) => number>;
  /** Why a field is missing, and what to do about it. */
  whyMissing?(name: string): string | undefined;
  /** Why the domain cannot give this derivative of one of its fields, if it cannot. */
  whyUnfit?(derivative: Field): string | undefined;
  motion: 'displacement' | 'velocity' | 'none';
  finiteStrain: boolean;
  /** Stresses may jump across a knot of less continuity than this. */
  jumpsBelow: number;
  /** How far into its element to step from a singular point, for fields that round-off swamps any nearer. */
  singularInset?: number;
  /** For scattered nodes, in true coordinates. */
  cloud?(): { nodes: Float64Array; cellEdges: Float64Array };
}

export interface Solution {
  /** Coefficients for the view's domain that serve these of its fields. Recovery waits until it is needed. */
  coefficientsFor(fields: readonly Field[]): Float64Array;
  /** What a boundary's supports exert on the body: three components each, the moment about the origin. */
  supportLoad(boundary: number): { force: number[]; moment: number[] };
  balance(): Balance | undefined;
  /** Computes now whatever reads the problem's history, so that this solution outlasts its step. */
  detach?(): void;
}

export interface Balance {
  loads: number[];
  reactions: number[];
  /** |loads + reactions|, relative to the forces at work. */
  mismatch: number;
}
