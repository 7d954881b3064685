import { assembleVector } from '../../assembly/assembler.ts';
import { wholePatch, type Domain } from '../../assembly/points.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import type { NullMode } from '../../problem/problem.ts';

/** The modes that the conditions leave free, and the check that the data do not drive them. */
export interface FreeModes {
  nullModes: NullMode[];
  /** Throws a ModelError if the data at this time admit no equilibrium. */
  verify(variables: Variables): void;
}

/** A space with the fields `ux`, `uy`, ..., of so many coefficients in all. */
export interface SizedDomain {
  domain: Domain;
  size: number;
  /** The coefficients of a motion, where they are not its values at nodes. */
  interpolate?: (motion: readonly Expr[]) => Float64Array;
}

export function joinModes(all: readonly FreeModes[]): FreeModes {
  return {
    nullModes: all.flatMap(({ nullModes }) => nullModes),
    verify: (variables) => all.forEach((each) => each.verify(variables)),
  };
}

/** The patches of each chamber whose level of pressure is free. */
export function chambersOf({ nullModes }: FreeModes): number[][] {
  return nullModes.flatMap(({ chamber }) => (chamber ? [chamber] : []));
}

/** The null mode that is settled by holding the integral of a test function over a body at zero. */
export function nullModeOf(
  { domain, size }: SizedDomain,
  body: readonly number[],
  integrand: Expr,
  name: string,
  source: Source,
): NullMode {
  const form = { integrand };
  const terms = body.map((patch) => ({
    points: domain.quadrature(wholePatch(patch, domain.dimension)),
    form,
  }));
  return { mean: assembleVector(terms, size), name, source };
}
