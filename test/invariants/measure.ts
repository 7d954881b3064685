// Solves a model, and gives what it measured in the body's own axes and units.
import { crossProduct, dotProduct, moved } from '../../solver/geometry/vectors.ts';
import { range } from '../../solver/splines/tensor.ts';
import { solveText } from '../support/models.ts';
import {
  cross,
  delta,
  dot,
  matrixOf,
  minus,
  MOTION,
  NORMAL,
  POSITION,
  sum,
  times,
  type Term,
} from './algebra.ts';
import { CONDITIONS, type Condition } from './conditions.ts';
import { bodyLoadOf, knownStress, knownTraction, motionOf } from './data.ts';
import type { Model } from './model.ts';
import { axesOf, pointText, settingsOf, textOf } from './text.ts';

/** By name. The word before the first underscore tells what sort of quantity it is. */
export type Values = Record<string, number>;

export interface Measured {
  text: string;
  status: string;
  /** The codes of the errors, the warnings and the notes. */
  codes: Record<'error' | 'warning' | 'all', string[]>;
  messages: string[];
  values: Values;
}

/** Three forces and three moments. */
export const wrenchAxes = ({ dimension }: Model): number[] => (dimension === 3 ? range(6) : [0, 1, 5]);
export const supportsOf = ({ conditions }: Model): Condition[] =>
  conditions.filter(({ kind }) => CONDITIONS[kind].held);

function stressOf({ writing, dimension }: Model): Term[][] {
  const axes = axesOf(writing).map((axis) => axis.slice(0, dimension));
  const stress = matrixOf((i, j) => `s${'xyz'[Math.min(i, j)]}${'xyz'[Math.max(i, j)]}`);
  return matrixOf((i, j) =>
    times(
      1 / writing.stress,
      dot(
        axes[i],
        stress.map((row) => dot(axes[j], row)),
      ),
    ),
  );
}

/** cof F N, which is the deformed normal times its area. */
function deformedNormal({ writing, dimension, isFinite, space }: Model): Term[] {
  const normal = NORMAL.slice(0, dimension);
  if (!isFinite) return normal;
  const axes = axesOf(writing);
  const slopes = (i: number): Term[] => range(dimension).map((k) => `diff(${MOTION[i]}, ${'xyz'[k]})`);
  const F = matrixOf((i, j) =>
    sum(delta(i, j), Math.max(i, j) < dimension ? times(writing.length, dot(slopes(i), axes[j])) : 0),
  );
  if (space === 'plane stress') F[2][2] = 'sqrt(1 + 2 * ezz)';
  return normal.map((_, i) => dot(normal, cross(F[(i + 1) % 3], F[(i + 2) % 3])));
}

/** The outputs for the force and the moment of a density, over a boundary or the body. */
function wrenchOutputs(
  model: Model,
  name: string,
  density: Term[],
  over?: Condition,
  isTotal = false,
): [string, Term][] {
  const { dimension, isFinite, writing } = model;
  const arm = range(dimension).map((k) => sum(POSITION[k], isFinite ? MOTION[k] : 0));
  const parts = [...range(3).map((k) => density[k] ?? 0), ...cross(arm, density)];
  const integral = (of: Term): string => `integral(${of}${over ? `, ${over.name}` : ''})`;
  const unit = isTotal ? integral(1) : writing.length ** (dimension - (over?.sides.length ?? 0));
  return wrenchAxes(model).map((k) => [
    `${name}_${k}`,
    parts[k] === 0 ? 0 : `${integral(parts[k])} / ${unit}`,
  ]);
}

function loadOutputs(model: Model): [string, Term][] {
  const normal = deformedNormal(model);
  const onBoundaries = model.conditions.flatMap((condition) => {
    const { traction, pressure = 0, force } = settingsOf(model, condition);
    if (!traction && !force) return [];
    const density = force ?? traction!.map((each, k) => minus(each, times(pressure, normal[k])));
    return wrenchOutputs(model, `load_${condition.name}`, density, condition, Boolean(force));
  });
  return [...onBoundaries, ...wrenchOutputs(model, 'load_body', bodyLoadOf(model))];
}

/** What the known solution gives for each field at each probe, and for each reaction. */
function knownOutputs(model: Model): [string, Term][] {
  const { dimension, isFinite, known } = model;
  const motion = motionOf(model);
  const atProbes = model.shape.probes.flatMap((_, zone) => {
    const nominal = knownStress(model, Math.min(zone, model.zones.length - 1));
    const F = matrixOf((i, j) => delta(i, j) + (isFinite ? known!.gradient[i][j] : 0));
    const cauchy = matrixOf((i, j) => `${dot(nominal[i], F[j])} / ${isFinite ? 'J' : 1}`);
    return probeOutputs(model, zone, motion, cauchy).map(([name, value]) => [`known_${name}`, value]);
  });
  const reactions = supportsOf(model).flatMap((condition) => {
    const traction =
      condition.sides.length > 1 ? range(dimension).map(() => 0) : knownTraction(model, condition);
    const held = CONDITIONS[condition.kind].held!(traction, condition);
    return wrenchOutputs(model, `known_reaction_${condition.name}`, held, condition);
  });
  return [...atProbes, ...reactions] as [string, Term][];
}

function probeOutputs(model: Model, zone: number, motion: Term[], stress: Term[][]): [string, Term][] {
  const at = (value: Term): string => `(${value} + 0 * p) at ${pointText(model, model.shape.probes[zone])}`;
  const axes = range(model.dimension);
  return [
    ...(model.formulation.supports === 'none' ? [] : axes.map((i) => [`motion_${zone}_${i}`, at(motion[i])])),
    ...axes.flatMap((i) => axes.slice(i).map((j) => [`stress_${zone}_${i}${j}`, at(stress[i][j])])),
  ] as [string, Term][];
}

/** Derived fields and extrema. */
function furtherOutputs(model: Model): [string, Term][] {
  const { zones, writing, shape } = model;
  const outputs: [string, Term][] = shape.probes.flatMap((probe, zone) =>
    ['mises', 'tresca'].map((field): [string, Term] => [
      `shear_${zone}_${field}`,
      `${field} at ${pointText(model, probe)} / ${writing.stress}`,
    ]),
  );
  if (model.seeksPeak) outputs.push(['peak_mises', `maximum(mises) / ${writing.stress}`]);
  const { yieldStress, volumeUnder } = zones[0].material;
  const volume = volumeUnder?.(`p / ${writing.stress}`) ?? 1;
  if (yieldStress && zones.at(-1) === zones[0])
    outputs.push(['yield_share', `maximum(${volume} * mises / ${yieldStress}) / ${writing.stress}`]);
  return outputs;
}

function outputsOf(model: Model, hasReferences: boolean): Record<string, Term> {
  return Object.fromEntries([
    ...model.shape.probes.flatMap((_, zone) => probeOutputs(model, zone, MOTION, stressOf(model))),
    ...furtherOutputs(model),
    ...(hasReferences ? loadOutputs(model) : []),
    ...(hasReferences && model.known ? knownOutputs(model) : []),
    ...supportsOf(model).flatMap(({ name }) => [
      [`force_${name}`, `reaction(${name})`],
      [`moment_${name}`, `moment(${name})`],
    ]),
  ]);
}

/** A reaction and its moment, turned back and taken about the body's own origin. */
function ownWrench({ writing, dimension }: Model, reaction: number[], moment: number | number[]): number[] {
  const { move, length, stress, isMirrored } = writing;
  const force = range(3).map((k) => reaction[k] ?? 0);
  const torque = moved(Array.isArray(moment) ? moment : [0, 0, moment], -1, crossProduct(move, force));
  const unit = stress * length ** (dimension - 1);
  const axes = axesOf(writing);
  return [
    ...axes.map((axis) => dotProduct(axis, force) / unit),
    ...axes.map((axis) => dotProduct(axis, torque) / (unit * length * (isMirrored ? -1 : 1))),
  ];
}

/** The references are the integrals of the loads and the values of a known solution. */
export async function measure(model: Model, hasReferences: boolean): Promise<Measured> {
  const text = textOf(model, outputsOf(model, hasReferences));
  const { status, diagnostics, outputs } = await solveText(text, {}, { threads: 1 }).catch((error) => ({
    status: 'thrown',
    diagnostics: [{ severity: 'error', code: 'exception', message: error.stack }],
    outputs: {},
  }));
  const codesOf = (severity?: string): string[] =>
    [
      ...new Set(
        diagnostics.filter((each) => each.severity === (severity ?? each.severity)).map(({ code }) => code),
      ),
    ].sort();
  const values = Object.fromEntries(
    Object.entries(outputs).filter(([name]) => !/^(force|moment)_/.test(name)),
  ) as Values;
  for (const { name } of status === 'solved' ? supportsOf(model) : []) {
    const wrench = ownWrench(model, outputs[`force_${name}`], outputs[`moment_${name}`]);
    for (const k of wrenchAxes(model)) values[`reaction_${name}_${k}`] = wrench[k];
  }
  return {
    text,
    status,
    codes: { error: codesOf('error'), warning: codesOf('warning'), all: codesOf() },
    messages: diagnostics.map(({ code, message }) => `[${code}] ${message}`),
    values,
  };
}
