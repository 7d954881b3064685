import { nice, tickStep } from 'd3-array';
import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { DERIVED_FIELDS } from '../../../solver/problem/derived-fields.ts';
import type { Frame, PictureField, Samples } from '../../../solver/results/result.ts';
import { hasValues, magnitudeOf, rangeWithoutPeaks, statisticsOf } from './sampling/statistics.ts';
import type { View } from './view.ts';

export const COLOUR_MAPS: Record<string, (share: number) => string> = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  turbo: interpolateTurbo,
  'blue-red': (share) => interpolateRdBu(1 - share),
  grey: (share) => interpolateGreys(0.9 - 0.85 * share),
};

export interface ColourScale {
  low: number;
  high: number;
  /** Equal intervals, whose borders are the isolines and the colour bar's ticks. */
  bands: number;
  /** The intervals are equal in the logarithm. */
  isLogarithmic?: boolean;
  /** Set where the field is the same everywhere, to round-off. */
  uniform?: number;
  /** Most of the map is light, so that lines over it should be dark. */
  isPale: boolean;
  /** `share` runs from 0 at `low` to 1 at `high`. */
  colourAt(share: number): string;
}

const BANDS = 10;
/** What lies this many decades below the largest error does not matter. */
const DECADES = 6;
/** Pictures are in single precision. */
const RESOLUTION = 1e-6;
/** A component this much smaller than the others of its vector or tensor is the solve's round-off. */
const NOISE = 1e-9;
const FAMILIES = [/^u[xyzrt]?$/, /^(s[xyzrt]{2}|s[123]|p|mises|tresca)$/, /^e[xyz]{2}$/];

function uniformValue(name: string, { values }: Frame): number | undefined {
  if (!hasValues(values[name])) return undefined;
  const { min, max } = statisticsOf(values[name]);
  const family = FAMILIES.find((pattern) => pattern.test(name));
  const relatives = Object.keys(values).filter((other) => family?.test(other));
  // A derived field carries the single precision of those that it is made from.
  const share = Object.hasOwn(DERIVED_FIELDS, name) ? RESOLUTION : NOISE;
  const noise = share * Math.max(0, ...relatives.map((other) => magnitudeOf(values[other])));
  const magnitude = magnitudeOf(values[name]);
  if (magnitude <= noise) return 0;
  return max - min <= Math.max(noise, RESOLUTION * magnitude) ? (min + max) / 2 : undefined;
}

/** Widens a range to round numbers, but not for the sake of a sliver. */
function roundRange(low: number, high: number): [number, number] {
  const sliver = 1e-3 * (high - low);
  return nice(low + sliver, high - sliver, BANDS);
}

function automaticRange(name: string, frames: Frame[], view: View, points?: Int32Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { values } of frames) {
    const { min, max } = statisticsOf(values[name]);
    const range = view.rangeMode === 'full' ? [min, max] : rangeWithoutPeaks(values[name], points);
    [low, high] = [Math.min(low, range[0]), Math.max(high, range[1])];
  }
  return [low, high];
}

/** Zero keeps the neutral colour of a diverging map, and equal magnitudes get equally strong colours. */
function colouring(
  field: PictureField,
  low: number,
  high: number,
  chosen: string,
): Pick<ColourScale, 'colourAt' | 'isPale'> {
  const spansZero = low <= 0 && high >= 0;
  const automatic = field.signed && spansZero ? 'blue-red' : 'viridis';
  const name = Object.hasOwn(COLOUR_MAPS, chosen) ? chosen : automatic;
  const map = COLOUR_MAPS[name];
  const isPale = name === 'blue-red';
  if (!isPale || !spansZero) return { isPale, colourAt: map };
  return {
    isPale,
    colourAt: (share) => map(0.5 + (low + share * (high - low)) / (2 * Math.max(-low, high))),
  };
}

/** Whole decades, down from the greatest value. */
function logarithmicScale(field: PictureField, values: Samples, view: View): ColourScale {
  const { min, max } = statisticsOf(values);
  const [typedLow, typedHigh] = (['low', 'high'] as const).map((end) => {
    const limit = view.limits[field.name]?.[end];
    return limit !== undefined && limit > 0 ? Math.log10(limit) : undefined;
  });
  const top = typedHigh ?? Math.max(Math.ceil(Math.log10(max)), Math.floor(typedLow ?? -Infinity) + 1);
  const decades = view.rangeMode === 'full' && min > 0 ? Infinity : DECADES;
  const automatic = Math.min(top - 1, Math.max(top - decades, Math.floor(Math.log10(min))));
  const bottom = typedLow !== undefined && typedLow < top ? typedLow : automatic;
  const [low, high] = [10 ** bottom, 10 ** top];
  const bands = Math.max(1, Math.round(top - bottom));
  return { low, high, bands, isLogarithmic: true, ...colouring(field, low, high, view.colourMap) };
}

/** From 0 at the scale's low end to 1 at its high end, and finite for every finite value. */
export function shareOf({ low, high, isLogarithmic }: ColourScale, value: number): number {
  if (!isLogarithmic) return (value - low) / (high - low);
  return Math.log(Math.max(value, low / 10) / low) / Math.log(high / low);
}

/** The scale for a field in one of the `frames` of a history. Peaks are judged among `points`, or else among all. */
export function colourScale(
  field: PictureField,
  frame: Frame,
  frames: Frame[],
  view: View,
  points?: Int32Array,
): ColourScale {
  const own = frame.values[field.name];
  if (field.isIndicator && statisticsOf(own).max > 0) return logarithmicScale(field, own, view);
  const limits = view.limits[field.name] ?? {};
  const isTyped = limits.low !== undefined || limits.high !== undefined;
  const considered = (view.rangeMode === 'history' ? frames : [frame]).filter(({ values }) =>
    hasValues(values[field.name]),
  );
  const value = uniformValue(field.name, frame);
  const isFlat = value !== undefined && considered.every((each) => uniformValue(field.name, each) === value);

  const margin = Math.abs(value ?? 0) / 2 || 1;
  const automatic =
    isFlat || considered.length === 0
      ? [(value ?? 0) - margin, (value ?? 0) + margin]
      : roundRange(...automaticRange(field.name, considered, view, points));
  // One typed end may lie beyond the other end; that one then gives way.
  const span = Math.max(automatic[1] - automatic[0], Math.abs(limits.low ?? limits.high ?? 0) / 10);
  const wantedHigh = limits.high ?? automatic[1];
  const low = limits.low ?? (automatic[0] < wantedHigh ? automatic[0] : wantedHigh - span);
  const high = wantedHigh > low ? wantedHigh : low + span;

  const roundBands = (high - low) / tickStep(low, high, BANDS);
  const bands = Math.abs(roundBands - Math.round(roundBands)) < 1e-6 ? Math.round(roundBands) : BANDS;
  const uniform = isFlat && !isTyped ? value : undefined;
  return { low, high, bands, uniform, ...colouring(field, low, high, view.colourMap) };
}

/** A label for each border of a band, all with the same decimals, and a power of ten that they share. */
export function tickLabels({ low, high, bands, isLogarithmic }: ColourScale): {
  labels: string[];
  exponent: number;
} {
  if (isLogarithmic) {
    const levels = Array.from({ length: bands + 1 }, (_, band) => low * (high / low) ** (band / bands));
    return { labels: levels.map((level) => level.toExponential(1).replace(/\.0|\+/g, '')), exponent: 0 };
  }
  const order = Math.floor(Math.log10(Math.max(-low, high)) + 1e-9);
  const exponent = order >= 5 || order <= -3 ? order : 0;
  const values = Array.from(
    { length: bands + 1 },
    (_, band) => (low + (band * (high - low)) / bands) / 10 ** exponent,
  );
  const step = values[1] - values[0];
  const fewest = Math.min(15, Math.max(0, -Math.floor(Math.log10(step) + 1e-6)));
  const isExact = (decimals: number): boolean =>
    values.every((value) => Math.abs(Number(value.toFixed(decimals)) - value) < 1e-3 * step);
  const decimals = [fewest, fewest + 1].find(isExact) ?? fewest + 2;
  return { labels: values.map((value) => value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '')), exponent };
}
