// A slender part is soft against motions that keep its cross-sections rigid. Single test functions are not, since they
// shear or stretch a section: they lock as the mesh does. So the residual is also tested with whole sections.
import { cached } from '../../cache.ts';
import { dotProduct, mean, moved, norm } from '../../geometry/vectors.ts';
import { MOTION } from '../../problem/fields.ts';
import type { MapPoint } from '../../splines/evaluate.ts';
import { combinations, gridOffsets, range, stridesOf } from '../../splines/tensor.ts';
import { sumOf } from './errors.ts';
import type { SplineResidual } from './spline-residual.ts';
import { slopeMoments, type Line } from './test-functions.ts';

/** How a test function varies across: as a single function, or as a section that shifts or turns. */
type Variation = 'single' | 'shift' | 'turn';

/** One direction's function in a product of them. */
interface Row {
  offset: number;
  factor: number;
  direction: number;
  index: number;
}

/** A sum of test functions across the direction that is tested, as offsets into the residual's values. */
interface Section {
  rows: Row[][];
  /** The first element of each row that it belongs to: that of its function, or the middle one, or two on a border. */
  elements: number[];
  mass: number;
  /** Where it is a single function: that function's rate. */
  rates: number[];
}

/** The error of a beam's bending in one plane, as an energy. */
export interface BendingError {
  along: number;
  across: number;
  error: number;
}

/** Adds the errors of sections that shift, as in shear or stretch, and of those that turn. Returns the latter for a beam. */
export function addSectionErrors(
  components: readonly SplineResidual[],
  middleOf: (element: number) => MapPoint,
  byDirection: readonly Float64Array[],
): BendingError[] {
  const middles = new Map<number, MapPoint>();
  const tangentsAt = (element: number): number[][] =>
    cached(middles, element, () => middleOf(element)).tangents;
  const motion = components.filter(({ name }) => MOTION.includes(name));
  return byDirection.flatMap((errors, along) => {
    for (const component of components) addShifts(component, along, errors);
    return motion.length > 0 ? addTurns(motion, along, tangentsAt, errors) : [];
  });
}

/** The directions in which the whole patch is thinner than an element is long, and that no support holds. */
function thinDirections({ moduli, counts, order, lines }: SplineResidual, along: number): number[] {
  const perElement = counts[along] ** (2 * order);
  return range(lines.length).filter(
    (across) =>
      across !== along &&
      !lines[across].isHeld &&
      moduli[along].some((modulus, at) => modulus > 0 && moduli[across][at] > modulus * perElement),
  );
}

function addShifts(component: SplineResidual, along: number, errors: Float64Array): void {
  const { lines } = component;
  // A layer cannot shift by itself. But linear elements lock so hard that its neighbours hardly matter.
  const thin = thinDirections(component, along).filter(
    (k) => lines[along].degree === 1 || !isLayer(lines[k]),
  );
  if (thin.length === 0) return;
  const variations = lines.map((_, k): Variation => (thin.includes(k) ? 'shift' : 'single'));
  for (const section of sectionsOf(component, along, variations))
    addErrors([component], along, section, residualsOf(component, along, section), errors);
}

function isLayer({ isCut }: Line): boolean {
  return isCut.includes(true);
}

function addTurns(
  motion: readonly SplineResidual[],
  along: number,
  tangentsAt: (element: number) => number[][],
  errors: Float64Array,
): BendingError[] {
  const [first] = motion;
  const thin = thinDirections(first, along).filter((k) => motion.every(({ lines }) => !lines[k].isHeld));
  if (thin.length === 0) return [];
  // Statics gives the shear force of a beam, but not that of a layer or of a plate's strip. There a spurious one stays
  // in the residual. It tells of locking at a low degree, and at a higher one would only raise false alarms.
  const isBeam = motion.every(({ lines }) => lines.every((line, k) => k === along || !isLayer(line)));
  if (!isBeam && first.lines[along].degree > 2) return [];
  const shifting = first.lines.map((_, k): Variation => (isBeam || thin.includes(k) ? 'shift' : 'single'));
  const stride = stridesOf(first.counts)[along];
  return thin.flatMap((across) => {
    const before = sumOf(errors);
    for (const section of sectionsOf(first, along, shifting.with(across, 'turn'))) {
      const tangents = range(first.counts[along]).map((element) =>
        range(first.counts.length).map((k) =>
          mean(section.elements.map((start) => tangentsAt(start + element * stride)[k])),
        ),
      );
      const turned = motion.map((each) => residualsOf(each, along, section));
      const residuals = first.functions[along].elements.map((element, i) => {
        const tangent = tangents[element][along];
        return (
          dotProduct(
            tangent,
            turned.map((each) => each[i]),
          ) / norm(tangent)
        );
      });
      if (isBeam) addDeflection(motion, along, across, tangents, residuals);
      addErrors(motion, along, section, residuals, errors);
    }
    return isBeam ? [{ along, across, error: sumOf(errors) - before }] : [];
  });
}

/**
 * A turn phi (s - 1/2) t shears a beam, unless its axis deflects with it by w' = -phi |x'| n / |n|^2. The residual
 * of that deflection takes out the spurious shear force of a mesh that is near locking.
 */
function addDeflection(
  motion: readonly SplineResidual[],
  along: number,
  across: number,
  tangents: readonly number[][][],
  residuals: number[],
): void {
  const [first] = motion;
  const { borders } = first.lines[along];
  const moments = slopeMoments(first.lines[along]);
  const [whole] = sectionsOf(
    first,
    along,
    first.lines.map(() => 'shift'),
  );
  const forces = motion.map((each) => excessForces(each.lines[along], residualsOf(each, along, whole)));
  tangents.forEach(({ [along]: tangent, [across]: depth }, element) => {
    const normal = moved(depth, -dotProduct(depth, tangent) / norm(tangent) ** 2, tangent);
    const lever = (norm(tangent) * (borders[element + 1] - borders[element])) / norm(normal) ** 2;
    moments.forEach((moment, a) => {
      const work = dotProduct(
        normal,
        forces.map((each) => dotProduct(each[element], moment)),
      );
      residuals[element * (moments.length - 1) + a] -= lever * work;
    });
  });
}

/**
 * The force on a section less what statics demands, from the residuals of its shifts. For each element: the mean, and
 * then the bubbles' residuals. Between two cuts statics leaves a constant open, which makes the mean zero.
 */
function excessForces({ borders, isCut }: Line, residuals: readonly number[]): number[][] {
  const count = borders.length - 1;
  const stride = (residuals.length - 1) / count;
  const means: number[] = [];
  for (let start = 0, element = 0; element < count; element++) {
    means.push(isCut[element] ? 0 : (means.at(-1) ?? 0) - residuals[element * stride]);
    if (!isCut[element + 1] && element + 1 < count) continue;
    if (isCut[start]) {
      const level = isCut[element + 1]
        ? sumOf(means.slice(start)) / (element + 1 - start)
        : means[element] - residuals[count * stride];
      for (let each = start; each <= element; each++) means[each] -= level;
    }
    start = element + 1;
  }
  return means.map((own, element) => [own, ...residuals.slice(element * stride + 1, (element + 1) * stride)]);
}

function sectionsOf(
  { functions, counts }: SplineResidual,
  along: number,
  variations: readonly Variation[],
): Section[] {
  const strides = stridesOf(functions.map(({ masses }) => masses.length));
  const elementStrides = stridesOf(counts);
  const modes = functions.map(({ supports, masses, rates, constant, linear }, direction) => {
    const row = (index: number, factor: number): Row => ({
      offset: index * strides[direction],
      factor,
      direction,
      index,
    });
    if (direction === along) return [{ rows: [], elements: [0], mass: 1, rate: 0 }];
    if (variations[direction] === 'single')
      return supports.map((elements, i) => ({
        rows: [row(i, 1)],
        elements,
        mass: masses[i],
        rate: rates[i],
      }));
    const [factors, mass] = variations[direction] === 'shift' ? [constant, 1] : [linear, 1 / 12];
    const rows = factors.flatMap((factor, index) => (factor === 0 ? [] : [row(index, factor)]));
    const middle = new Set([(counts[direction] - 1) >> 1, counts[direction] >> 1]);
    return [{ rows, elements: [...middle], mass, rate: 0 }];
  });
  return combinations(modes).map((each) => ({
    rows: combinations(each.filter((_, k) => k !== along).map(({ rows }) => rows)),
    elements: gridOffsets(
      each.map(({ elements }, k) => elements.map((element) => element * elementStrides[k])),
    ),
    mass: each.reduce((mass, mode) => mass * mode.mass, 1),
    rates: each.map(({ rate }) => rate),
  }));
}

/** Against the section times each function along it. */
function residualsOf({ functions, values }: SplineResidual, along: number, { rows }: Section): number[] {
  const stride = stridesOf(functions.map(({ masses }) => masses.length))[along];
  const { masses } = functions[along];
  const residuals = masses.map(() => 0);
  for (const row of rows) {
    if (row.some(({ direction, index }) => functions[direction].masses[index] === Infinity)) continue;
    const offset = sumOf(row.map((each) => each.offset));
    const factor = row.reduce((product, each) => product * each.factor, 1);
    for (let i = 0; i < masses.length; i++)
      if (masses[i] < Infinity) residuals[i] += factor * values[offset + i * stride];
  }
  return residuals;
}

function addErrors(
  components: readonly SplineResidual[],
  along: number,
  section: Section,
  residuals: readonly number[],
  errors: Float64Array,
): void {
  const [{ functions, counts }] = components;
  const stride = stridesOf(counts)[along];
  residuals.forEach((residual, i) => {
    const owners = functions[along].supports[i].flatMap((element) =>
      section.elements.map((first) => first + element * stride),
    );
    let [mass, rate] = [0, 0];
    for (const each of components) {
      // A sum over the owners, which leaves each its share of the error.
      let own = 0;
      for (const at of owners) {
        own += each.moduli[along][at] * functions[along].rates[i];
        for (let k = 0; k < counts.length; k++) own += each.moduli[k][at] * section.rates[k];
      }
      mass = Math.max(mass, each.functions[along].masses[i]);
      rate = Math.max(rate, own);
    }
    if (rate > 0) for (const at of owners) errors[at] += residual ** 2 / (rate * mass * section.mass);
  });
}
