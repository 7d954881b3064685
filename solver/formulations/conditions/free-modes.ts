import { assembleVector } from '../../assembly/assembler.ts';
import { Evaluator } from '../../assembly/evaluator.ts';
import { testOf, testsOf } from '../../assembly/form.ts';
import { wholePatch, type Domain } from '../../assembly/points.ts';
import type { Source } from '../../diagnostics/diagnostic.ts';
import { formatList, formatNumber } from '../../diagnostics/wording.ts';
import { apply, dot, ZERO } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { bodiesOf } from '../../geometry/numbering.ts';
import { isSamePart } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { codes } from '../codes.ts';
import { motionField } from '../fields.ts';
import type { Gauge, Setup } from '../problem.ts';
import type { Conditions, Load, Support } from './conditions.ts';
import { forceOf } from './loads.ts';
import { netIntegral, type Contribution } from './net-integral.ts';
import { freeMotions, type RigidMotion } from './rigid-motions.ts';
import { normalsAt } from './trace.ts';

/** The modes that the conditions leave free, and the check that the data do not drive them. */
export interface FreeModes {
  gauges: Gauge[];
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
    gauges: all.flatMap(({ gauges }) => gauges),
    verify: (variables) => all.forEach((each) => each.verify(variables)),
  };
}

export function freeRigidModes(
  setup: Setup,
  space: SizedDomain,
  { supports, loads }: Conditions,
  { rotates = true } = {},
): FreeModes {
  const { geometry } = setup.mesh;
  const bodies = bodiesOf(geometry);
  const modes = bodies.map((body): FreeModes => {
    const isOnBody = ({ part }: { part: Part }): boolean => body.includes(part.patch);
    const own = supports.filter(isOnBody);
    const motions = freeMotions(geometry, space.domain, body, own).filter(({ arm }) => rotates || !arm);
    const { name, source: patchSource } = geometry.patches[body[0]];
    const subject = bodies.length === 1 ? 'the body' : `the body of patch ${name}`;
    const source = own[0]?.source ?? patchSource;
    if (motions.length > 0) {
      const names = formatList(
        motions.map((motion) => motion.name),
        'or',
      );
      const message = `No support keeps ${subject} from ${names}. Under balanced loads, the mean of that rigid motion is removed.`;
      setup.report(codes.info('free-motion', source, message));
    }
    const tests = testsOf(motionField(geometry.dimension));
    const checks = motions.map((motion) =>
      balanceCheck(space.domain, motion, loads.filter(isOnBody), subject),
    );
    return {
      gauges: motions.map(({ velocity, name }) => {
        const gauge = gaugeOf(space, body, dot(velocity, tests), name, source);
        const mode = space.interpolate?.(velocity);
        return { ...gauge, mode: mode && restrictedTo(body, space.domain, mode) };
      }),
      verify: (variables) => checks.forEach((check) => check(variables)),
    };
  });
  return joinModes(modes);
}

/** The coefficients of the functions that live on a body, and zero for all others. */
function restrictedTo(body: readonly number[], domain: Domain, coefficients: Float64Array): Float64Array {
  const own = new Float64Array(coefficients.length);
  for (const patch of body) {
    domain.quadrature(wholePatch(patch, domain.dimension)).forEachClique((dofs) => {
      for (let k = 0; k < dofs.length; k++) own[dofs[k]] = coefficients[dofs[k]];
    });
  }
  return own;
}

function balanceCheck(
  domain: Domain,
  motion: RigidMotion,
  loads: readonly Load[],
  subject: string,
): (variables: Variables) => void {
  const work = loads.map((load) => ({
    ...load,
    integrand: dot(forceOf(load), motion.velocity),
    scale: magnitude(forceOf(load)),
  }));
  const netOf = netIntegral(domain, work);
  return (variables) => {
    const net = netOf(variables);
    if (!net) return;
    const amount = motion.arm
      ? `moment of ${formatNumber(net.value * motion.arm)}`
      : `force of ${formatNumber(net.value)}`;
    const message =
      `No support keeps ${subject} from ${motion.name}, and the loads drive that rigid ` +
      `${motion.arm ? 'rotation' : 'translation'} with a net ${amount}. Add a support, or balance the loads.`;
    throw codes.fault('unbalanced-loads', net.source, message);
  };
}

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
    const gauge = gaugeOf(space, body, testOf(pressureOf(body[0]) as Expr), 'changing its volume', source);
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
    return [{ gauges: [{ ...gauge, target, isPressure: true }], verify }];
  });
  return joinModes(modes);
}

/** Minus the integral of a quantity over a body, if any of its patches has that quantity. */
function cancelling(
  domain: Domain,
  body: readonly number[],
  quantityOf: (patch: number) => Expr | undefined,
): Gauge['target'] {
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

function gaugeOf(
  { domain, size }: SizedDomain,
  body: readonly number[],
  integrand: Expr,
  name: string,
  source: Source,
): Gauge {
  const form = { integrand };
  const terms = body.map((patch) => ({
    points: domain.quadrature(wholePatch(patch, domain.dimension)),
    form,
  }));
  return { mean: assembleVector(terms, size), name, source };
}
