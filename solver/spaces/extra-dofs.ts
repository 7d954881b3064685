import type { UnknownLayout } from '../linear/matrix.ts';
import { pickLayout } from './layout.ts';

/** The coefficients that conditions add after those of a space: multipliers, and the motions of rigid parts. */
export class ExtraDofs {
  readonly start: number;
  private readonly dofs: { place: number; name?: string }[] = [];

  constructor(start: number) {
    this.start = start;
  }

  /** With the space's own. */
  get size(): number {
    return this.start + this.dofs.length;
  }

  get multipliers(): number {
    return this.dofs.filter(({ name }) => name === undefined).length;
  }

  /** `place` is a dof of the space beside which it lies. */
  addMultiplier(place: number): number {
    return this.start + this.dofs.push({ place }) - 1;
  }

  /** Its name tells it again under other conditions. */
  addMotion(place: number, name: string): number {
    return this.start + this.dofs.push({ place, name }) - 1;
  }

  layoutAfter(layout: UnknownLayout): UnknownLayout {
    if (this.dofs.length === 0) return layout;
    const longer = pickLayout(layout, [...layout.patch.keys(), ...this.dofs.map(({ place }) => place)]);
    this.dofs.forEach(
      ({ name }, index) => (longer.isMultiplier[this.start + index] = Number(name === undefined)),
    );
    longer.component.fill(0, this.start);
    return longer;
  }

  /** The same state of the same space, from its coefficients under other conditions. Multipliers start from zero. */
  carriedFrom(before: ExtraDofs, coefficients: Float64Array): Float64Array {
    const carried = new Float64Array(this.size);
    carried.set(coefficients.subarray(0, this.start));
    this.dofs.forEach(({ name }, index) => {
      const earlier = name === undefined ? -1 : before.dofs.findIndex((each) => each.name === name);
      if (earlier >= 0) carried[this.start + index] = coefficients[this.start + earlier];
    });
    return carried;
  }
}
