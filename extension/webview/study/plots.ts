// What the charts show. Nothing here touches the page.
import { extent } from 'd3-array';
import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import type { Quantity } from '../../../solver/studies/quantities.ts';
import { finalRate, seriesOf } from '../../../solver/studies/series.ts';
import { describeSeries, type Run, type Study } from '../../../solver/studies/study.ts';
import type { Axis, Plot, Series } from '../shared/chart.ts';

interface Abscissa {
  axis: Axis;
  of(run: Run): number;
  /** It is in proportion to the number of elements along a side, so that slopes are rates. */
  isMesh: boolean;
}

const DOTS = 3;
const MOST_TICKS = 12;

function finestCount({ elements }: Run): number {
  return elements.reduce((most, count) => Math.max(most, count), 0);
}

function numericAxis(title: string, values: readonly number[], logarithmic: boolean): Axis {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  if (sorted.length > MOST_TICKS || sorted.length < 2) return { title, logarithmic };
  const ticks = sorted.map((value) => ({ value, label: formatNumber(value, 8) }));
  return { title, logarithmic, ticks, min: sorted[0], max: sorted.at(-1) };
}

/** Counts along a side do not compare a graded mesh with doubled ones. */
function byUnknowns(runs: readonly Run[]): Abscissa {
  const [min, max] = extent(runs, ({ unknowns }) => unknowns || undefined);
  return {
    axis: { title: 'unknowns', logarithmic: true, min, max },
    of: ({ unknowns }) => unknowns || NaN,
    isMesh: false,
  };
}

function abscissaOf({ kind, axes, runs, isGraded }: Study): Abscissa {
  if (isGraded) return byUnknowns(runs);
  if (kind === 'convergence')
    return {
      axis: numericAxis('elements to a knot span', runs.map(finestCount), true),
      of: finestCount,
      isMesh: true,
    };
  const [{ name, labels }] = axes;
  if (labels.every((label) => typeof label === 'number')) {
    const isPositive = labels.every((label) => label > 0);
    const changesMesh = (series: { runs: Run[] }): boolean =>
      new Set(series.runs.map(finestCount).filter(Boolean)).size > 1;
    const isMesh = isPositive && seriesOf({ axes, runs }).some(changesMesh);
    const logarithmic = isMesh || (isPositive && Math.max(...labels) >= 50 * Math.min(...labels));
    if (isMesh || !isCrowded(logarithmic ? labels.map(Math.log) : labels))
      return { axis: numericAxis(name, labels, logarithmic), of: ({ set }) => set[name] as number, isMesh };
  }
  const ticks = labels.map((label, value) => ({ value, label: String(label) }));
  const axis = { title: name, ticks, min: -0.5, max: labels.length - 0.5 };
  return { axis, of: ({ set }) => labels.indexOf(set[name]), isMesh: false };
}

/** A few values of which some would fall on one spot, as 0.3, 0.4999 and 0.4999999 do, are spaced like words. */
function isCrowded(values: readonly number[]): boolean {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const span = sorted.at(-1)! - sorted[0];
  return (
    sorted.length <= MOST_TICKS && sorted.slice(1).some((value, index) => value - sorted[index] < span / 100)
  );
}

/** A line of the theoretical slope, just under the last stretch of a series. */
function theoryLine(quantity: Quantity, runs: readonly Run[], abscissa: Abscissa, colour: number): Series[] {
  const rate = finalRate(quantity, runs);
  if (!rate?.theory || !abscissa.isMesh) return [];
  const [before, last] = rate.runs.map((run) => abscissa.of(run));
  const y = 0.55 * quantity.valueIn(rate.runs[1])!;
  const points = [
    { x: before, y: y * rate.refinement ** rate.theory },
    { x: last, y },
  ];
  return [{ points, colour, dashed: true, isGuide: true }];
}

/** The limit that a convergence check has estimated. */
function limitLine({ estimates }: Study, { name }: Quantity, { axis }: Abscissa): Series[] {
  const y = estimates?.find((each) => each.name === name)?.value;
  if (y === undefined || axis.min === undefined) return [];
  return [{ points: [axis.min, axis.max!].map((x) => ({ x, y })), colour: 0, dashed: true, isGuide: true }];
}

export function plotOf(study: Study, quantity: Quantity): Plot {
  const abscissa = abscissaOf(study);
  const isUsed = (run: Run): boolean => study.kind === 'study' || run.isUsed === true;
  const values = study.runs.flatMap((run) => quantity.valueIn(run) ?? []);
  const spansDecades = Math.min(...values) > 0 && Math.max(...values) > 1e4 * Math.min(...values);
  const logarithmic = spansDecades || (quantity.isError && values.some((value) => value > 0));
  const pointsOf = (runs: readonly Run[]): Series['points'] =>
    runs
      .map((run) => ({ x: abscissa.of(run), y: quantity.valueIn(run) ?? NaN }))
      .map(({ x, y }) => ({ x, y: logarithmic && y <= 0 ? NaN : y }))
      .sort((a, b) => a.x - b.x);

  const series = seriesOf(study).flatMap(({ set, runs }, colour): Series[] => {
    const used = runs.filter(isUsed);
    const apart = runs.filter((run) => !isUsed(run) && quantity.valueIn(run) !== undefined);
    return [
      {
        label: study.isGraded ? 'doubled meshes' : describeSeries(set) || undefined,
        points: pointsOf(used),
        colour,
        dots: DOTS,
      },
      ...apart.map((run) => ({
        label: study.isGraded && run.isOwn ? "the model's mesh" : undefined,
        points: pointsOf([run]),
        colour: 1,
        dots: DOTS,
      })),
      ...theoryLine(quantity, used, abscissa, colour),
    ];
  });
  if (!logarithmic) series.push(...limitLine(study, quantity, abscissa));
  return {
    x: abscissa.axis,
    y: { title: quantity.name, logarithmic, ...flatRange(values, logarithmic) },
    series,
  };
}

/** Stretched over a whole chart, the round-off of a constant would look like a trend. */
export function flatRange(values: readonly number[], logarithmic: boolean): Pick<Axis, 'min' | 'max'> {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const size = Math.max(Math.abs(least), Math.abs(most));
  if (logarithmic || !(size > 0) || most - least > 1e-7 * size) return {};
  const middle = Number(most.toPrecision(6));
  return { min: middle - Math.abs(middle) / 10, max: middle + Math.abs(middle) / 10 };
}
