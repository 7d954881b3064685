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
import type { Frame, PictureField } from '../../../solver/results/result.ts';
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
  /** Set where the field is the same everywhere, to round-off. */
  uniform?: number;
  /** Most of the map is light, so that lines over it should be dark. */
  isPale: boolean;
  /** `share` runs from 0 at `low` to 1 at `high`. */
  colourAt(share: number): string;
}

const BANDS = 10;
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

function automaticRange(name: string, frames: Frame[], view: View): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { values } of frames) {
    const { min, max } = statisticsOf(values[name]);
    const range = view.rangeMode === 'full' ? [min, max] : rangeWithoutPeaks(values[name]);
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

/** The scale for a field in one of the `frames` of a history. */
export function colourScale(field: PictureField, frame: Frame, frames: Frame[], view: View): ColourScale {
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
      : roundRange(...automaticRange(field.name, considered, view));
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
export function tickLabels({ low, high, bands }: ColourScale): { labels: string[]; exponent: number } {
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
