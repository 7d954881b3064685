// What must be true of every model. Each invariant gives two sets of values that should be the same.
import { range } from '../../solver/splines/tensor.ts';
import { CONDITIONS } from './conditions.ts';
import { hasKnownSolution, hasPressure, knownSolution } from './data.ts';
import { FORMULATIONS } from './formulations.ts';
import { supportsOf, wrenchAxes, type Measured, type Values } from './measure.ts';
import { mapOf, type Model, type Writing } from './model.ts';
import type { Random } from './random.ts';
import { hasLocalSize } from './sizes.ts';

export interface Comparison {
  actual: Values;
  expected: Values;
  /** A second solve, which must also have the same warnings if `isExact`. */
  other?: Measured;
  /** The solve whose values give the scale of a gap, if it poses another problem than the model. */
  scaledBy?: Measured;
}

export interface Invariant {
  /** Whether it needs a second model. Each seed tries only some of those. */
  solvesAgain?: boolean;
  applies(model: Model, measured: Measured): boolean;
  /** Whether it holds for the discrete problem. If not, it must be met as the mesh is refined. */
  isExact(model: Model): boolean;
  compare(
    model: Model,
    measured: Measured,
    solve: (model: Model) => Promise<Measured>,
    random: Random,
  ): Promise<Comparison>;
}

const select = (values: Values, names: RegExp): Values =>
  Object.fromEntries(Object.entries(values).filter(([name]) => names.test(name)));
const always = (): boolean => true;
const isPolynomial = (model: Model): boolean => mapOf(model) !== 'rational';
const holdsUniformStress = (model: Model): boolean => model.formulation.exactOn.includes(mapOf(model));
/** A mortar's multipliers hold the traction of a uniform stress only where the normal is constant. */
const passesUniformStress = ({ join, shape }: Model): boolean => !join || shape.cut.isFlat;
const hasPointCondition = ({ conditions }: Model): boolean =>
  conditions.some(({ sides }) => sides.length > 1);
/** A pin has no limit that a mesh comes near, whether it is written or only warned of. */
const hasLimit = (model: Model, { codes }: Measured): boolean =>
  !hasPointCondition(model) && !codes.warning.includes('pinned-by-soft-part');
const isAllFlat = ({ conditions }: Model): boolean =>
  conditions.every(({ isFlat, sides }) => isFlat || sides.length > 1);

const isAllClamped = ({ conditions }: Model): boolean => conditions.every(({ kind }) => kind === 'clamped');
/** The thickness on which its pressure acts is known only at the Gauss points. */
const hasPressedSheet = ({ isFinite, space, conditions }: Model): boolean =>
  isFinite && space === 'plane stress' && conditions.some(({ kind }) => kind === 'pressed');
/** Flux spaces fit their data side by side, and share out what they miss of a rigid motion axis by axis. */
const fitsRoughly = (model: Model): boolean =>
  model.formulation.supports !== 'any' && !holdsUniformStress(model);

/**
 * Raviart-Thomas thins a corner's pressures along u, or along v if u has too few knots. So where u and v are swapped,
 * splitting may choose the other row. That changes an inexact pressure, and nothing else.
 */
const turnsCornerRows = ({ formulation, known, writing }: Model): boolean =>
  Boolean(formulation.prefersDirection) &&
  !known &&
  writing.orientations.slice(0, 2).some((bits) => bits & 4);

/** Results that have a limit under refinement, even beside a singular corner. */
const CONVERGENT = /^(motion|shear)_/;
const FIELDS = /^(motion|stress|shear|peak)_/;
const DEVIATORIC = /^(motion|shear|peak)_/;
const RESULTS = /^(motion|stress|shear|peak|reaction)_/;

/** The same problem, written in another way. */
function rewritten(
  change: (model: Model, random: Random) => Partial<Writing>,
  { applies = always, isExact = always }: Partial<Invariant>,
  compared: (model: Model) => RegExp = () => RESULTS,
): Invariant {
  return {
    solvesAgain: true,
    applies,
    isExact,
    async compare(model, { values }, solve, random) {
      const other = await solve({ ...model, writing: { ...model.writing, ...change(model, random) } });
      const names = isExact(model) ? compared(model) : CONVERGENT;
      return { actual: select(other.values, names), expected: select(values, names), other };
    },
  };
}

/** A region may be cut up in another way, and the diagonals between nodes may be drawn in another. */
const keepsMesh = ({ shape, formulation }: Model): boolean => !shape.isLaidOut && !formulation.isTriangulated;

/** A join shows only between patches, and a size is sampled patch by patch. */
const splitsAlike = ({ join, size }: Model): boolean => !join && !size;

function turnOf({ conditions, dimension }: Model, random: Random): number[] {
  const axis = dimension === 3 ? random.pick(range(3)) : 2;
  // `ux` and its kin can follow quarter turns only.
  if (conditions.some(({ kind }) => kind === 'guided'))
    return range(3).map((k) => (k === axis ? (random.pick([1, 2, 3]) * Math.PI) / 2 : 0));
  return range(3).map((k) => (k === axis || dimension === 3 ? 3 * random.signed() : 0));
}

/** The error of the pressure at a zone's probe. */
function levelError({ values }: Measured, zone: number): number {
  return values[`known_stress_${zone}_00`] - values[`stress_${zone}_00`];
}

/**
 * Solves again, with the known pressure at the level that the solver chose. At finite strain that level enters the
 * tractions on a sliding side that tilts, so the two are brought together in several rounds.
 */
async function atOwnLevel(
  model: Model,
  first: Measured,
  solve: (model: Model) => Promise<Measured>,
): Promise<Measured> {
  let [known, measured] = [model.known!, first];
  for (let round = 0; round < (model.isFinite ? 4 : 1); round++) {
    known = {
      ...known,
      levels: model.zones.map((_, zone) => known.levels[zone] + levelError(measured, zone)),
    };
    measured = await solve({ ...model, known });
  }
  return measured;
}

async function besideKnown(
  model: Model,
  first: Measured,
  solve: (model: Model) => Promise<Measured>,
): Promise<Comparison> {
  const other = first.codes.all.includes('free-pressure') ? await atOwnLevel(model, first, solve) : first;
  const names = other.codes.all.includes('free-motion')
    ? /^(stress|reaction)_/
    : /^(motion|stress|reaction)_/;
  const actual = select(other.values, names);
  const expected = Object.keys(actual).map((name) => [name, other.values[`known_${name}`]]);
  return { actual, expected: Object.fromEntries(expected) };
}

/** The same body and supports, with the data of a uniform stress in each zone. */
function underUniformStress(model: Model, random: Random): Model {
  // A dead load of the full size may buckle a body that is held at one end.
  const strain = model.isFinite ? model.strain / 4 : model.strain;
  const uniform = {
    ...model,
    known: { ...knownSolution(random, { ...model, strain })!, bending: [0, 0], slope: [0, 0] },
  };
  const conditions = model.conditions
    .filter(({ sides }) => sides.length === 1)
    .map((each) => (CONDITIONS[each.kind].fits(uniform, each) ? each : { ...each, kind: 'loaded' }));
  return { ...uniform, conditions };
}

export const INVARIANTS: Record<string, Invariant> = {
  'the reactions balance the loads': {
    // Under the Laplace form, the traction that a side is given is not the physical one.
    applies: (model) => supportsOf(model).length > 0 && (!model.formulation.isLaplace || isAllClamped(model)),
    // The length of a curved side is no polynomial. A Piola space holds rigid motions only on an affine patch.
    isExact: (model) => isAllFlat(model) && holdsUniformStress(model) && !hasPressedSheet(model),
    async compare(model, { values }) {
      const total = (sort: string, k: number): number =>
        Object.values(select(values, new RegExp(`^${sort}_.*_${k}$`))).reduce((a, b) => a + b, 0);
      const totals = (sort: string, sign: number): Values =>
        Object.fromEntries(wrenchAxes(model).map((k) => [`reaction_total_${k}`, sign * total(sort, k)]));
      return { actual: totals('reaction', 1), expected: totals('load', -1) };
    },
  },

  'the known solution is found, and each support bears its traction': {
    applies: ({ known }) => Boolean(known),
    isExact: (model) =>
      holdsUniformStress(model) &&
      isAllFlat(model) &&
      passesUniformStress(model) &&
      (mapOf(model) === 'affine' || model.known!.bending[0] === 0),
    compare: besideKnown,
  },

  'a flat join passes the patch test': {
    applies: (model) =>
      Boolean(model.join) && model.shape.cut.isFlat && holdsUniformStress(model) && hasKnownSolution(model),
    isExact: always,
    async compare(model, _, solve, random) {
      const uniform = underUniformStress(model, random);
      const scaledBy = await solve(uniform);
      return { ...(await besideKnown(uniform, scaledBy, solve)), scaledBy };
    },
  },

  'no stress exceeds the yield stress': {
    applies: (_, { values }) => 'yield_share' in values,
    isExact: always,
    compare: async (_, { values }) => ({
      actual: { yield_share: Math.max(values.yield_share, 1) },
      expected: { yield_share: 1 },
    }),
  },

  'a round side slides without torque': {
    applies: (model) => roundSliders(model).length > 0,
    isExact: () => false,
    async compare(model, { values }) {
      const torques = roundSliders(model).map(({ name, centre }) => {
        const [x, y, moment] = [0, 1, 5].map((k) => values[`reaction_${name}_${k}`]);
        return [`reaction_${name}_torque`, moment - centre![0] * y + centre![1] * x];
      });
      return {
        actual: Object.fromEntries(torques),
        expected: Object.fromEntries(torques.map(([name]) => [name, 0])),
      };
    },
  },

  'splitting into patches changes nothing': rewritten(
    ({ writing }) => ({ isSplit: !writing.isSplit }),
    {
      applies: ({ zones, shape, dimension, formulation }) =>
        zones.length === 1 && !shape.isLaidOut && !(dimension === 3 && formulation.needsOnePatch),
      isExact: (model) =>
        keepsMesh(model) &&
        splitsAlike(model) &&
        !fitsRoughly(model) &&
        !(model.formulation.fitsInParameters && !model.known),
    },
    (model) => (turnsCornerRows(model) ? DEVIATORIC : RESULTS),
  ),
  'reversing parameters and statements changes nothing': rewritten(
    ({ writing, formulation, join }, random) => ({
      orientations: writing.orientations.map(
        (bits) => bits ^ random.pick(range(formulation.prefersDirection ? 4 : 8)),
      ),
      reversesOrder: !join,
    }),
    // Of equally good places to split a patch, local refinement takes the first.
    { isExact: (model) => keepsMesh(model) && !hasLocalSize(model) },
  ),
  // Of two banks that are equally fine, the first is the slave.
  "the order of a join's banks changes nothing": rewritten(() => ({ reversesOrder: true }), {
    applies: ({ join }) => Boolean(join),
    isExact: () => false,
  }),
  'turning changes nothing': rewritten(
    (model, random) => ({ turn: turnOf(model, random) }),
    // The stress that carries a body load in `airy` is integrated along x and y.
    {
      isExact: (model) => keepsMesh(model) && !(model.formulation.supports === 'none' && fitsRoughly(model)),
    },
    (model) => (fitsRoughly(model) ? FIELDS : RESULTS),
  ),
  'mirroring changes nothing': rewritten(() => ({ isMirrored: true }), { isExact: keepsMesh }),
  'moving far away changes nothing': rewritten(
    ({ dimension }, random) => ({ move: range(3).map((k) => (k < dimension ? 1000 * random.signed() : 0)) }),
    {},
  ),
  'other units change nothing': rewritten(
    (_, random) => ({ length: random.pick([1e-6, 1e-3, 1e3]), stress: random.pick([1e-6, 1e3, 1e11]) }),
    {},
  ),

  'a pressure all round an incompressible body only raises its pressure': {
    solvesAgain: true,
    applies: (model, { codes }) =>
      model.zones.every((_, zone) => hasPressure(model, zone)) && !codes.all.includes('free-pressure'),
    // At finite strain a flat join bends.
    isExact: (model) =>
      isPolynomial(model) &&
      holdsUniformStress(model) &&
      passesUniformStress(model) &&
      !(model.join && model.isFinite),
    async compare(model, { values }, solve) {
      const ambientPressure = 20 * model.strain;
      const other = await solve({ ...model, writing: { ...model.writing, ambientPressure } });
      const names = this.isExact(model) ? RESULTS : CONVERGENT;
      const actual = select(other.values, names);
      for (const name of Object.keys(select(actual, /^stress_._(00|11|22)/))) actual[name] += ambientPressure;
      return { actual, expected: select(values, names), other };
    },
  },

  'unlike sides agree with matching ones': {
    solvesAgain: true,
    applies: (model, measured) => Boolean(model.join) && hasLimit(model, measured),
    isExact: () => false,
    async compare(model, { values }, solve) {
      const other = await solve({ ...model, join: undefined });
      const names = /^(motion|shear|reaction)_/;
      return { actual: select(values, names), expected: select(other.values, names), other };
    },
  },

  'formulations agree': {
    solvesAgain: true,
    applies: (model, measured) =>
      !model.known && model.dimension === 2 && hasLimit(model, measured) && rivalsOf(model).length > 0,
    isExact: () => false,
    async compare(model, { values }, solve, random) {
      const formulation = random.pick(rivalsOf(model));
      const other = await solve({ ...model, formulation, degree: formulation.degrees.at(-1)! });
      const names = /^(motion|shear|reaction)_/;
      return { actual: select(other.values, names), expected: select(values, names), other };
    },
  },
};

function roundSliders(model: Model) {
  return supportsOf(model).filter(
    ({ kind, centre }) => kind === 'sliding' && centre && model.dimension === 2,
  );
}

/** The other formulations that can solve a model. The two viscous forms pose one problem only if every side is held. */
function rivalsOf(model: Model) {
  const { zones, space, shape, conditions } = model;
  return Object.values(FORMULATIONS).filter(
    (formulation) =>
      formulation !== model.formulation &&
      formulation.spaces.includes(space) &&
      (formulation.takesTies || !model.join) &&
      (formulation.fits?.(shape, space) ?? true) &&
      (isAllClamped(model) || Boolean(formulation.isLaplace) === Boolean(model.formulation.isLaplace)) &&
      zones.every(({ material }) => formulation.takes(material, space)) &&
      conditions.every((each) => CONDITIONS[each.kind].fits({ ...model, formulation }, each)),
  );
}
