import { assembleVector, type Term } from '../../assembly/assembler.ts';
import { AuxiliarySystem } from '../../assembly/auxiliary-system.ts';
import { bodyTerms } from '../../assembly/body-terms.ts';
import { testOf } from '../../assembly/form.ts';
import { wholePatch } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { mapDistinct } from '../../cache.ts';
import { dot, field, multiply } from '../../expression/build.ts';
import type { Expr, Field } from '../../expression/expression.ts';
import { smoothInterfaces } from '../../problem/materials.ts';
import type { Equilibrium, Setup } from '../../problem/problem.ts';
import { Constraints } from '../../spaces/constraints.ts';
import { meshBases, nodalField, type NodalOptions } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';

/** What is known at the Gauss points of a patch alone: expressions in the results of its term's procedures. */
export interface GaussPointValues {
  term: Term;
  values: Record<string, Expr>;
}

export function recoveredField(name: string): Field {
  return field(`recovered ${name}`);
}

/**
 * Turns values at Gauss points into smooth fields, by L2 projection onto the displacement's own splines.
 * They are continuous within a material, and free to jump between two.
 */
export class Recovery {
  /** The problem's fields, and then the recovered ones. */
  readonly domain: SplineDomain;
  private readonly names: string[];
  private readonly terms: Term[];
  private readonly scalars: SplineDomain;
  private mass: AuxiliarySystem | undefined;

  /** `sources` has an entry for each patch, or none where the patch has nothing to recover. */
  constructor(setup: Setup, problem: SplineDomain, sources: readonly (GaussPointValues | undefined)[]) {
    const { mesh } = setup;
    this.names = Object.keys(sources.find((each) => each)?.values ?? {});
    const options: NodalOptions = {
      names: this.names.map((name) => recoveredField(name).name),
      bases: meshBases(mesh),
      isoparametric: true,
      joined: smoothInterfaces(setup),
    };
    this.domain = new SplineDomain(
      new SplineSpace(mesh, [...problem.space.fields, nodalField(mesh, options)]),
    );
    this.scalars = new SplineDomain(
      new SplineSpace(mesh, [nodalField(mesh, { ...options, names: ['scalar'] })]),
    );

    const tests = this.names.map((name) => testOf(recoveredField(name)));
    const integrands = mapDistinct(
      sources.map((each) => each?.values),
      (values) => values && dot(Object.values(values), tests),
    );
    this.terms = sources.flatMap((source, patch) => {
      const integrand = integrands[patch];
      if (!source || !integrand) return [];
      const points = this.domain.quadrature(wholePatch(patch, problem.dimension));
      return [
        { points, form: { integrand, procedures: source.term.form.procedures }, runs: source.term.runs },
      ];
    });
  }

  isRecovered({ name }: Field): boolean {
    return this.names.some((each) => recoveredField(each).name === name);
  }

  /** Coefficients for `domain`. */
  recover({ coefficients, variables }: Equilibrium): Float64Array {
    const { size, offsets } = this.domain.space;
    const start = offsets[offsets.length - 1];
    const extended = new Float64Array(size);
    extended.set(coefficients.subarray(0, start));
    const moments = assembleVector(this.terms, size, variables, extended);

    this.mass ??= this.factoriseMass();
    const nodal = new Float64Array(this.scalars.space.size);
    for (let component = 0; component < this.names.length; component++) {
      const dofOf = (node: number): number => start + node * this.names.length + component;
      const projected = this.mass.solve(nodal.map((_, node) => moments[dofOf(node)]));
      projected.forEach((value, node) => (extended[dofOf(node)] = value));
    }
    return extended;
  }

  dispose(): void {
    this.mass?.dispose();
    this.mass = undefined;
  }

  private factoriseMass(): AuxiliarySystem {
    const { space } = this.scalars;
    const form = { integrand: multiply(field('scalar'), testOf(field('scalar'))) };
    const forms = space.splines.map(() => form);
    const terms = bodyTerms(this.scalars, forms);
    return new AuxiliarySystem(terms, new Constraints(space.size, []), space.layout(), { repeated: true });
  }
}
