// The generator: a seed gives a model, in its own axes and units.
import { range } from '../../solver/splines/tensor.ts';
import { CONDITIONS, type Condition, type Place } from './conditions.ts';
import { knownSolution, type KnownSolution } from './data.ts';
import { FORMULATIONS, type Formulation, type Space } from './formulations.ts';
import { joinOf, JOINS, type Join } from './joins.ts';
import { MATERIALS, STRAINS, type Material } from './materials.ts';
import { Random } from './random.ts';
import { SHAPES, step, swept, type Shape, type Sweep } from './shapes.ts';
import { SIZES } from './sizes.ts';

/** How a model is written down. None of it changes the problem. */
export interface Writing {
  isSplit: boolean;
  orientations: number[];
  isMirrored: boolean;
  /** An axis, times the angle. */
  turn: number[];
  move: number[];
  length: number;
  stress: number;
  /** On every outer side. */
  ambientPressure: number;
  reversesOrder: boolean;
}

export interface Zone {
  material: Material;
  stiffness: number;
}

export interface Model {
  formulation: Formulation;
  space: Space;
  dimension: number;
  shape: Shape;
  sweep?: Sweep;
  /** Without one, the sides on `cut` match. */
  join?: Join;
  /** One of `SIZES`. */
  size?: string;
  /** Two, if they differ in material or `cut` has a condition. */
  zones: Zone[];
  isFinite: boolean;
  strain: number;
  degree: number;
  elements: number;
  steps: number;
  seeksPeak: boolean;
  /** Without one, the data are polynomials with `coefficients`. */
  known?: KnownSolution;
  coefficients: number[];
  conditions: Condition[];
  writing: Writing;
}

/** Solids and their two formulations have the most features. */
const FORMULATION_NAMES = [
  ...Object.keys(FORMULATIONS),
  'displacement',
  'displacement',
  'mixed',
  'mixed',
  'mixed',
  'stream',
];

/** The shares of the models that get an unlike join, if they take one, and a `size`. */
const [TIED, SIZED] = [0.35, 0.12];
/** The share of those joins that end within a side. */
const STEPPED = 0.2;

/** The least simple map among a model's patches. */
export function mapOf({ shape, join }: Model): Shape['map'] {
  return shape.map === 'rational' ? shape.map : ((join && JOINS[join.name].map) ?? shape.map);
}

export function generate(seed: number): Model {
  const random = new Random(seed);
  const formulation = FORMULATIONS[random.pick(FORMULATION_NAMES)];
  const isSolid = formulation.spaces.includes('solid') && random.chance(0.12);
  const space = random.pick(formulation.spaces.filter((each) => (each === 'solid') === isSolid));
  const shapes = Object.values(SHAPES).map((shapeOf) => shapeOf(random));
  // The plainest shapes have the most exact invariants, so they come up most often.
  const plain = random.pick(
    [shapes[0], shapes[0], shapes[1], ...shapes].filter((each) => formulation.fits?.(each, space) ?? true),
  );
  // These draw from numbers of their own, so that a new entry leaves the rest of each model as it is.
  const meshing = new Random(seed + 0.25e9);
  const isTied = meshing.chance(TIED) && formulation.takesTies && !plain.isLaidOut;
  const isSized = meshing.chance(SIZED);
  const section = isTied && meshing.chance(STEPPED) ? step(meshing) : plain;
  const sweep: Sweep | undefined = isSolid
    ? {
        setting: random.chance(0.3) && !formulation.needsOnePatch ? 'revolve' : 'extrude',
        extent: random.between(0.5, 1),
      }
    : undefined;
  const canSplit = !(isSolid && formulation.needsOnePatch);
  const zones = zonesOf(random, formulation, space, canSplit && random.chance(0.5));
  const { family } = zones[0].material;
  const body = {
    formulation,
    space,
    dimension: isSolid ? 3 : 2,
    shape: sweep ? swept(section, sweep) : section,
    sweep,
    join: isTied ? joinOf(meshing, section) : undefined,
    zones,
    isFinite: family === 'finite strain',
    strain: STRAINS[family],
    degree: isSolid ? formulation.degrees[0] : random.pick(formulation.degrees),
    elements: formulation.isTriangulated ? 4 : isSolid && formulation.needsOnePatch ? 1 : 2,
    steps: random.chance(zones[0].material.isLinear ? 0.1 : 0.5) ? 2 : 1,
    // Only a smooth peak is found to round-off, and yield puts kinks in the stress.
    seeksPeak: random.chance(0.3) && !zones.some(({ material }) => material.yieldStress),
    coefficients: range(18).map(() => random.signed()),
    writing: {
      isSplit: zones.length > 1 || (canSplit && random.chance(0.4)) || Boolean(isTied),
      orientations: range(8).map(() => (random.chance(0.5) ? 0 : random.pick(range(8)))),
      isMirrored: false,
      turn: [0, 0, 0],
      move: [0, 0, 0],
      length: 1,
      stress: 1,
      ambientPressure: 0,
      reversesOrder: false,
    },
  };
  const wantsKnown = formulation.supports === 'none' || random.chance(0.5);
  const sizes = Object.keys(SIZES).filter((name) => SIZES[name].fits?.(body) ?? true);
  const model = {
    ...body,
    size: isSized ? meshing.pick(sizes) : undefined,
    known: wantsKnown ? knownSolution(random, body) : undefined,
  };
  return { ...model, conditions: conditionsOf(random, model) };
}

function zonesOf(random: Random, formulation: Formulation, space: Space, isDivided: boolean): Zone[] {
  const materials = Object.values(MATERIALS).filter((each) => formulation.takes(each, space));
  const first = { material: random.pick(materials), stiffness: 1 };
  if (!isDivided) return [first];
  // The Laplace form balances the wrong traction between two viscosities, and airy takes no load on an interface.
  if (formulation.isLaplace || formulation.supports === 'none' || random.chance(0.4)) return [first, first];
  const material = random.pick(materials.filter(({ family }) => family === first.material.family));
  return [first, { material, stiffness: random.pick([1, 3, 1000]) }];
}

function conditionsOf(random: Random, model: Omit<Model, 'conditions'>): Condition[] {
  const { shape, zones, formulation, dimension, known } = model;
  const isDivided = zones.length > 1;
  const sides: Place[] = shape.sides.flatMap((side) =>
    (isDivided ? side.zones.map((zone) => [zone]) : [side.zones]).map((within) => ({
      ...side,
      sides: [side.name],
      zones: within,
    })),
  );
  const cut = { ...shape.cut, sides: ['cut'], zones: [random.pick(shape.isStepped ? [1] : [0, 1])] };
  const corners = shape.corners
    .filter(() => random.chance(0.12))
    .map((meeting) => ({ sides: meeting, zones: [0, 1], isFlat: false }));
  const places = [...sides, ...(isDivided && formulation.supports !== 'none' ? [cut] : []), ...corners];

  // Only the loads of a known solution balance, and dead loads may turn a free body at finite strain.
  const anchor = !known || model.isFinite || random.chance(0.4) ? random.pick(sides) : undefined;
  const style = random.pick(['mixed', 'mixed', 'mixed', 'enclosed', 'loaded']);
  const preferred = { enclosed: ['clamped', 'sliding'], loaded: ['loaded', 'pressed'] }[style];
  return places.flatMap((place, index) => {
    const on = place.sides.length > 1 ? 'corner' : 'side';
    // A tie takes loads, and no support.
    const fitting = Object.keys(CONDITIONS)
      .filter((kind) => CONDITIONS[kind].on === on && CONDITIONS[kind].fits(model, place))
      .filter((kind) => !(place === cut && model.join && CONDITIONS[kind].held));
    const wanted = place === anchor ? ['clamped'] : place === cut ? undefined : preferred;
    const liked = fitting.filter((kind) => wanted?.includes(kind));
    const kind = random.pick(liked.length > 0 ? liked : fitting);
    const load = range(dimension).map(() => (random.signed() * model.strain) / 4);
    return kind
      ? [{ ...place, name: `b${index}`, kind, component: random.pick(range(dimension)), load }]
      : [];
  });
}
