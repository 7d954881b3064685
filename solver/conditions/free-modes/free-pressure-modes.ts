import { Evaluator } from '../../assembly/evaluator.ts';
import { testOf } from '../../assembly/form.ts';
import { wholePatch, type Domain } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { formatNumber } from '../../diagnostics/wording.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { actingOn, neighbourOf, sideOf } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import type { NullMode, Setup } from '../../problem/problem.ts';
import { breaksOf } from '../../splines/basis.ts';
import { range } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';
import { netIntegral } from '../loads/net-integral.ts';
import { enclosedChambers } from './chambers.ts';
import { nullModeOf, joinModes, type FreeModes, type SizedDomain } from './free-modes.ts';

/**
 * In an incompressible chamber, whose normal motion is prescribed all round, any constant may be added to the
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
  const chambers = enclosedChambers(geometry, space.domain, supports);
  geometry.patches.forEach((_, patch) => {
    const isEnclosed = chambers.some(({ patches }) => patches.length === 1 && patches[0] === patch);
    if (pressureOf(patch)) checkDetermined(setup, space.domain, patch, supports, isEnclosed);
  });
  const modes = chambers.flatMap(({ patches: body, outflows }): FreeModes[] => {
    if (!body.every(pressureOf)) return [];
    const uneven = supports.find(({ piston, part }) => piston === 'uneven' && body.includes(part.patch));
    if (uneven) {
      const message =
        'This piston has unequal faces in closed, incompressible chambers, so their pressures are not determined. Make one compressible, or leave a side of it free.';
      throw codes.fault('undetermined-pressure', uneven.source, message);
    }
    const { source } = setup.block;
    const isWhole = body.length === geometry.patches.length;
    const subject = isWhole
      ? 'an incompressible body'
      : `the incompressible part that holds patch ${geometry.patches[body[0]].name}`;
    const note = `The normal motion is prescribed all round ${subject}, so its mean pressure is set to zero.`;
    setup.report(codes.info('free-pressure', source, note));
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
        `but ${subject} keeps its volume. Balance the flux, or leave a side free.`;
      throw codes.fault('volume-mismatch', net.source, message);
    };
    const target = excessOf && cancelling(space.domain, body, excessOf);
    return [{ nullModes: [{ ...nullMode, target, isPressure: true, chamber: body }], verify }];
  });
  return joinModes(modes);
}

/**
 * Between two clamped sides, a single element of pressure has more functions than the motion. With two such
 * directions, some pressure does no work on any motion.
 */
function checkDetermined(
  setup: Setup,
  domain: Domain,
  patch: number,
  supports: readonly Support[],
  isEnclosed: boolean,
): void {
  const { geometry, divisions } = setup.mesh;
  const pressure = domain instanceof SplineDomain && domain.space.fields.find((each) => each.isMultiplier);
  if (!pressure) return;
  const single = pressure.splines[patch][0].bases.flatMap((basis, direction) =>
    basis.degree > 0 && breaksOf(basis).length === 2 ? [direction] : [],
  );
  const isClamped = (side: Part): boolean => {
    const own = [side, neighbourOf(geometry, side)?.side ?? side].flatMap((part) => actingOn(supports, part));
    return range(domain.dimension).every((axis) => own.some(({ direction }) => direction === axis));
  };
  const narrow = single.filter((direction) =>
    ([0, 1] as const).every((end) => isClamped(sideOf(patch, domain.dimension, direction, end))),
  );
  if (narrow.length < 2 && !(isEnclosed && single.length === domain.dimension)) return;
  const message =
    `The pressure in patch ${geometry.patches[patch].name} has a single element between its walls, which does not determine it: ` +
    'p and the normal stresses may be wrong. Use at least twice as many `elements`.';
  setup.report(
    codes.warning('undetermined-pressure', divisions[patch][narrow[0] ?? 0].elementsSource, message),
  );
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
