import { cached } from '../cache.ts';

/** The sum of factors[k] c[dofs[k]] is prescribed. */
export interface Equation {
  dofs: readonly number[];
  factors: readonly number[];
  /** Its value is always zero, so nothing need keep track of where that goes. */
  isHomogeneous?: boolean;
}

/** A sparse linear combination: a factor for each index. */
export type Combination = Map<number, number>;

/** A dof that the equations determine: a combination of free dofs plus one of the equations' values. */
interface Dependent {
  dofs: Combination;
  values: Combination;
}

/** Directions closer than this count as one, so that rounded geometry does not pin a smooth joint. */
const DEPENDENCE_TOLERANCE = 1e-4;

/**
 * Linear equations among coefficients, solved for some of them: c = T q + g, with q the unknowns and g
 * linear in the equations' values. An equation that follows from earlier ones is dropped.
 */
export class Constraints {
  readonly size: number;
  /** The dof that each unknown is. */
  readonly freeDofs: Int32Array;
  /** Each dof's unknown, or -1 if it is dependent. */
  readonly unknownOf: Int32Array;
  /** For each dropped equation, the combination of values that vanishes if it agrees with the others. */
  readonly redundancies = new Map<number, Combination>();
  private readonly dependents = new Map<number, Dependent>();
  /** For each free dof, the dependents that use it. */
  private readonly users = new Map<number, Set<Dependent>>();
  private readonly rows = new Map<number, Equation>();

  constructor(size: number, equations: readonly Equation[]) {
    this.size = size;
    equations.forEach((equation, index) => this.eliminate(equation, index));
    this.unknownOf = new Int32Array(size);
    for (const dof of this.dependents.keys()) this.unknownOf[dof] = -1;
    this.freeDofs = new Int32Array(size - this.dependents.size);
    for (let dof = 0, unknown = 0; dof < size; dof++) {
      if (this.unknownOf[dof] < 0) continue;
      this.unknownOf[dof] = unknown;
      this.freeDofs[unknown++] = dof;
    }
    for (const [dof, { dofs }] of this.dependents) {
      if (dofs.size === 0) continue;
      this.rows.set(dof, {
        dofs: [...dofs.keys()].map((each) => this.unknownOf[each]),
        factors: [...dofs.values()],
      });
    }
  }

  /** Whether an equation has this dof in it, so that a reaction may act there. */
  binds(dof: number): boolean {
    return this.unknownOf[dof] < 0 || (this.users.get(dof)?.size ?? 0) > 0;
  }

  /** A dependent dof's row of T, whose `dofs` are unknowns; none if it is wholly prescribed. */
  rowOf(dof: number): Equation | undefined {
    return this.rows.get(dof);
  }

  /** g, for the given value of each equation. */
  offset(values: ArrayLike<number>): Float64Array {
    const offset = new Float64Array(this.size);
    for (const [dof, dependent] of this.dependents) offset[dof] = combine(dependent.values, values);
    return offset;
  }

  /** The force that each equation exerts along its factors, (dg / d value)^T forces. A dropped one exerts none. */
  reactions(forces: Float64Array, equations: number): Float64Array {
    const reactions = new Float64Array(equations);
    for (const [dof, { values }] of this.dependents)
      for (const [equation, factor] of values) reactions[equation] += factor * forces[dof];
    return reactions;
  }

  /** coefficients += factor T unknowns. */
  addExpanded(unknowns: Float64Array, factor: number, coefficients: Float64Array): void {
    const { freeDofs } = this;
    for (let unknown = 0; unknown < freeDofs.length; unknown++) {
      coefficients[freeDofs[unknown]] += factor * unknowns[unknown];
    }
    for (const [dof, { dofs, factors }] of this.rows) {
      for (let k = 0; k < dofs.length; k++) coefficients[dof] += factor * factors[k] * unknowns[dofs[k]];
    }
  }

  /** The unknowns among some coefficients. */
  pick(coefficients: Float64Array): Float64Array {
    return Float64Array.from(this.freeDofs, (dof) => coefficients[dof]);
  }

  /** T^T forces: the free rows. */
  reduce(forces: Float64Array, out: Float64Array = new Float64Array(this.freeDofs.length)): Float64Array {
    const { freeDofs } = this;
    for (let unknown = 0; unknown < freeDofs.length; unknown++) out[unknown] = forces[freeDofs[unknown]];
    for (const [dof, { dofs, factors }] of this.rows) {
      for (let k = 0; k < dofs.length; k++) out[dofs[k]] += factors[k] * forces[dof];
    }
    return out;
  }

  /** One step of Gauss-Jordan elimination. Among equal factors, the first dof becomes the dependent one. */
  private eliminate({ dofs, factors, isHomogeneous }: Equation, index: number): void {
    const left: Combination = new Map();
    const right: Combination = new Map(isHomogeneous ? [] : [[index, 1]]);
    dofs.forEach((dof, k) => {
      const dependent = this.dependents.get(dof);
      addScaled(left, factors[k], dependent?.dofs ?? new Map([[dof, 1]]));
      if (dependent) addScaled(right, -factors[k], dependent.values);
    });

    let pivot = -1;
    let largest = DEPENDENCE_TOLERANCE * factors.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
    for (const [dof, factor] of left) {
      if (Math.abs(factor) > largest) [pivot, largest] = [dof, Math.abs(factor)];
    }
    if (pivot < 0) {
      this.redundancies.set(index, right);
      return;
    }

    const pivotFactor = left.get(pivot) as number;
    left.delete(pivot);
    const solved: Dependent = { dofs: new Map(), values: new Map() };
    addScaled(solved.dofs, -1 / pivotFactor, left);
    addScaled(solved.values, 1 / pivotFactor, right);
    for (const user of this.users.get(pivot) ?? []) {
      const factor = user.dofs.get(pivot) ?? 0;
      user.dofs.delete(pivot);
      addScaled(user.dofs, factor, solved.dofs);
      addScaled(user.values, factor, solved.values);
      this.register(user);
    }
    this.users.delete(pivot);
    this.dependents.set(pivot, solved);
    this.register(solved);
  }

  private register(dependent: Dependent): void {
    for (const dof of dependent.dofs.keys()) {
      cached(this.users, dof, () => new Set<Dependent>()).add(dependent);
    }
  }
}

export function combine(combination: Combination, values: ArrayLike<number>): number {
  let total = 0;
  for (const [index, factor] of combination) total += factor * values[index];
  return total;
}

export function addScaled(target: Combination, factor: number, source: Combination): void {
  for (const [index, value] of source) {
    const term = factor * value;
    const total = (target.get(index) ?? 0) + term;
    if (Math.abs(total) > 1e-14 * Math.abs(term)) target.set(index, total);
    else target.delete(index);
  }
}
