import { testsOf } from '../../assembly/form.ts';
import { wholePatch, type Domain } from '../../assembly/points.ts';
import { formatList, formatNumber } from '../../diagnostics/wording.ts';
import { add, divide, dot, multiply, sum } from '../../expression/build.ts';
import { curl } from '../../expression/calculus.ts';
import type { Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import { trueMeasure } from '../../geometry/axis.ts';
import type { Mesh, Tie } from '../../geometry/geometry.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { moved, unitVector } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import { range } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import type { Conditions, Load } from '../conditions.ts';
import { forceOf } from '../loads/loads.ts';
import { netIntegral, type Contribution } from '../loads/net-integral.ts';
import type { RigidBoundary } from '../supports/rigid-boundary.ts';
import { nullModeOf, joinModes, type FreeModes, type SizedDomain } from './free-modes.ts';
import { freeMotions, valueAt, type Restraint, type RigidMotion } from './rigid-motions.ts';

/** The rigid motions that the supports leave to each body. */
export function freeRigidModes(
  setup: Setup,
  space: SizedDomain,
  { supports, loads, springs, rigid }: Conditions,
  { rotates = true } = {},
): FreeModes {
  const { geometry } = setup.mesh;
  // A rigid boundary joins what it spans, as a tie does.
  const spans = rigid.map(({ parts }): Tie => ({ banks: [parts, []], reach: 0 }));
  const bodies = bodiesOf({ ...geometry, ties: [...geometry.ties, ...spans] });
  const sprung = springs.flatMap((spring) =>
    range(geometry.dimension).map((direction) => ({ ...spring, direction })),
  );
  const modes = bodies.map((body): FreeModes => {
    const isOnBody = ({ part }: { part: Part }): boolean => body.includes(part.patch);
    const own = [...supports, ...sprung].filter(isOnBody);
    const frames = rigid.filter(({ parts: [part] }) => isOnBody({ part }));
    const periods = geometry.ties.filter(({ shift, banks: [[part]] }) => shift && isOnBody({ part }));
    const restraints = [
      ...frames.flatMap((frame) => restraintsOf(frame, geometry.size)),
      ...periods.flatMap(({ shift }) => held(moved(geometry.centre, 1, shift!), geometry.centre)),
    ];
    const motions = freeMotions(setup.mesh, space.domain, body, own, restraints).filter(
      ({ arm }) => rotates || !arm,
    );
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
      balanceCheck(
        space.domain,
        motion,
        [
          ...loads.filter(isOnBody).map((load) => workOf(load, motion)),
          ...frames.map((frame) => frameWork(setup.mesh, frame, motion)),
        ],
        subject,
      ),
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

/** Every component at a point, relative to another. */
function held(point: number[], relativeTo: number[]): Restraint[] {
  return point.map((_, axis) => ({ point, axis, relativeTo }));
}

function restraintsOf({ centre, translation, turn }: RigidBoundary, size: number): Restraint[] {
  const ends = turn ? centre.map((_, axis) => moved(centre, size, unitVector(centre.length, axis))) : [];
  return [
    ...translation.flatMap((value, axis) => (value ? [{ point: centre, axis }] : [])),
    ...ends.flatMap((end) => held(end, centre)),
  ];
}

function workOf(load: Load, { velocity }: RigidMotion): Contribution {
  return { ...load, integrand: dot(forceOf(load), velocity), scale: magnitude(forceOf(load)) };
}

/** The work of a rigid boundary's force and torque, spread over its first side. */
function frameWork(
  mesh: Mesh,
  { parts: [part], source, centre, force = [], torque = [] }: RigidBoundary,
  { velocity }: RigidMotion,
): Contribution {
  const motions = [
    ...(force.length > 0 ? velocity : []),
    ...(torque.length > 0 ? curl(velocity).map((each) => divide(each, 2)) : []),
  ];
  const measure = trueMeasure(mesh, part);
  const works = [...force, ...torque].map((load, k) => multiply(load, valueAt(motions[k], centre) / measure));
  return {
    part,
    source,
    integrand: sum(works),
    scale: add(magnitude(works), divide(magnitude(force), measure)),
  };
}

function balanceCheck(
  domain: Domain,
  motion: RigidMotion,
  work: readonly Contribution[],
  subject: string,
): (variables: Variables) => void {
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
