// Writes a model down. Its data and outputs stay in the body's own axes and units, by way of a few lets.
import { crossProduct, dotProduct, moved, norm } from '../../solver/geometry/vectors.ts';
import { range } from '../../solver/splines/tensor.ts';
import { delta, dot, minus, MOTION, NORMAL, POSITION, sum, times, tuple, type Term } from './algebra.ts';
import { CONDITIONS, type Condition, type Settings } from './conditions.ts';
import { bodyLoadOf, motionOf, tractionOf } from './data.ts';
import type { Model, Writing } from './model.ts';
import type { Drawn } from './shapes.ts';
import { SIZES } from './sizes.ts';

/** The body's own axes, as the text sees them. */
export function axesOf({ turn, isMirrored }: Writing): number[][] {
  const angle = norm(turn);
  const about = turn.map((each) => each / (angle || 1));
  return range(3).map((axis) => {
    const start = range(3).map((k) => delta(k, axis) * (isMirrored && axis === 1 ? -1 : 1));
    const swung = moved(
      start.map((each) => each * Math.cos(angle)),
      Math.sin(angle),
      crossProduct(about, start),
    );
    const turned = moved(swung, (1 - Math.cos(angle)) * dotProduct(about, start), about);
    return turned.map((each) => (Math.abs(each) < 1e-15 ? 0 : each));
  });
}

/** A vector of the body's, in the axes of the text. */
function written({ writing, dimension }: Model, vector: Term[], unit: number): Term[] {
  const axes = axesOf(writing);
  return range(dimension).map((k) =>
    times(
      unit,
      dot(
        vector,
        axes.map((axis) => axis[k]),
      ),
    ),
  );
}

export function pointText(model: Model, point: number[]): string {
  const { length, move } = model.writing;
  return tuple(written(model, point, length).map((each, k) => sum(each, move[k])));
}

export function settingsOf(model: Model, condition: Condition): Settings {
  return CONDITIONS[condition.kind].settings(motionOf(model), tractionOf(model, condition), condition);
}

function settingsText(model: Model, condition: Condition): string[] {
  const { length, stress } = model.writing;
  const axis = axesOf(model.writing)[condition.component];
  const along = axis.findIndex((each) => Math.abs(each) > 0.9);
  const writers: Record<keyof Settings, (value) => string> = {
    u: (value) => `u: ${tuple(written(model, value, length))}`,
    un: (value) => `un: ${times(length, value)}`,
    component: (value) => `u${'xyz'[along]}: ${times(length * axis[along], value)}`,
    traction: (value) => `traction: ${tuple(written(model, value, stress))}`,
    pressure: (value) => `pressure: ${times(stress, value)}`,
    force: (value) => `force: ${tuple(written(model, value, stress * length ** (model.dimension - 1)))}`,
  };
  return Object.entries(settingsOf(model, condition)).map(([name, value]) => writers[name](value));
}

function ownNames({ writing, dimension, formulation }: Model): string[] {
  const { length, move } = writing;
  const components = (prefix: string): string[] => range(dimension).map((k) => prefix + 'xyz'[k]);
  const offset = components('').map((name, k) => minus(name, move[k]));
  return axesOf(writing)
    .slice(0, dimension)
    .flatMap((axis, k) => [
      `let ${POSITION[k]} = ${times(1 / length, dot(offset, axis))}`,
      `let ${NORMAL[k]} = ${dot(components('n'), axis)}`,
      ...(formulation.supports === 'none'
        ? []
        : [`let ${MOTION[k]} = ${times(1 / length, dot(components('u'), axis))}`]),
    ]);
}

function placementOf({ sweep, writing, dimension }: Model): string[] {
  const { turn, move, length } = writing;
  return [
    sweep && `${sweep.setting}: ${sweep.extent * (sweep.setting === 'extrude' ? length : 1)}`,
    norm(turn) > 0 && `turn: ${dimension === 3 ? tuple(turn) : turn[2]}`,
    norm(move) > 0 && `move: ${tuple(move.slice(0, dimension))}`,
  ].filter((each) => typeof each === 'string');
}

function sizeText(size: Term | Term[], unit: number): string {
  return Array.isArray(size)
    ? `[${size.map((each) => sizeText(each, unit)).join(', ')}]`
    : `${unit} * (${size})`;
}

function meshLines(model: Model, drawn: Drawn): string[] {
  const { degree, elements, size, join, writing } = model;
  const sized = size ? `, size: ${sizeText(SIZES[size].size(model), writing.length / elements)}` : '';
  const general = `mesh { degree: ${degree}, elements: ${elements}${sized} }`;
  if (!join?.finer || !writing.isSplit) return [general];
  const { zone, setting } = join.finer;
  const value = { elements: 2 * elements, degree: degree + 1 }[setting];
  return [general, `mesh in ${drawn.zones[zone].join(', ')} { ${setting}: ${value} }`];
}

export function textOf(model: Model, outputs: Record<string, Term>): string {
  const { writing, zones, formulation, space } = model;
  const { length, stress, isMirrored, ambientPressure } = writing;
  const drawn = model.shape.draw({
    ...writing,
    place: ([x, y]) => [length * x, length * (isMirrored ? -y : y)],
    placement: placementOf(model),
    isDivided: zones.length > 1,
    join: model.join,
  });
  const materials = [...new Set(zones)].map(({ material, stiffness }, zone) => {
    const where = zone > 0 ? ` in ${drawn.zones[zone].join(', ')}` : '';
    return `material ${material.kind}${where} { ${material.settings(stiffness * stress)} }`;
  });
  const boundaries = model.conditions.map(
    (each) =>
      `boundary ${each.name} ${drawn.select(each.sides, each.zones)} { ${settingsText(model, each).join(', ')} }`,
  );
  if (ambientPressure) boundaries.push(`boundary ambient on all { pressure: ${ambientPressure * stress} }`);
  const settings = [...(formulation.settings ?? []), ...(space === 'plane stress' ? ['plane: stress'] : [])];
  const body = bodyLoadOf(model);
  const statements = [...drawn.lines, ...materials, ...boundaries];
  return [
    ...ownNames(model),
    ...(writing.reversesOrder ? statements.toReversed() : statements),
    ...(body.some((each) => each !== 0)
      ? [`loads { body: ${tuple(written(model, body, stress / length))} }`]
      : []),
    `formulation ${formulation.kind} { ${settings.join(', ')} }`,
    ...meshLines(model, drawn),
    `solve { steps: ${model.steps} }`,
    ...Object.entries(outputs).map(([name, value]) => `output ${name} = ${value}`),
  ].join('\n');
}
