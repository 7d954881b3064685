import { expect } from 'vitest';
import { ModelError, type Diagnostic } from '../../../solver/diagnostics/diagnostic.ts';
import { constant } from '../../../solver/expression/build.ts';
import { buildGeometry, buildPatch } from '../../../solver/geometry/build.ts';
import type { Value } from '../../../solver/model/model.ts';
import { evaluateNurbs } from '../../../solver/splines/evaluate.ts';
import { controlPoint, turnNurbs, type Nurbs } from '../../../solver/splines/nurbs.ts';
import { combinations, range } from '../../../solver/splines/tensor.ts';

// Models as lowering makes them. Each value gets a line of its own, so that a test can tell which is blamed.

let lines = 0;
export const nextSource = () => ({ line: ++lines, column: 1, endLine: lines, endColumn: 2 });

export const point = (...coordinates: number[]): Value => ({
  type: 'vector',
  components: coordinates.map(constant),
  source: nextSource(),
});

export function valueOf(written): Value {
  if (typeof written === 'number') return { type: 'number', expr: constant(written), source: nextSource() };
  return Array.isArray(written)
    ? { type: 'list', items: written.map(valueOf), source: nextSource() }
    : written;
}

export function block(kind: string, written) {
  const settings = Object.fromEntries(Object.entries(written).map(([name, each]) => [name, valueOf(each)]));
  return { kind, settings, source: nextSource() };
}

/** Nested lists whose innermost arrays are points. */
export const rows = (nested) => (typeof nested[0] === 'number' ? point(...nested) : nested.map(rows));

export const shape = (kind: string, settings): Nurbs =>
  buildPatch({ name: 'p', source: nextSource(), shape: block(kind, settings) }, {});

export const written = (degree, points, more = {}) =>
  shape('nurbs', { degree, points: rows(points), ...more });
export const quad = (...corners) => shape('quad', { corners: rows(corners) });
export const annulus = (radii, degrees?, more = {}) =>
  shape('annulus', {
    radii,
    ...(degrees && { angles: degrees.map((each) => (each * Math.PI) / 180) }),
    ...more,
  });

export function box(from: number[], to: number[]) {
  return shape(from.length === 2 ? 'rectangle' : 'box', { from: point(...from), to: point(...to) });
}

export function mapped(nurbs: Nurbs, map: (point: number[], index: number) => number[]): Nurbs {
  const points = range(nurbs.weights.length).flatMap((index) => map(controlPoint(nurbs, index), index));
  return { ...nurbs, points: Float64Array.from(points) };
}

/** The patch in each of its 8 or 48 parametrisations. */
export function allTurns(nurbs: Nurbs): Nurbs[] {
  const directions = range(nurbs.bases.length);
  const orders = combinations(directions.map(() => directions)).filter(
    (each) => new Set(each).size === each.length,
  );
  const flips = combinations(directions.map(() => [false, true]));
  return orders.flatMap((order) => flips.map((reversed) => turnNurbs(nurbs, order, reversed)));
}

/** `b.u1.v0`, where the patches are a, b, c, ... */
export function part(name: string, dimension = 2) {
  const [patch, ...fixed] = name.split('.');
  const ends = range(dimension).map((k) => {
    const end = fixed.find((each) => each[0] === 'uvw'[k]);
    return end ? (Number(end[1]) as 0 | 1) : null;
  });
  return { patch: patch.charCodeAt(0) - 97, ends, source: nextSource() };
}

export function check(patches: Nurbs[], slits: string[][] = []) {
  const diagnostics: Diagnostic[] = [];
  const model = {
    patches: patches.map((imported, at) => ({
      name: String.fromCharCode(97 + at),
      source: nextSource(),
      imported,
    })),
    slits: slits.map((names) => ({
      sides: names.map((name) => part(name, patches[0].bases.length)),
      source: nextSource(),
    })),
  };
  const geometry = buildGeometry(model, {}, (each) => diagnostics.push(each));
  return { geometry, diagnostics, codes: [...new Set(diagnostics.map(({ code }) => code))] };
}

export function sound(patches: Nurbs[], slits: string[][] = []) {
  const { geometry, diagnostics } = check(patches, slits);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return geometry!;
}

export function faultOf(action: () => unknown): Diagnostic {
  try {
    action();
  } catch (error) {
    if (error instanceof ModelError) return error.diagnostic;
    throw error;
  }
  throw new Error('Expected a fault.');
}

export const positionAt = (nurbs: Nurbs, parameters: number[]) => evaluateNurbs(nurbs, parameters).position;

export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  expect(a.length).toBe(b.length);
  return Array.from(a).reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
}

/** The largest difference between two maps on a grid of parameters. */
export function shapeGap(a: Nurbs, b: Nurbs): number {
  const grid = combinations(a.bases.map(() => [0, 0.13, 0.5, 0.77, 1]));
  return Math.max(...grid.map((at) => largestGap(positionAt(a, at), positionAt(b, at))));
}

/** Units and places that must make no difference: a scale, and an offset. */
export const FRAMES = [
  { name: 'unit size', scale: 1, offset: 0 },
  { name: 'microns', scale: 1e-6, offset: 0 },
  { name: 'survey coordinates', scale: 10, offset: 5.4e6 },
];
