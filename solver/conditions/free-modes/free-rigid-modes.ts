import { testsOf } from '../../assembly/form.ts';
import { wholePatch, type Domain } from '../../assembly/points.ts';
import { formatList, formatNumber } from '../../diagnostics/wording.ts';
import { dot } from '../../expression/build.ts';
import type { Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import type { Conditions, Load } from '../conditions.ts';
import { forceOf } from '../loads/loads.ts';
import { netIntegral } from '../loads/net-integral.ts';
import { nullModeOf, joinModes, type FreeModes, type SizedDomain } from './free-modes.ts';
import { freeMotions, type RigidMotion } from './rigid-motions.ts';

/** The rigid motions that the supports leave to each body. */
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
    const motions = freeMotions(setup.mesh, space.domain, body, own).filter(({ arm }) => rotates || !arm);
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
      nullModes: motions.map(({ velocity, name }) => {
        const nullMode = nullModeOf(space, body, dot(velocity, tests), name, source);
        const mode = space.interpolate?.(velocity);
        return { ...nullMode, mode: mode && restrictedTo(body, space.domain, mode) };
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
