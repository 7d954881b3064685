import { assembleVector, type Term } from '../../assembly/assembler.ts';
import { AuxiliarySystem } from '../../assembly/auxiliary-system.ts';
import { bodyTerms } from '../../assembly/body-terms.ts';
import { testOf } from '../../assembly/form.ts';
import { wholePatch } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Support } from '../../conditions/conditions.ts';
import { outflowOn } from '../../conditions/free-modes/chambers.ts';
import { netIntegral } from '../../conditions/loads/net-integral.ts';
import { Ties } from '../../conditions/ties/ties.ts';
import { dot, field, isConstant } from '../../expression/build.ts';
import { curl } from '../../expression/calculus.ts';
import type { Expr } from '../../expression/expression.ts';
import { BoundaryLoops } from '../../geometry/joins/boundary-loops.ts';
import { withoutPeriods } from '../../geometry/joins/periods.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { isSamePart } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import { Constraints } from '../../spaces/constraints.ts';
import { ExtraDofs } from '../../spaces/extra-dofs.ts';
import { piolaPressureBases } from '../../spaces/piola-field.ts';
import { functionsOn, nodalField } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { integratedBasis } from '../../splines/basis.ts';

export const STREAM_FUNCTION = field('psi');

/**
 * The psi whose curl is nearest to a 2D velocity in L2. For Raviart-Thomas its curl is that velocity. It is zero at
 * the start of the first wall at rest.
 */
export class StreamFunction {
  /** The problem's fields, and then psi. */
  readonly domain: SplineDomain;
  private readonly scalars: SplineDomain;
  private readonly supports: readonly Support[];
  private projection: { system: AuxiliarySystem; multipliers: number; loads: Term[] } | undefined;

  constructor({ space }: SplineDomain, supports: readonly Support[]) {
    const mesh = { ...space.mesh, geometry: withoutPeriods(space.mesh.geometry) };
    const bases = piolaPressureBases(mesh).map((ofPatch) => ofPatch.map(integratedBasis));
    const psi = nodalField(mesh, { names: [STREAM_FUNCTION.name], bases, isoparametric: false });
    this.domain = new SplineDomain(new SplineSpace(mesh, [...space.fields, psi]));
    this.scalars = new SplineDomain(new SplineSpace(mesh, [psi]));
    this.supports = supports;
  }

  /** Coefficients for `domain`, from those of the problem. */
  extend(coefficients: Float64Array): Float64Array {
    const { system, multipliers, loads } = (this.projection ??= this.factorise());
    const { size, offsets } = this.domain.space;
    const start = offsets[offsets.length - 1];
    const extended = new Float64Array(size);
    extended.set(coefficients.subarray(0, start));
    const load = assembleVector(loads, size + multipliers, {}, extended).subarray(start);
    extended.set(system.solve(load).subarray(0, size - start), start);
    return extended;
  }

  dispose(): void {
    this.projection?.system.dispose();
    this.projection = undefined;
  }

  private factorise(): NonNullable<StreamFunction['projection']> {
    const { space } = this.scalars;
    const pins = bodiesOf(space.mesh.geometry).map((body) => {
      const part = this.anchorOf(body);
      const [spline] = space.splines[part.patch];
      return { dofs: [spline.dofs[functionsOn(spline, part)[0]]], factors: [1] };
    });
    const extra = new ExtraDofs(space.size);
    const ties = new Ties(
      space,
      extra,
      space.splines.map(() => 1),
      { directionsAt: () => [], hasMultiplier: () => false },
    );
    const constraints = new Constraints(extra.size, [...pins, ...ties.equations]);
    const termsFor = (domain: SplineDomain, velocity: Expr[]): Term[] => {
      const form = { integrand: dot(velocity, curl([testOf(STREAM_FUNCTION)])) };
      const forms = space.splines.map(() => form);
      return bodyTerms(domain, forms);
    };
    const system = new AuxiliarySystem(
      [...termsFor(this.scalars, curl([STREAM_FUNCTION])), ...ties.terms],
      constraints,
      extra.layoutAfter(space.layout()),
    );
    return { system, multipliers: extra.multipliers, loads: termsFor(this.domain, motionField(2)) };
  }

  private anchorOf(body: readonly number[]): Part {
    const own = this.supports.filter(({ part }) => body.includes(part.patch));
    const moving = own.filter(({ exprs }) => !isConstant(exprs[0], 0));
    const still = own.find(({ part }) => !moving.some((each) => isSamePart(each.part, part)));
    return still?.part ?? wholePatch(body[0], 2);
  }
}

/** Round a hole that passes a net flow, psi does not return to its value. */
export function whyNoStreamFunction(
  { mesh, model, variables }: Setup,
  domain: SplineDomain,
  supports: readonly Support[],
): string | undefined {
  if (model.dimension === 3) return 'Only a 2D flow has a stream function.';
  if (mesh.kinematics.isAxisymmetric)
    return 'It is built for plane flows, and not for axisymmetric ones. Integrate `uy` for a flux.';
  const loops = new BoundaryLoops(withoutPeriods(mesh.geometry)).loops();
  // Arbitrary values, lest a flow that starts from rest pass for none.
  const moments = [0.37, 1].map((t) => {
    const states = Object.entries(variables).map(([name, value], k) => [name, value + t * (1 + k / 7)]);
    return { ...Object.fromEntries(states), t };
  });
  const isTight = (loop: readonly Part[]): boolean => {
    const outflows = loop.map((side) => outflowOn(domain, side, supports));
    if (!outflows.every((each) => each !== undefined)) return false;
    const netOf = netIntegral(domain, outflows);
    return moments.every((moment) => !netOf(moment));
  };
  const leaks = bodiesOf(mesh.geometry).some((body) => {
    const own = loops.filter(([{ patch }]) => body.includes(patch));
    return own.length > 1 && own.filter((loop) => !isTight(loop)).length > 1;
  });
  return leaks
    ? 'A net flow may pass through a hole, so psi would have two values. Cut the ring open, or ask for `u`.'
    : undefined;
}
