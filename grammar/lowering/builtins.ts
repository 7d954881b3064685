import { constant, field, variable } from '../../solver/expression/build.ts';
import { COORDINATES, NORMALS } from '../../solver/expression/expression.ts';
import { FIELDS } from '../../solver/model/fields.ts';
import { SETTING_VARIABLES, type Table } from './tables.ts';
import { number, vector, type Content } from './terms.ts';

export interface Builtin {
  sort: 'constant' | 'position' | 'normal' | 'time' | 'field' | 'variable';
  doc: string;
  /** It exists in 3D models alone. */
  isSpatial?: boolean;
  /** It came after release 1, so any name of the user's hides it, and without a warning. */
  yields?: boolean;
  content: (dimension: () => number) => Content;
}

function fixed(sort: Builtin['sort'], doc: string, content: Content): Builtin {
  return { sort, doc, content: () => content };
}

function byAxis(
  sort: Builtin['sort'],
  names: readonly string[],
  doc: (axis: string) => string,
): Table<Builtin> {
  const entries = names.map((name, axis): [string, Builtin] => [
    name,
    { ...fixed(sort, doc(COORDINATES[axis]), number(variable(name))), isSpatial: axis === 2 },
  ]);
  return Object.fromEntries(entries);
}

function each<T>(table: Table<T>, make: (name: string, entry: T) => Builtin): Table<Builtin> {
  return Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, make(name, entry)]));
}

/** `ep` and `J` are fields here. A setting that has them as variables turns them into such. */
export const BUILTINS: Table<Builtin> = {
  pi: fixed('constant', 'Half a turn, in radians.', number(constant(Math.PI))),
  deg: fixed('constant', 'One degree, in radians: write `90 * deg`.', number(constant(Math.PI / 180))),
  inf: fixed('constant', 'Infinity, as in `kappa: inf`.', number(constant(Infinity))),
  true: fixed('constant', 'The condition that always holds.', { type: 'boolean', expr: constant(1) }),
  false: fixed('constant', 'The condition that never holds.', { type: 'boolean', expr: constant(0) }),
  ...byAxis('position', COORDINATES, (axis) => `The undeformed ${axis} coordinate.`),
  ...byAxis('normal', NORMALS, (axis) => `The ${axis} component of the outward normal, on a boundary.`),
  t: fixed('time', 'The load factor, from 0 to 1; with `duration`, the time.', number(variable('t'))),
  ...each(SETTING_VARIABLES, (name, doc) => fixed('variable', doc, number(variable(name)))),
  u: {
    sort: 'field',
    doc: 'The displacement or velocity, as a vector.',
    content: (dimension) => vector(COORDINATES.slice(0, dimension()).map((axis) => field(`u${axis}`))),
  },
  ...each(FIELDS, (name, { doc, follows }) => ({
    ...fixed('field', doc, number(field(name))),
    yields: follows !== undefined,
  })),
};

/** What other languages call things. */
export const FOREIGN_NAMES: Table<string> = {
  π: 'pi',
  Infinity: 'inf',
  e: 'exp(1)',
  log: 'ln',
  arcsin: 'asin',
  arccos: 'acos',
  arctan: 'atan',
  arctan2: 'atan2',
  fabs: 'abs',
  rot: 'curl',
  syx: 'sxy',
  szx: 'sxz',
  szy: 'syz',
  von_mises: 'mises',
  ν: 'nu',
  μ: 'mu',
  λ: 'lambda',
  κ: 'kappa',
  centre: 'center',
};
