// Values with known limits, on ever finer meshes.
import { prepareRun } from '../../grammar/lowering/prepare-run.ts';
import { field, substitute } from '../../solver/expression/build.ts';
import type { Expr } from '../../solver/expression/expression.ts';
import type { Model } from '../../solver/model/model.ts';
import type { Result } from '../../solver/results/result.ts';
import { solveModel } from '../../solver/solve.ts';
import { isRoughSolution } from '../../solver/studies/extrapolation.ts';
import { magnitudeModel } from '../../solver/accuracy/magnitudes.ts';
import type { PreparedRun } from '../../solver/studies/variant.ts';
import { isDoubted } from '../../solver/studies/verdicts.ts';
import { mapInTurn, numbersIn, prepareExample, requireSound, type Lets } from './support.ts';

/** From the unit square into the body. */
type Region = (s: number, t: number) => number[];

export interface Family {
  /** The name of an example, or else of `text`. */
  example: string;
  text?: string;
  formulation: string;
  region: Region;
  fields: string[];
  variants: Lets[];
}

function quarterRing(inner: number, outer: number): Region {
  return (s, t) => [Math.cos, Math.sin].map((of) => (inner + (outer - inner) * s) * of((t * Math.PI) / 2));
}

function rectangle(left: number, right: number, bottom: number, top: number): Region {
  return (s, t) => [left + (right - left) * s, bottom + (top - bottom) * t];
}

const ALL = ['ux', 'uy', 'sxx', 'p'];
const STRESSES = ['sxx', 'syy', 'sxy'];
const HALF_PI = Math.PI / 2;
const degrees = (list: number[], lets: Lets = {}): Lets[] => list.map((degree) => ({ ...lets, degree }));

/** The gradient of a harmonic function is in equilibrium. Its stress grows as r^(power - 2) towards the origin. */
function singularCorner(patches: string, power: number, material = 'elastic { E: 1, nu: 0.3 }'): string {
  return `let N = 2
    let degree = 2
    ${patches}
    material ${material}
    mesh { degree: degree, elements: N }
    let size = (x^2 + y^2)^((${power} - 1) / 2)
    let angle = (${power} - 1) * (atan2(y - x, x + y) + pi / 4)
    exact { u: size * (cos(angle), -sin(angle)), p: 0 }
    boundary sides on all { u: exact }`;
}

function manufactured(body: string, material: string, exact: string): string {
  return `let N = 2
    let degree = 2
    ${body}
    material ${material}
    mesh { degree: degree, elements: N }
    exact { ${exact} }
    boundary sides on all { u: exact }
    loads { body: exact }`;
}

const FLAMANT = `let N = 2
  let degree = 3
  patch a = rectangle { from: (0, 0.5), to: (2, 1.5) }
  formulation airy
  mesh { degree: degree, elements: N }
  let F = (x - 0.7) * atan2(y, x - 0.7)
  exact { sxx: diff(diff(F, y), y), syy: diff(diff(F, x), x), sxy: -diff(diff(F, x), y) }
  boundary sides on all { traction: exact }`;

const SECTOR = 'patch a = annulus { radii: [1, 3], angles: [0, 90 * deg] }';
const SQUARE = 'patch a = rectangle { from: (0, 0), to: (1, 1) }';
const KITE = 'patch a = quad { corners: [(0, 0), (1.2, 0.3), (1.5, 1.4), (-0.2, 1.1)] }';
const L_SHAPE = `${SQUARE}
    patch b = rectangle { from: (-1, 0), to: (0, 1) }
    patch c = rectangle { from: (0, -1), to: (1, 0) }`;

/** The rules of extrapolation were chosen with these in view. */
// prettier-ignore
export const TUNED: Family[] = [
  { example: 'thick-cylinder', formulation: 'displacement', region: quarterRing(100, 200), fields: ALL, variants: degrees([1, 2, 3], { method: 'displacement', nu: 0.25 }) },
  { example: 'thick-cylinder', formulation: 'mixed', region: quarterRing(100, 200), fields: ALL, variants: degrees([2, 3, 4]) },
  { example: 'rigid-inclusion', formulation: 'mixed', region: quarterRing(1, 5), fields: ALL, variants: degrees([2, 3]) },
  { example: 'plate-with-hole', formulation: 'mixed', region: quarterRing(1, 5), fields: STRESSES, variants: degrees([2, 3]) },
  { example: 'stokes-square', formulation: 'stokes', region: rectangle(0, 1, 0, 1), fields: ALL, variants: ['taylor_hood', 'nedelec', 'raviart_thomas'].flatMap((pair) => degrees([1, 3], { pair })) },
  { example: 'stream-square', formulation: 'stream', region: rectangle(-HALF_PI, HALF_PI, -HALF_PI, HALF_PI), fields: ALL, variants: degrees([2, 3, 4]) },
  { example: 'airy-plate', formulation: 'airy', region: rectangle(-1, 1, -1, 1), fields: STRESSES, variants: [...degrees([2, 3, 5]), { form: 'direct' }] },
  { example: 'cantilever', formulation: 'nem', region: rectangle(0, 4, -0.5, 0.5), fields: ALL, variants: [{ nu: 0.3, pressure: 'none' }, { stabilisation: 0.01 }] },
  { example: 'Singular square', text: singularCorner(SQUARE, 1.7), formulation: 'displacement', region: rectangle(0.05, 1, 0.03, 1), fields: ALL, variants: degrees([1, 2]) },
  { example: 'Singular L-shape', text: singularCorner(L_SHAPE, 1.55), formulation: 'displacement', region: rectangle(-1, 1, 0.07, 1), fields: ALL, variants: degrees([1, 2, 3]) },
  { example: 'cantilever', formulation: 'mixed', region: rectangle(0, 4, -0.5, 0.5), fields: ALL, variants: [{ method: 'mixed' }] },
  { example: 'plate-with-hole', formulation: 'displacement', region: quarterRing(1, 5), fields: STRESSES, variants: degrees([2, 3], { method: 'displacement', nu: 0.3, plane: 'stress' }) },
  { example: 'stokes-annulus', formulation: 'stokes', region: quarterRing(1, 4), fields: ALL, variants: [{ pair: 'taylor_hood' }, { pair: 'raviart_thomas' }] },
  { example: 'stream-annulus', formulation: 'stream', region: quarterRing(1, 4), fields: ['ux', 'uy', 'sxy'], variants: degrees([3, 4]) },
  { example: 'stream-two-patches', formulation: 'stream', region: rectangle(-HALF_PI, HALF_PI, -HALF_PI, HALF_PI), fields: ALL, variants: [{}] },
  { example: 'airy-kirsch', formulation: 'airy', region: quarterRing(1, 4), fields: STRESSES, variants: degrees([3, 4]) },
  { example: 'Singular flow in an L-shape', text: singularCorner(L_SHAPE, 1.65, 'fluid { mu: 1 }'), formulation: 'stokes', region: rectangle(0.04, 1, -1, 1), fields: ['ux', 'uy', 'sxy'], variants: degrees([1, 2]) },
  { example: 'Singular quadrilateral', text: singularCorner(`${KITE}\nformulation mixed`, 1.5), formulation: 'mixed', region: rectangle(0.1, 1, 0.4, 1), fields: ALL, variants: degrees([2, 3]) },
];

/** These had no part in that choice. Whoever tunes on them must find others. */
// prettier-ignore
export const HELD_OUT: Family[] = [
  { example: 'Waves in a quadrilateral', text: manufactured(KITE, 'elastic { E: 1, nu: 0.3 }', 'u: (sin(3 * x) * exp(y), cos(2 * x * y))'), formulation: 'displacement', region: rectangle(0.1, 1, 0.4, 1), fields: ALL, variants: degrees([1, 2, 3]) },
  { example: 'Rubber in a sector', text: manufactured(`${SECTOR}\nformulation mixed`, 'elastic { mu: 1, nu: 0.5 }', 'u: curl(sin(x) * cos(0.7 * y)), p: (x - y) * exp(-x * y / 4)'), formulation: 'mixed', region: quarterRing(1, 3), fields: ['ux', 'uy', 'sxy'], variants: degrees([3]) },
  { example: 'Eddy in a quadrilateral', text: manufactured(`${KITE}\nformulation stokes`, 'fluid { mu: 1 }', 'u: curl(exp(-3 * ((x - 0.5)^2 + (y - 0.6)^2))), p: sin(x + 2 * y)'), formulation: 'stokes', region: rectangle(0.1, 1, 0.4, 1), fields: ['ux', 'uy', 'sxy'], variants: degrees([1, 2]) },
  { example: 'Flow in a sector', text: manufactured(`${SECTOR}\nformulation stream`, 'fluid { mu: 1 }', 'u: curl(ln(1 + x^2 + 2 * y)), p: 0'), formulation: 'stream', region: quarterRing(1, 3), fields: ['ux', 'uy', 'sxy'], variants: degrees([3, 4]) },
  { example: 'Half-plane under a force', text: FLAMANT, formulation: 'airy', region: rectangle(0, 2, 0.5, 1.5), fields: STRESSES, variants: degrees([3, 4]) },
  { example: 'Singular L-shape of rubber', text: singularCorner(`${L_SHAPE}\nformulation mixed`, 1.6, 'elastic { E: 1, nu: 0.49 }'), formulation: 'mixed', region: rectangle(0.06, 1, -0.9, 1), fields: ALL, variants: degrees([2, 3]) },
  { example: 'Singular strip', text: singularCorner('patch a = rectangle { from: (0, 0), to: (2, 1) }', 1.75), formulation: 'displacement', region: rectangle(0.1, 2, 0.05, 1), fields: ALL, variants: degrees([2, 4]) },
];

/** Corners, points on sides and on knots, and points that no mesh favours. */
const PLACES = [
  [0, 0],
  [1, 1],
  [0.5, 0],
  [0.25, 0.5],
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((k) => [(k * 0.754877666) % 1, (k * 0.569840291) % 1]),
];

function probesOf({ region, fields, example }: Family): string {
  const values = fields.flatMap((name) => [
    ...PLACES.map(([s, t]) => `${name} at (${region(s, t).join(', ')})`),
    // No rule integrates a singular stress well enough to stand for the truth.
    ...(example.startsWith('Singular') && !name.startsWith('u')
      ? []
      : [`integral(${name})`, `norm(${name})`]),
  ]);
  return values.map((value, index) => `\noutput probe_${index} = ${value}`).join('');
}

export function ofExactSolution(exprs: readonly Expr[]): Expr[] {
  return substitute(exprs, (leaf) => {
    if (leaf.kind === 'field') return field(leaf.name, leaf.by, true);
    return 'of' in leaf ? { ...leaf, of: ofExactSolution([leaf.of])[0] } : undefined;
  });
}

export async function soundResult(model: Model): Promise<Result> {
  const result = await solveModel(model);
  requireSound(model.title ?? '', result.diagnostics);
  return result;
}

export interface Ladder {
  values: number[];
  truth: number;
  magnitude: number;
  /** For each mesh, as far as it. */
  isRough: boolean[];
  isJumpy: boolean;
  isDoubted: boolean;
}

export function prepareMember(family: Family, lets: Lets): PreparedRun {
  if (!family.text) return prepareExample(family.example, lets, {}, probesOf(family));
  const set = Object.fromEntries(Object.entries(lets).map(([name, value]) => [name, String(value)]));
  return prepareRun({ text: family.text + probesOf(family), set });
}

/** Each probe with 2, 4, 8, 16 and 32 elements. */
export async function laddersOf(family: Family, lets: Lets): Promise<Ladder[]> {
  const runs = [2, 4, 8, 16, 32].map((N) => prepareMember(family, { ...lets, N }));
  for (const { diagnostics } of runs) requireSound(family.example, diagnostics);
  const results = await mapInTurn(runs, ({ model }) => soundResult(model));
  const solved = results.map(numbersIn);
  const { model, doubt, jumpy = [], stressOrder } = runs[3];
  const shares = results.map(({ steps }) => steps.at(-1)?.errorShare);
  const isRough = shares.map((_, mesh) => isRoughSolution(shares.slice(0, mesh + 1), stressOrder));
  const probes = model.outputs.filter(({ name }) => name.startsWith('probe_'));
  const outputs = probes.map((probe) => ({ ...probe, value: ofExactSolution([probe.value].flat())[0] }));
  const truths = numbersIn(await soundResult({ ...model, outputs }));
  const magnitudes = numbersIn(await soundResult(magnitudeModel({ ...runs[1].model, outputs: probes })));
  return probes.map(({ name }) => ({
    values: solved.map((numbers) => numbers[name]),
    truth: truths[name],
    magnitude: magnitudes[name],
    isRough,
    isJumpy: jumpy.includes(name),
    isDoubted: isDoubted(name, doubt),
  }));
}
