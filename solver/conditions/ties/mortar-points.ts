import { pairs } from 'd3-array';
import { withBorders } from '../../geometry/joins/cover.ts';
import { partKey } from '../../geometry/parts.ts';
import type { SideFoot, SideSearch } from '../../geometry/search/side-search.ts';
import { measureAt } from '../../kinematics/table.ts';
import { between } from '../../splines/cells.ts';
import { densityOf, evaluateNurbs } from '../../splines/evaluate.ts';
import { gaussPointsBetween } from '../../splines/gauss.ts';
import { breakValues, subdivided } from '../../splines/knots.ts';
import { combinations } from '../../splines/tensor.ts';
import type { SideFunctions } from './side-functions.ts';

/** A point of a slave side, with its share of the side's measure, and the master's point against it. */
export interface MortarPoint {
  parameters: number[];
  measure: number;
  /** Of the geometry itself, whatever it stands for. */
  density: number;
  master: SideFunctions;
  foot: number[];
}

/** The sides that a slave is tied to. */
export interface Masters {
  all: readonly SideFunctions[];
  search: SideSearch;
  of(foot: SideFoot): SideFunctions;
}

/** In the slave's parameters, cuts this close are one. */
const SAME_CUT = 1e-11;
/** Of an element, to find a crossing. The quadrature's error goes with the square of what is left. */
const HALVINGS = 14;

/**
 * Gauss points between the knots of both banks, where the product of their functions is smooth. Where a master's
 * lines run obliquely over a face, each row of points is cut where it crosses one. `own` searches the slave alone.
 */
export function* mortarPoints(
  slave: SideFunctions,
  own: SideSearch,
  masters: Masters,
): Generator<MortarPoint> {
  const degrees = [slave, ...masters.all].flatMap(({ bases }) => bases.map(({ degree }) => degree));
  const count = Math.max(...degrees) + (slave.bases.length === 1 ? 4 : 2);
  const pointsOn = (borders: readonly number[]): ReturnType<typeof gaussPointsBetween> =>
    gaussPointsBetween(borders, count);
  const footAt = (parameters: number[]): SideFoot | undefined =>
    masters.search.footOf(evaluateNurbs(slave.nurbs, parameters).position);
  const { borders, isOblique } = commonBorders(slave, own, masters.all);
  for (const across of combinations(borders.slice(1).map(pointsOn))) {
    const rest = across.map(({ parameter }) => parameter);
    const elementAt = (parameter: number): string => {
      const foot = footAt([parameter, ...rest]);
      return foot ? `${partKey(foot.side)} ${masters.of(foot).elementAt(foot.parameters)}` : '';
    };
    const cuts = isOblique ? pairs(borders[0]).flatMap((span) => crossings(span, elementAt)) : [];
    for (const { parameter, weight } of pointsOn([...borders[0], ...cuts].sort((a, b) => a - b))) {
      const parameters = [parameter, ...rest];
      const { position, tangents } = evaluateNurbs(slave.nurbs, parameters);
      const foot = masters.search.footOf(position);
      const density = weight * (across[0]?.weight ?? 1) * densityOf(tangents);
      const measure = density * measureAt(slave.kinematics, position);
      if (foot) yield { parameters, measure, density, master: masters.of(foot), foot: foot.parameters };
    }
  }
}

/** The slave's knots, and those of the masters' knot lines that are parametric lines of the slave too. */
function commonBorders(
  slave: SideFunctions,
  own: SideSearch,
  masters: readonly SideFunctions[],
): { borders: number[][]; isOblique: boolean } {
  const more = slave.bases.map((): number[] => []);
  let isOblique = false;
  for (const { nurbs, bases } of masters) {
    bases.forEach((basis, direction) => {
      const others = combinations(
        bases.toSpliced(direction, 1).map((each) => subdivided(breakValues(each), 3)),
      );
      for (const knot of breakValues(basis)) {
        const line = others.map(
          (other) => evaluateNurbs(nurbs, other.toSpliced(direction, 0, knot)).position,
        );
        const feet = line.flatMap((position) => own.footOf(position) ?? []);
        if (feet.length === 0) continue;
        const [{ parameters }] = feet;
        const fixed = [...parameters.keys()].filter((k) =>
          feet.every((foot) => Math.abs(foot.parameters[k] - parameters[k]) < 1e-7),
        );
        for (const k of fixed) more[k].push(parameters[k]);
        isOblique ||= fixed.length < 1 || (bases.length === 2 && fixed.length === 2);
      }
    });
  }
  return {
    borders: slave.bases.map((basis, k) => withBorders(breakValues(basis), more[k], SAME_CUT)),
    isOblique,
  };
}

/** The parameters within a span at which a label changes. */
function crossings(span: readonly number[], labelAt: (parameter: number) => string): number[] {
  const search = (from: number, to: number, first: string, last: string, depth: number): number[] => {
    const middle = (from + to) / 2;
    if (first === last) return [];
    if (depth === HALVINGS) return [middle];
    const label = labelAt(middle);
    return [...search(from, middle, first, label, depth + 1), ...search(middle, to, label, last, depth + 1)];
  };
  const [from, to] = [1e-5, 1 - 1e-5].map((share) => between(span, share));
  return search(from, to, labelAt(from), labelAt(to), 0);
}
