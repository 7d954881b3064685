// The fields that follow from the base fields in the same way under every formulation.
import { add, apply, divide, dot, field, multiply, negate, subtract } from '../expression/build.ts';
import { variable, ZERO } from '../expression/build.ts';
import type { Expr } from '../expression/expression.ts';
import { principalValues } from '../expression/principal-values.ts';
import { applied, inner, magnitude, type Tensor } from '../expression/tensor.ts';
import { fromComponents } from './fields.ts';
import type { View } from './problem.ts';

/** What the definitions depend on. */
export interface Body extends Pick<View, 'motion' | 'finiteStrain'> {
  dimension: number;
  isAxisymmetric?: boolean;
  /** A point this near to the z axis lies on it. */
  resolution: number;
}

/** An expression in base fields and position, or why this sort of body has no such field. */
type Definition = (body: Body) => Expr | string;

/** The stress `s` or the strain `e`. */
export function tensorField(prefix: 's' | 'e', dimension: number): Tensor {
  const isNil = (suffix: string): boolean => dimension === 2 && ['xz', 'yz'].includes(suffix);
  return fromComponents((suffix) => (isNil(suffix) ? ZERO : field(prefix + suffix)));
}

function principalStresses({ dimension }: Body): Expr[] {
  return principalValues(tensorField('s', dimension), dimension);
}

function stretch(rank: number): Definition {
  return ({ dimension, motion, finiteStrain }) => {
    if (motion === 'velocity') return 'A fluid has no undeformed state. Ask for `shear_rate`.';
    const strain = principalValues(tensorField('e', dimension), dimension)[rank];
    return finiteStrain ? apply('sqrt', add(1, multiply(2, strain))) : add(1, strain);
  };
}

function shearRate({ dimension, motion }: Body): Expr | string {
  if (motion !== 'velocity') return 'It is for a `fluid`. In a solid, ask for the strains or the stretches.';
  const rate = tensorField('e', dimension);
  return apply('sqrt', multiply(2, inner(rate, rate)));
}

const POSITION = [variable('x'), variable('y')];
const PLANE_MOTION = [field('ux'), field('uy')];

/** The radial and the tangential direction at a position. On the axis they are x and y. */
function polarAxes(position: Expr[], { resolution }: Body): Expr[][] {
  const radius = magnitude(position);
  const isOnAxis = apply('<=', radius, resolution);
  const [cos, sin] = position.map((each, axis) => apply('if', isOnAxis, 1 - axis, divide(each, radius)));
  return [
    [cos, sin],
    [negate(sin), cos],
  ];
}

/** The Cauchy stress acts in the deformed body, so its axes are those of the place that a point has moved to. */
function polarStress(i: number, j: number): Definition {
  return (body) => {
    const position = body.finiteStrain ? POSITION.map((x, axis) => add(x, PLANE_MOTION[axis])) : POSITION;
    const axes = polarAxes(position, body);
    return dot(axes[i], applied(tensorField('s', body.dimension), axes[j]));
  };
}

function aboutZ(definition: Definition): Definition {
  return (body) =>
    body.isAxisymmetric
      ? 'It is about the z axis. In an axisymmetric model, `ux` and `sxx` are radial, and `szz` is the hoop stress.'
      : definition(body);
}

/** All but `strain_energy`, which takes the material too. */
export const DERIVED_FIELDS: Readonly<Record<string, Definition>> = {
  s1: (body) => principalStresses(body)[0],
  s2: (body) => principalStresses(body)[1],
  s3: (body) => principalStresses(body)[2],
  tresca(body) {
    const [largest, , least] = principalStresses(body);
    return subtract(largest, least);
  },
  stretch1: stretch(0),
  stretch2: stretch(1),
  stretch3: stretch(2),
  shear_rate: shearRate,
  ur: aboutZ((body) => dot(polarAxes(POSITION, body)[0], PLANE_MOTION)),
  ut: aboutZ((body) => dot(polarAxes(POSITION, body)[1], PLANE_MOTION)),
  srr: aboutZ(polarStress(0, 0)),
  stt: aboutZ(polarStress(1, 1)),
  srt: aboutZ(polarStress(0, 1)),
};
