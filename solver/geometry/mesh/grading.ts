import { bisectLeft, bisectRight, sum } from 'd3-array';
import { breaksOf, type Basis } from '../../splines/basis.ts';
import { breakValues, subdivided } from '../../splines/knots.ts';
import { product, range, stridesOf } from '../../splines/tensor.ts';
import type { Chain } from '../joins/linked-directions.ts';
import type { SizeField } from './size-field.ts';

/** Samples are added where the density changes by more than this factor over three of their intervals. */
const STEADY = 1.4;
/** The first samples of all patches together, and the most of one patch. */
const SAMPLES = { first: 20_000, most: 2_000_000 };
const MOST_ROUNDS = 40;
/** The density jumps at a knot where the map has a kink, so it is sampled this far to either side. */
const BESIDE_KINK = 1e-12;

/** The elements that a unit of a chain's parameter needs. Its inverse, the size, is linear between the samples. */
export class Profile {
  private readonly samples: readonly number[];
  private readonly densities: readonly number[];
  /** The integral of the density up to each sample. */
  private readonly totals = [0];

  constructor(samples: readonly number[], densities: readonly number[]) {
    // Where nothing is asked for, elements are even.
    this.densities = densities.map((density) => Math.max(density, 1e-3));
    this.samples = samples;
    for (let at = 0; at + 1 < samples.length; at++) {
      const growth = this.growthIn(at);
      const mean = this.densities[at] * (Math.abs(growth) < 1e-9 ? 1 : Math.log1p(growth) / growth);
      this.totals.push(this.totals[at] + mean * (samples[at + 1] - samples[at]));
    }
  }

  /** Between two knots. It is no whole number. */
  elementsIn(span: readonly number[]): number {
    const [start, end] = this.totalsAt(span);
    return end - start;
  }

  /** The borders of so many elements between two knots, each with an equal share of the integral. */
  bordersIn(span: readonly number[], count: number): number[] {
    const { samples, totals } = this;
    const [start, end] = this.totalsAt(span);
    const inner = range(count - 1).map((border) => {
      const total = start + ((end - start) * (border + 1)) / count;
      const at = bisectRight(totals, total) - 1;
      const share = (total - totals[at]) / (totals[at + 1] - totals[at]);
      const growth = this.growthIn(at);
      const fraction = Math.abs(growth) < 1e-9 ? share : Math.expm1(share * Math.log1p(growth)) / growth;
      return samples[at] + fraction * (samples[at + 1] - samples[at]);
    });
    return [span[0], ...inner, span[1]];
  }

  private totalsAt(span: readonly number[]): number[] {
    return span.map((value) => this.totals[bisectLeft(this.samples, value)]);
  }

  /** The size's relative change over an interval. */
  private growthIn(at: number): number {
    return this.densities[at] / this.densities[at + 1] - 1;
  }
}

/** Samples a size field ever more closely where it varies, and gathers what it asks of each chain. */
export class Grading {
  readonly sizes: SizeField;
  /** For each patch and direction, the parameters of its samples. */
  grids: number[][][] = [];
  /** The elements that a mesh needs if each is just as large as the size allows. */
  fewestElements = 0;
  private readonly chains: readonly Chain[];
  private samples: number[][];
  /** For each chain and sample, the extremes of the density over all that lies across it. */
  private demands: Record<'most' | 'least', number[]>[] = [];

  constructor(sizes: SizeField, plans: readonly { chain: Chain; basis: Basis }[]) {
    const { patches, dimension } = sizes.geometry;
    const perDirection = Math.min(64, (SAMPLES.first / patches.length) ** (1 / dimension));
    this.sizes = sizes;
    this.chains = plans.map(({ chain }) => chain);
    this.samples = plans.map(({ basis }) => {
      const knots = breakValues(basis);
      const even = subdivided(knots, 2 * Math.ceil(Math.max(2, perDirection / (knots.length - 1) / 2)));
      const inner = breaksOf(basis).slice(1, -1);
      const kinks = new Set(inner.filter(({ continuity }) => continuity < 1).map(({ value }) => value));
      return even.flatMap((value) =>
        kinks.has(value) ? [value - BESIDE_KINK, value + BESIDE_KINK] : [value],
      );
    });
    for (let round = 0; ; round++) {
      this.survey();
      const closer = this.samples.map((samples, chain) => closerSamples(samples, this.demands[chain].most));
      const isSettled = closer.every(({ length }, chain) => length === this.samples[chain].length);
      const isFull = this.grids.some(
        (grid) => product(grid.map(({ length }) => length)) > SAMPLES.most / 2 ** dimension,
      );
      if (isSettled || isFull || round === MOST_ROUNDS) break;
      this.samples = closer;
    }
  }

  /** `most` meets the size everywhere. `least` is nowhere finer than the size asks. */
  profileOf(chain: number, demand: 'most' | 'least'): Profile {
    return new Profile(this.samples[chain], this.demands[chain][demand]);
  }

  private survey(): void {
    this.grids = this.sizes.geometry.patches.map((): number[][] => []);
    this.chains.forEach((chain, index) => {
      const forwards = this.samples[index];
      for (const { patch, direction, reversed } of chain)
        this.grids[patch][direction] = reversed ? forwards.map((value) => 1 - value).reverse() : forwards;
    });
    const densities = this.grids.map((grid, patch) => this.sizes.densitiesOn(patch, grid));
    this.fewestElements = sum(this.grids, (grid, patch) => elementsOn(grid, densities[patch]));
    this.demands = this.chains.map((chain, index) => {
      const count = this.samples[index].length;
      const [most, least] = [0, Infinity].map((start) => range(count).map(() => start));
      for (const { patch, direction, reversed } of chain) {
        const stride = stridesOf(this.grids[patch].map(({ length }) => length))[direction];
        densities[patch][direction].forEach((density, point) => {
          const along = Math.floor(point / stride) % count;
          const sample = reversed ? count - 1 - along : along;
          most[sample] = Math.max(most[sample], density);
          least[sample] = Math.min(least[sample], density);
        });
      }
      return { most, least };
    });
  }
}

/** Halves each interval that may hold more than one element, and near which the density varies. */
function closerSamples(samples: readonly number[], densities: readonly number[]): number[] {
  return samples.flatMap((start, at) => {
    const near = densities.slice(Math.max(0, at - 1), at + 3);
    const [most, width] = [Math.max(...near), samples[at + 1] - start];
    return most > STEADY * Math.min(...near) && most * width > 1 ? [start, start + width / 2] : [start];
  });
}

/** The integral of the densities' product, by the trapezoidal rule. */
function elementsOn(grid: readonly number[][], densities: readonly Float64Array[]): number {
  const strides = stridesOf(grid.map(({ length }) => length));
  const widths = grid.map((values) =>
    values.map((value, at) => ((values[at + 1] ?? value) - (values[at - 1] ?? value)) / 2),
  );
  return sum(densities[0], (_, point) =>
    widths.reduce(
      (all, own, k) => all * densities[k][point] * own[Math.floor(point / strides[k]) % own.length],
      1,
    ),
  );
}
