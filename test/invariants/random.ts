import { seededNumbers } from '../support/numerics.ts';

/** More numbers than any one model draws. */
const DRAWS = 400;

/** Repeatable choices. Numbers have two decimals, so that a model's text stays readable. */
export class Random {
  private readonly numbers: Float64Array;
  private drawn = 0;

  constructor(seed: number) {
    this.numbers = seededNumbers(seed, DRAWS);
  }

  private share(): number {
    return Math.min((this.numbers[this.drawn++ % DRAWS] + 1) / 2, 1 - 1e-9);
  }

  between(low: number, high: number): number {
    return Math.round(100 * (low + (high - low) * this.share())) / 100;
  }

  /** Of either sign, and not small. */
  signed(): number {
    return this.pick([-1, 1]) * this.between(0.2, 1);
  }

  chance(probability: number): boolean {
    return this.share() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.share() * choices.length)];
  }
}
