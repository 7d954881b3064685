// Each kind of condition takes what it needs from a motion and a traction that the model offers.
import { dot, minus, NORMAL, sum, times, type Term } from './algebra.ts';
import type { Model } from './model.ts';
import type { Side } from './shapes.ts';

/** A boundary: a side, or the edge or corner where several meet. */
export interface Place extends Omit<Side, 'name'> {
  sides: string[];
}

export interface Condition extends Place {
  name: string;
  kind: string;
  /** The axis that a support of one component holds. */
  component: number;
  /** A constant load of the size of the stresses. */
  load: number[];
}

/** In the body's own axes and units. */
export interface Settings {
  u?: Term[];
  un?: Term;
  component?: Term;
  traction?: Term[];
  pressure?: Term;
  force?: Term[];
}

export interface ConditionKind {
  on: 'side' | 'corner';
  fits(model: Omit<Model, 'conditions'>, place: Place): boolean;
  settings(motion: Term[], traction: Term[], condition: Condition): Settings;
  /** Of a support: the part of a traction that it bears. */
  held?: (traction: Term[], condition: Condition) => Term[];
}

const normalPart = (vector: Term[]): Term[] => vector.map((_, k) => times(dot(vector, NORMAL), NORMAL[k]));
const axialPart = (vector: Term[], { component }: Condition): Term[] =>
  vector.map((each, k) => (k === component ? each : 0));
const without = (vector: Term[], part: Term[]): Term[] => vector.map((each, k) => minus(each, part[k]));

export const CONDITIONS: Record<string, ConditionKind> = {
  clamped: {
    on: 'side',
    fits: ({ formulation }) => formulation.supports !== 'none',
    settings: (u) => ({ u }),
    held: (traction) => traction,
  },
  sliding: {
    on: 'side',
    // Under finite strain, `un` on a curved side is a distance from it, which no known solution gives.
    fits: ({ formulation, known, isFinite }, { isFlat }) =>
      formulation.supports !== 'none' && (isFlat || !(known && isFinite)),
    settings: (u, traction) => ({ un: dot(u, NORMAL), traction: without(traction, normalPart(traction)) }),
    held: normalPart,
  },
  guided: {
    on: 'side',
    fits: ({ formulation, shape, dimension }, { axis }) =>
      formulation.supports === 'any' ||
      (formulation.supports === 'aligned' && axis !== undefined && shape.map === 'affine' && dimension === 2),
    settings: (u, traction, condition) => ({
      component: u[condition.component],
      traction: without(traction, axialPart(traction, condition)),
    }),
    held: axialPart,
  },
  loaded: { on: 'side', fits: () => true, settings: (_, traction) => ({ traction }) },
  pressed: {
    on: 'side',
    fits: ({ known, isFinite }) => !(known && isFinite),
    settings(_, traction) {
      const pressure = times(-1, dot(traction, NORMAL));
      return { pressure, traction: traction.map((each, k) => sum(each, times(pressure, NORMAL[k]))) };
    },
  },
  pulled: { on: 'side', fits: ({ known }) => !known, settings: (_, __, { load }) => ({ force: load }) },
  free: { on: 'side', fits: ({ known }) => !known, settings: () => ({}) },
  pinned: {
    on: 'corner',
    fits: ({ formulation }) => formulation.supports === 'any',
    settings: (u) => ({ u }),
    held: (traction) => traction.map(() => 0),
  },
  poked: {
    on: 'corner',
    fits: ({ formulation, known }) => formulation.supports === 'any' && !known,
    settings: (_, __, { load }) => ({ force: load.map((each) => each / 16) }),
  },
};
