import { pointAxis, type Axis } from '../../assembly/axis.ts';
import { wholePatch } from '../../assembly/points.ts';
import type { Division, Location, Mesh } from '../../geometry/geometry.ts';
import { alongOf } from '../../geometry/parts.ts';
import { clamp } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { View } from '../../problem/problem.ts';
import { between } from '../../splines/cells.ts';
import { range } from '../../splines/tensor.ts';
import { Lattice } from './lattice.ts';
import { SampleGrid, type Sampled } from './sample-grid.ts';

/** A value and its place. It is NaN where the function is undefined there. */
export interface Peak extends Location {
  value: number;
  /** The parameters between which its element lies, for each direction. */
  element: number[][];
}

/** The first samples of a part, with so many points in each element along each direction. */
interface Survey {
  part: Part;
  grid: SampleGrid;
  runs: number[];
}

/** A sample that no neighbour exceeds, and how high the function likely is, and may be, around it. */
interface Summit {
  survey: Survey;
  indices: number[];
  value: number;
  likely: number;
  most: number;
}

/** A coarse mesh is sampled more finely than its degree asks, up to so many points in all. */
const FEWEST_SAMPLES = 4000;
const SAMPLES_PER_NODE = 9;
/** Closer looks that one summit may take, and that all may take: a ridge has any number of equal summits. */
const LOOKS = { each: 40, all: 300 };
const ROUND_OFF = 4e-15;

/**
 * Finds the greatest value of a function on some parts. Every element is sampled up to its borders, from its own
 * side. Then each summit that may beat the best so far is climbed within its element, on ever smaller grids.
 */
export class PeakSearch {
  private readonly mesh: Mesh;
  private readonly view: View;
  private readonly surveys: Survey[];

  /** `needsNormals` keeps the points on the parts' own charts. */
  constructor(mesh: Mesh, view: View, parts: readonly Part[], needsNormals: boolean) {
    this.mesh = mesh;
    this.view = view;
    const nodes = (view.cloud?.().nodes.length ?? 0) / 3;
    const perPart = Math.max(FEWEST_SAMPLES, SAMPLES_PER_NODE * nodes) / parts.length;
    this.surveys = parts.map((part) => {
      const intervals = perPart ** (1 / Math.max(1, alongOf(part).length));
      const runs = mesh.divisions[part.patch].map(({ degree, breaks }, k) =>
        part.ends[k] === null ? 1 + Math.max(degree + 1, Math.floor(intervals / (breaks.length - 1))) : 1,
      );
      const axes = mesh.divisions[part.patch].map((each, k) => surveyAxis(each, runs[k], part.ends[k]));
      const chart = needsNormals ? part : wholePatch(part.patch, runs.length);
      return { part, runs, grid: new SampleGrid(view, chart, axes) };
    });
  }

  highest(sampled: Sampled): Peak {
    const summits: Summit[] = [];
    let top = -Infinity;
    for (const survey of this.surveys) {
      const values = survey.grid.valuesOf(sampled);
      const counts = survey.grid.axes.map(({ parameters }) => parameters.length);
      const lattice = new Lattice(values, counts, survey.runs);
      for (let point = 0; point < values.length; point++) {
        const value = values[point];
        if (!(value < Infinity)) return this.peakAt({ survey, indices: lattice.indicesOf(point), value });
        if (!lattice.isSummit(point)) continue;
        const { likely, most } = lattice.rise(point);
        if (value + most < top) continue;
        top = Math.max(top, value);
        const indices = lattice.indicesOf(point);
        summits.push({ survey, indices, value, likely: value + likely, most: value + most });
      }
    }

    const tolerance = ROUND_OFF * Math.abs(top);
    const budget = { looks: LOOKS.all };
    const [first, ...others] = summits.filter(({ most }) => most >= top).sort((a, b) => b.likely - a.likely);
    let best = this.climb(first, sampled, { toBeat: -Infinity, tolerance, budget });
    for (const summit of others) {
      if (summit.most <= best.value + tolerance) continue;
      if (budget.looks <= 0 && summit.value <= best.value) continue;
      const peak = this.climb(summit, sampled, { toBeat: best.value, tolerance, budget });
      if (!(peak.value <= best.value)) best = peak;
    }
    return best;
  }

  private peakAt({ survey, indices, value }: Pick<Summit, 'survey' | 'indices' | 'value'>): Peak {
    const { part, grid, runs } = survey;
    const element = this.mesh.divisions[part.patch].map(({ breaks }, k) => {
      const first = part.ends[k] === 1 ? breaks.length - 2 : Math.floor(indices[k] / runs[k]);
      return [breaks[first].value, breaks[first + 1].value];
    });
    const parameters = indices.map((index, k) => grid.axes[k].parameters[index]);
    return { patch: part.patch, parameters, element, value };
  }

  /** Zooms in on the highest point of each grid. Newton's step follows a ridge that runs askew to the grids. */
  private climb(
    summit: Summit,
    sampled: Sampled,
    { toBeat, tolerance, budget }: { toBeat: number; tolerance: number; budget: { looks: number } },
  ): Peak {
    const { grid, runs } = summit.survey;
    let peak = this.peakAt(summit);
    const { element } = peak;
    const valuesOn = (lines: number[][]): Float64Array => {
      const axes = lines.map((line, k) => axisIn(element[k], line));
      return new SampleGrid(this.view, grid.part, axes, grid.isSingular).valuesOf(sampled);
    };
    const points = runs.filter((run) => run > 1).length === 3 ? 7 : 9;
    const counts = runs.map((run) => (run === 1 ? 1 : points));
    let reach = element.map(([start, end], k) => (runs[k] === 1 ? 0 : (end - start) / (runs[k] - 1)));
    for (let look = 0; look < LOOKS.each; look++, budget.looks--) {
      const from = peak;
      const lines = element.map(([start, end], k) => {
        const ends = [-1, 1].map((sense) => clamp(from.parameters[k] + sense * reach[k], start, end));
        return spread(ends, counts[k]);
      });
      const spacings = lines.map((line) => (line[1] ?? line[0]) - line[0]);
      const lattice = new Lattice(valuesOn(lines), counts);
      const point = lattice.highest();
      const parameters = lattice.indicesOf(point).map((index, k) => lines[k][index]);
      if (lattice.values[point] > peak.value) peak = { ...peak, parameters, value: lattice.values[point] };

      const step = lattice.newtonStep(point)?.map((each, k) => each * spacings[k]);
      if (step) {
        const target = steppedWithin(element, parameters, step);
        const [value] = valuesOn(target.map((each) => [each]));
        if (value > peak.value) peak = { ...peak, parameters: target, value };
      }
      const hasLeft = peak.parameters.some((each, k) => Math.abs(each - from.parameters[k]) > 0.9 * reach[k]);
      if (hasLeft && peak.value > from.value + tolerance) continue;
      const { most } = lattice.rise(point);
      if (most <= tolerance || peak.value + most <= toBeat || Math.max(...spacings) < 1e-14) break;
      reach = spacings;
    }
    budget.looks--;
    return peak;
  }
}

function spread(ends: number[], count: number): number[] {
  return range(count).map((index) => between(ends, index / Math.max(1, count - 1)));
}

function axisIn(element: number[], parameters: number[]): Axis {
  const anchors = parameters.map(() => between(element, 0.5));
  return pointAxis(parameters, anchors);
}

/** So many points in each element, both of its borders included; or the one point at a fixed end. */
function surveyAxis({ breaks }: Division, run: number, end: 0 | 1 | null): Axis {
  const elements = breaks.slice(1).map(({ value }, index) => [breaks[index].value, value]);
  if (end !== null) return axisIn(elements[end * (elements.length - 1)], [end]);
  const pieces = elements.map((element) => axisIn(element, spread(element, run)));
  return pointAxis(
    pieces.flatMap(({ parameters }) => parameters),
    pieces.flatMap(({ anchors }) => anchors),
  );
}

/** The end of a step, or where it leaves the element. */
function steppedWithin(element: number[][], from: number[], step: number[]): number[] {
  const shares = step.map((each, k) => (each === 0 ? 1 : (element[k][Number(each > 0)] - from[k]) / each));
  const share = Math.min(1, ...shares);
  return from.map((each, k) => clamp(each + share * step[k], element[k][0], element[k][1]));
}
