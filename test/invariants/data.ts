// The motions and loads that conditions draw on: those of a known solution, or arbitrary polynomials.
import { range } from '../../solver/splines/tensor.ts';
import {
  cofactor,
  delta,
  determinant,
  deviator,
  dot,
  matrixOf,
  minus,
  NORMAL,
  plusIdentity,
  POSITION,
  sum,
  times,
  trace,
  type Matrix,
  type Term,
} from './algebra.ts';
import type { Condition } from './conditions.ts';
import type { Model } from './model.ts';
import type { Random } from './random.ts';

/** u = gradient X + (a Y^2, b X^2) / 2, and a pressure that is linear in each incompressible zone. */
export interface KnownSolution {
  gradient: Matrix;
  bending: number[];
  levels: number[];
  slope: number[];
}

type Body = Pick<Model, 'zones' | 'space' | 'dimension' | 'isFinite' | 'strain' | 'shape' | 'formulation'>;

export const hasPressure = ({ zones, space }: Body, zone: number): boolean =>
  Boolean(zones[zone].material.isIncompressible) && space !== 'plane stress';

/** A plastic sheet does not strain in proportion. */
export const hasKnownSolution = ({ zones, space }: Body): boolean =>
  zones.every(({ material }) => material.stress && !(material.history && space === 'plane stress'));

export function knownSolution(random: Random, body: Body): KnownSolution | undefined {
  const { zones, dimension, strain, isFinite, formulation } = body;
  if (!hasKnownSolution(body)) return undefined;
  const gradient = matrixOf((i, j) => (Math.max(i, j) < dimension ? strain * random.signed() : 0));
  if (zones.some((_, zone) => hasPressure(body, zone)))
    gradient[1][1] = root((value) => volumeChange(withEntry(gradient, 1, value), isFinite));
  const varies = zones[0].material.isLinear && zones.at(-1) === zones[0] && random.chance(0.5);
  const pair = (isWanted?: boolean): number[] =>
    range(2).map(() => (isWanted ? (strain * random.signed()) / 2 : 0));
  const levels = pair(true).map((level, zone, all) => 4 * (formulation.supports === 'none' ? all[0] : level));
  return { gradient, bending: pair(varies), levels, slope: pair(varies && hasPressure(body, 0)) };
}

const withEntry = (gradient: Matrix, axis: number, value: number): Matrix =>
  matrixOf((i, j) => (i === axis && j === axis ? value : gradient[i][j]));
const volumeChange = (gradient: Matrix, isFinite: boolean): number =>
  isFinite ? determinant(plusIdentity(gradient)) - 1 : trace(gradient);

/** Of a nearly linear function. */
function root(f: (value: number) => number): number {
  return range(12).reduce((value) => value - (f(value) * 1e-6) / (f(value + 1e-6) - f(value)), 0);
}

/** The uniform part of the nominal stress. A sheet takes the thickness, or the pressure, that frees its faces. */
function uniformStress(model: Model, zone: number): Matrix {
  const { material, stiffness } = model.zones[zone];
  let { gradient } = model.known!;
  const isSheet = model.space === 'plane stress';
  const misfit = (trial: Matrix): number =>
    material.isIncompressible ? volumeChange(trial, model.isFinite) : material.stress!(trial)[2][2];
  if (isSheet)
    gradient = withEntry(
      gradient,
      2,
      root((value) => misfit(withEntry(gradient, 2, value))),
    );
  const stress = material.stress!(gradient);
  const areas = model.isFinite ? cofactor(plusIdentity(gradient)) : matrixOf(delta);
  const level = hasPressure(model, zone) ? model.known!.levels[zone] : 0;
  const pressure = isSheet ? (stiffness * stress[2][2]) / areas[2][2] : level;
  return matrixOf((i, j) => stiffness * stress[i][j] - pressure * areas[i][j]);
}

/** A plastic material must follow its path, so then every datum says how it grows. */
const loadFactor = ({ zones }: Model): Term => (zones.some(({ material }) => material.history) ? 't' : 1);

function knownGradient({ known }: Model): Term[][] {
  const { gradient, bending } = known!;
  return matrixOf((i, j) => sum(gradient[i][j], i + j === 1 ? times(bending[i], POSITION[j]) : 0));
}

/** The nominal stress of the known solution. */
export function knownStress(model: Model, zone: number): Term[][] {
  const { gradient, bending, slope } = model.known!;
  const stress = uniformStress(model, zone);
  const history = model.zones[zone].material.history?.(gradient);
  if (history)
    return matrixOf((i, j) =>
      sum(times(deviator(stress)[i][j], history), times((delta(i, j) * trace(stress)) / 3, 't')),
    );
  const shear = dot(bending, ['Y', 'X']);
  return matrixOf((i, j) =>
    times(
      loadFactor(model),
      sum(stress[i][j], i + j === 1 ? shear : 0, times(-delta(i, j), dot(slope, POSITION))),
    ),
  );
}

export function motionOf(model: Model): Term[] {
  const { known, dimension, strain, coefficients } = model;
  const position = POSITION.slice(0, dimension);
  if (known) {
    const bent = [times(known.bending[0] / 2, 'Y^2'), times(known.bending[1] / 2, 'X^2'), 0];
    return range(dimension).map((i) =>
      times(loadFactor(model), sum(dot(position, known.gradient[i]), bent[i])),
    );
  }
  // It keeps the volume at finite strain too, so that an enclosed body can follow it.
  const [a, b, c] = coefficients;
  const sheared = [sum(a, times(b, 'Y'), times(c / 2, 'Y^2')), b, times(a / 2, 'X')];
  return sheared.slice(0, dimension).map((each) => times(strain / 2, each));
}

/** The force per area that a boundary must supply: on an interface, the jump of the stress. */
export function knownTraction(model: Model, { sides, zones }: Condition, isLaplace?: boolean): Term[] {
  const normal = NORMAL.slice(0, model.dimension);
  const within = (zone: number): Term[] => {
    const stress = knownStress(model, zone);
    const omitted = knownGradient(model);
    return normal.map((_, i) =>
      dot(
        normal,
        range(3).map((j) => minus(stress[i][j], isLaplace ? omitted[j][i] : 0)),
      ),
    );
  };
  const own = within(Math.min(zones[0], model.zones.length - 1));
  return sides[0] === 'cut' ? within(1 - zones[0]).map((other, k) => minus(own[k], other)) : own;
}

export function tractionOf(model: Model, condition: Condition): Term[] {
  if (model.known) return knownTraction(model, condition, model.formulation.isLaplace);
  return condition.load.map((each, k) =>
    times(each / 2, sum(1, times(model.coefficients[3 + k] / 2, POSITION[k]))),
  );
}

export function bodyLoadOf({ known, dimension, strain, coefficients }: Model): Term[] {
  if (known) return range(dimension).map((k) => (k < 2 ? known.slope[k] - known.bending[k] : 0));
  if (coefficients[6] < 0) return range(dimension).map(() => 0);
  return range(dimension).map((k) =>
    times(strain / 16, sum(coefficients[7 + k], times(coefficients[10 + k], 'Y'))),
  );
}
