import { Evaluator } from '../../assembly/evaluator.ts';
import { testOf } from '../../assembly/form.ts';
import { wholePatch, type Domain } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import { apply, dot, ZERO } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { isSamePart } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import type { NullMode, Setup } from '../../problem/problem.ts';
import { breaksOf } from '../../splines/basis.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';
import { netIntegral, type Contribution } from '../loads/net-integral.ts';
import { normalsAt } from '../supports/trace.ts';
import { nullModeOf, joinModes, type FreeModes, type SizedDomain } from './free-modes.ts';

/**
 * In an incompressible body whose normal motion is prescribed all round, any constant may be added to the
 * pressure. `pressureOf` gives the pressure in a patch's fields, or nothing if the patch is compressible.
 * `excessOf` gives how far the reported pressure lies above that, where the rest of the stress has a trace.
 */
export function freePressureModes(
  setup: Setup,
  space: SizedDomain,
  supports: readonly Support[],
  pressureOf: (patch: number) => Expr | undefined,
  excessOf?: (patch: number) => Expr | undefined,
): FreeModes {
  const { geometry } = setup.mesh;
  const modes = bodiesOf(geometry).flatMap((body): FreeModes[] => {
    if (!body.every(pressureOf)) return [];
    const sides = geometry.outerSides.filter(({ patch }) => body.includes(patch));
    const outflows = sides.map((side) => outflowOn(space.domain, side, supports));
    if (!outflows.every((each) => each !== undefined)) return [];

    const { source } = setup.block;
    const note =
      'The normal motion is prescribed all round an incompressible body, so its mean pressure is set to zero.';
    setup.report(codes.info('free-pressure', source, note));
    if (body.length === 1 && hasOnePressureElement(space.domain, body[0])) {
      const message =
        'The pressure of this enclosed body has a single element, which does not determine it: p and the ' +
        'normal stresses may be wrong. Use at least twice as many `elements`.';
      setup.report(
        codes.warning('undetermined-pressure', setup.mesh.divisions[body[0]][0].elementsSource, message),
      );
    }
    const nullMode = nullModeOf(
      space,
      body,
      testOf(pressureOf(body[0]) as Expr),
      'changing its volume',
      source,
    );
    const isLinearised = body.every((patch) => setup.materials[patch]?.behaviour !== 'finite strain');
    const netOf = netIntegral(space.domain, isLinearised ? outflows : []);
    const verify = (variables: Variables): void => {
      const net = netOf(variables, 1e-13 * geometry.measure);
      if (!net) return;
      const message =
        `The prescribed values give a net ${net.value < 0 ? 'inflow' : 'outflow'} of ${formatNumber(Math.abs(net.value))}, ` +
        'but an incompressible body keeps its volume. Balance the flux, or leave a side free.';
      throw codes.fault('volume-mismatch', net.source, message);
    };
    const target = excessOf && cancelling(space.domain, body, excessOf);
    return [{ nullModes: [{ ...nullMode, target, isPressure: true }], verify }];
  });
  return joinModes(modes);
}

function hasOnePressureElement(domain: Domain, patch: number): boolean {
  const pressure = domain instanceof SplineDomain && domain.space.fields.find((each) => each.isMultiplier);
  if (!pressure) return false;
  return pressure.splines[patch][0].bases.every((basis) => basis.degree > 0 && breaksOf(basis).length === 2);
}

/** Minus the integral of a quantity over a body, if any of its patches has that quantity. */
function cancelling(
  domain: Domain,
  body: readonly number[],
  quantityOf: (patch: number) => Expr | undefined,
): NullMode['target'] {
  const integrals = body.flatMap((patch) => {
    const quantity = quantityOf(patch);
    if (!quantity) return [];
    return [{ evaluator: new Evaluator([quantity]), part: wholePatch(patch, domain.dimension) }];
  });
  if (integrals.length === 0) return undefined;
  return (coefficients, variables) =>
    integrals.reduce(
      (total, { evaluator, part }) =>
        total - evaluator.integrals(domain.quadrature(part), variables, coefficients)[0],
      0,
    );
}

/** u . n on a side, if the supports prescribe it. */
export function outflowOn(
  domain: Domain,
  side: Part,
  supports: readonly Support[],
): Contribution | undefined {
  const own = supports.filter(({ part }) => isSamePart(part, side));
  const direct = own.find(({ direction }) => direction === 'normal');
  if (direct) return { ...direct, integrand: direct.exprs[0], scale: apply('abs', direct.exprs[0]) };
  if (own.length === 0) return undefined;
  const normal = normalVector(side.ends.length);
  const components = normal.map((_, axis) => own.find(({ direction }) => direction === axis)?.exprs[0]);
  const normals = normalsAt(domain.quadrature(side), normal.length);
  const isOpen = normals.some((each) =>
    each.some((value, axis) => !components[axis] && Math.abs(value) > 1e-6),
  );
  if (isOpen) return undefined;
  const motion = components.map((each) => each ?? ZERO);
  return { ...own[0], integrand: dot(motion, normal), scale: magnitude(motion) };
}
