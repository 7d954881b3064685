import { assemble } from '../assembly/assembler.ts';
import { areSamePatterns, patternOf } from '../assembly/pattern.ts';
import { SystemMatrix } from '../assembly/system-matrix.ts';
import type { Variables } from '../expression/expression.ts';
import type { LinearSolver, SolveQuality } from '../linear/linear-solver.ts';
import type { SparseMatrix } from '../linear/matrix.ts';
import { createLinearSolver, type LinearSolverOptions } from '../linear/solvers.ts';
import { addMultiple, dot, norm } from '../linear/vectors.ts';
import type { Equilibrium, NullMode, Problem } from '../problem/problem.ts';
import { pickLayout } from '../spaces/layout.ts';
import { ForceScale } from './force-scale.ts';
import { NullSpaceSolver } from './null-space-solver.ts';
import type { Stopwatch } from './stopwatch.ts';

export interface SystemOptions {
  solver: LinearSolverOptions;
  stopwatch: Stopwatch;
  /** The size of the body. */
  length: number;
  /** Sees each matrix before it is factorised. */
  onMatrix?: (matrix: SparseMatrix) => void;
}

/** How far a state is from equilibrium. */
export interface Imbalance {
  isAdmissible: boolean;
  /** The Euclidean norm of the free rows as they are. */
  norm: number;
  /** The same with every row as a force, the size of the forces at work, and what round-off leaves of those. */
  force: number;
  atWork: number;
  noise: number;
}

/** After unloading, Newton's method leaves forces below this share of those that were at work. */
const LEFT_BY_UNLOADING = 1e-9;

/** A problem's residual and tangent on its free rows, and the Newton correction that they give. */
export class System {
  readonly problem: Problem;
  /** The free rows of the last residual. */
  readonly free: Float64Array;
  /** While a sudden load is eased in: what is added to its residual, to hold a part of it back. */
  withheld: Float64Array | undefined;
  /** The largest forces and displacement of the equilibria so far. They are the scale when the load has gone back to zero. */
  readonly past = { forces: 0, motion: 0 };
  private readonly options: SystemOptions;
  private readonly tangent: SystemMatrix;
  private readonly solver: LinearSolver;
  private readonly nullSpaceSolver: NullSpaceSolver;
  private readonly means: Float64Array[];
  private readonly scale: ForceScale;
  private readonly multipliers: number;
  private readonly residual: Float64Array;
  private readonly loads: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly unknowns: Float64Array;
  private modeForces: number[];
  private modeTargets: number[];
  private isFactorised = false;
  private noise = 0;
  private largestLoads = 0;

  /** Takes over the linear solver of the system before it, where the pattern has stayed the same. */
  constructor(problem: Problem, options: SystemOptions, before?: System) {
    const { constraints, terms, nullModes } = problem;
    const { stopwatch } = options;
    this.problem = problem;
    this.options = options;
    const layout = pickLayout(problem.layout, constraints.freeDofs);
    let pattern = stopwatch.time('assembly', () =>
      patternOf(
        terms.map(({ points }) => points),
        constraints,
      ),
    );
    if (before && areSamePatterns(pattern, before.tangent.matrix.pattern)) {
      pattern = before.tangent.matrix.pattern;
      this.solver = before.solver;
    } else {
      before?.dispose();
      this.solver = stopwatch.time('solve', () => createLinearSolver(pattern, layout, options.solver));
    }
    this.tangent = new SystemMatrix(pattern, constraints, problem.isSymmetric);
    this.means = nullModes.map(({ mean }) => constraints.reduce(mean));
    const modes = nullModes.map(({ mode }, index) => (mode ? constraints.pick(mode) : this.means[index]));
    this.nullSpaceSolver = new NullSpaceSolver(this.solver, this.means, modes);
    this.modeForces = nullModes.map(() => 0);
    this.modeTargets = nullModes.map(() => 0);
    this.multipliers = layout.isMultiplier.reduce((count, flag) => count + flag, 0);
    this.scale = new ForceScale(problem, layout.isMultiplier, options.length);
    [this.residual, this.loads] = [0, 1].map(() => new Float64Array(constraints.size));
    [this.free, this.rightSide, this.unknowns] = [0, 1, 2].map(() => new Float64Array(pattern.size));
  }

  /**
   * Assembles the residual, and the tangent if asked. With a change of the prescribed values that the
   * coefficients do not have yet, the residual is linearised in it.
   */
  evaluate(
    coefficients: Float64Array,
    variables: Variables,
    withTangent: boolean,
    change?: Float64Array,
  ): Imbalance {
    const { problem, residual, loads, free, scale } = this;
    const tangent = withTangent ? this.tangent : undefined;
    residual.fill(0);
    loads.fill(0);
    const isAdmissible = this.options.stopwatch.time('assembly', () => {
      tangent?.clear(change && { change, forces: residual });
      assemble(problem.loads, coefficients, variables, loads, tangent);
      return assemble(problem.terms, coefficients, variables, residual, tangent);
    });
    if (tangent) {
      this.isFactorised = false;
      scale.learn(tangent.matrix);
    }

    if (this.withheld) addMultiple(loads, 1, this.withheld);
    const internal = scale.ofForces(residual);
    for (let dof = 0; dof < loads.length; dof++) {
      residual[dof] += loads[dof];
      loads[dof] = -loads[dof];
    }
    problem.constraints.reduce(residual, free);
    this.means.forEach((mean, index) => addMultiple(free, this.modeForces[index], mean));
    this.noise = scale.noiseAt(coefficients);
    const atWork = Math.max(internal, scale.ofForces(loads));
    return { isAdmissible, norm: norm(free), force: scale.ofFreeRows(free), atWork, noise: this.noise };
  }

  /** Of the last residual, which these coefficients gave: the worst share of a row's own forces. */
  localImbalance(coefficients: Float64Array): number {
    const reach = Math.max(this.past.motion, this.largestMotion(coefficients));
    return this.scale.worstRow(
      this.free,
      this.tangent.matrix,
      this.problem.constraints.pick(coefficients),
      reach,
    );
  }

  /** The largest coefficient that is no multiplier. */
  largestMotion(coefficients: Float64Array): number {
    const { isMultiplier } = this.problem.layout;
    return coefficients.reduce(
      (most, value, dof) => (isMultiplier[dof] ? most : Math.max(most, Math.abs(value))),
      0,
    );
  }

  /** Keeps the history of an equilibrium, which was evaluated last. */
  commit(coefficients: Float64Array, { atWork }: Imbalance): void {
    this.problem.commit?.();
    this.past.forces = Math.max(this.past.forces, atWork);
    this.past.motion = Math.max(this.past.motion, this.largestMotion(coefficients));
  }

  /** Factorises the tangent that was assembled last, unless that is done. */
  factorise(): void {
    if (this.isFactorised) return;
    this.options.stopwatch.time('solve', () => {
      this.options.onMatrix?.(this.tangent.matrix);
      this.nullSpaceSolver.prepare(this.tangent.matrix, this.scale.stiffness);
    });
    this.isFactorised = true;
  }

  /** Writes the Newton correction of the last residual, by the last tangent, for a state with these coefficients. */
  correct(coefficients: Float64Array, correction: Float64Array): SolveQuality {
    const { problem, free, rightSide, unknowns } = this;
    for (let row = 0; row < free.length; row++) rightSide[row] = -free[row];
    const targets = problem.nullModes.map(
      ({ mean }, index) => this.modeTargets[index] - dot(mean, coefficients),
    );
    this.factorise();
    const { forces, ...quality } = this.options.stopwatch.time('solve', () =>
      this.nullSpaceSolver.solve(rightSide, targets, unknowns),
    );
    this.modeForces = this.modeForces.map((force, index) =>
      Number.isFinite(forces[index]) ? force + forces[index] : 0,
    );
    correction.fill(0);
    problem.constraints.addExpanded(unknowns, 1, correction);
    return quality;
  }

  /** Moves an equilibrium, which was evaluated last, along its free modes to where their means are to be. */
  settleNullModes(coefficients: Float64Array, variables: Variables): void {
    const { nullModes } = this.problem;
    if (!nullModes.some(({ target }) => target)) return;
    this.modeTargets = nullModes.map(({ target }) => target?.(coefficients, variables) ?? 0);
    const correction = new Float64Array(coefficients.length);
    if (Number.isFinite(this.correct(coefficients, correction).residual))
      addMultiple(coefficients, 1, correction);
    this.evaluate(coefficients, variables, false);
  }

  /** The work of the last residual on the last correction. */
  slope(): number {
    return dot(this.free, this.unknowns);
  }

  /** The loads alone, at any time. This leaves the last residual as it is. */
  loadsAt(coefficients: Float64Array, variables: Variables): Float64Array {
    const loads = new Float64Array(coefficients.length);
    assemble(this.problem.loads, coefficients, variables, loads);
    return loads;
  }

  /**
   * The ways in which the body could move and lose energy, by the inertia of the tangent that was factorised
   * last. Each multiplier has a negative pivot of its own. The pivots of an unsymmetric tangent only hint at that,
   * so its symmetric part has to confirm them, which uses the tangent up.
   */
  unstableModes(): number {
    const { matrix } = this.tangent;
    const { pattern, upper, lower } = matrix;
    if (lower && this.surplusPivots() > 0) {
      for (const diagonal of pattern.rowStarts.subarray(0, pattern.size)) lower[diagonal] = upper[diagonal];
      upper.forEach((value, entry) => (upper[entry] = (value + lower[entry]) / 2));
      lower.set(upper);
      this.options.stopwatch.time('solve', () => this.solver.prepare(matrix));
      this.isFactorised = false;
    }
    return this.surplusPivots();
  }

  private surplusPivots(): number {
    return Math.max(0, (this.solver.negativePivots() ?? 0) - this.multipliers);
  }

  /** The null modes that took more than the given force to keep still. */
  forcedNullModes(force: number): (NullMode & { force: number })[] {
    return this.problem.nullModes
      .map((nullMode, index) => ({ ...nullMode, force: this.modeForces[index] }))
      .filter(
        (nullMode, index) => Math.abs(nullMode.force) * this.scale.ofFreeRows(this.means[index]) > force,
      );
  }

  /** Of the state that was evaluated last. It has its own arrays, since it may be kept. */
  equilibrium(coefficients: Float64Array, variables: Variables): Equilibrium {
    const { residual, loads, noise, past } = this;
    this.largestLoads = Math.max(this.largestLoads, this.scale.ofForces(loads));
    const leftOver = LEFT_BY_UNLOADING * Math.max(past.forces, this.largestLoads);
    return {
      coefficients: coefficients.slice(),
      variables,
      residual: residual.slice(),
      loads: loads.slice(),
      noise: Math.max(noise, leftOver),
      leftOver,
    };
  }

  dispose(): void {
    this.solver.dispose();
  }
}
