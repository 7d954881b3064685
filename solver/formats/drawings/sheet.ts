import { cached } from '../../cache.ts';
import { START_OF_FILE } from '../../diagnostics/diagnostic.ts';
import { counted, formatCount } from '../../diagnostics/wording.ts';
import { mapped, type Curve, type Point } from '../../geometry/regions/curve.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Drawing } from '../../model/model.ts';
import { curveNameOf } from '../../model/words.ts';
import { codes } from '../codes.ts';
import { distinctNames, identifierOf } from '../names.ts';

/** An affine map of the plane. */
export type Transform = (point: Point) => Point;

/** The thing in the file that is being read. `problem` carries on a sentence that starts by naming it. */
export interface Place {
  malformed(problem: string): Error;
}

/** Blocks or references inside one another. */
const DEEPEST = 32;

/** Gathers what a reader finds, within the limits: a small file can repeat a block a billion times. */
export class Sheet {
  private readonly strokes: Drawing['strokes'] = [];
  private readonly doubts = new Map<string, number>();
  /** The first spelling of each layer, by its small letters. */
  private readonly labels = new Map<string, string>();
  private work = 0;

  /** To be called for each thing that is read, each time that it is. */
  visit(depth: number, place: Place, count = 1): void {
    if (depth > DEEPEST) throw place.malformed('refers to itself, or is nested too deeply');
    if ((this.work += count) <= LIMITS.drawingItems) return;
    const message = `With its copies written out, the drawing has more than ${formatCount(LIMITS.drawingItems)} items, which is the limit. Export the part alone.`;
    throw codes.fault('file-size', START_OF_FILE, message);
  }

  add(
    curves: readonly Curve[],
    layers: readonly string[],
    transform: Transform,
    place: Place,
    fillsPage = false,
  ): void {
    this.visit(0, place, curves.length);
    const placed = curves.map((curve) => mapped(curve, transform));
    const isTame = (value: number): boolean => Math.abs(value) < 1e30;
    if (
      !placed.every(
        ({ points, weights }) =>
          points.flat().every(isTame) && weights.every((weight) => isTame(weight + 1 / weight)),
      )
    )
      throw place.malformed('has a coordinate or a weight too extreme to compute with');
    if (placed.length === 0) return;
    const labels = layers.map((label) => cached(this.labels, label.toLowerCase(), () => label));
    this.strokes.push({ layers: labels, curves: placed, fillsPage });
  }

  /** Counts something that may have been a part of the outline, and was not read as it is. */
  doubt(what: string): void {
    this.doubts.set(what, (this.doubts.get(what) ?? 0) + 1);
  }

  drawing(): Drawing {
    const labels = [...this.labels.values()];
    return {
      layers: distinctNames(labels, layerNameOf).map((name, index) => ({ label: labels[index], name })),
      strokes: this.strokes,
      doubts: [...this.doubts].map(([what, count]) => `${what} (${counted(count, 'time')}).`),
    };
  }
}

/** As for an imported boundary, but clear of `P.holes` and `P.w0` too. */
function layerNameOf(label: string): string {
  const name = label === '' ? 'unnamed' : identifierOf(label);
  return /^[uvw][01]$/.test(name) ? `${name}_` : curveNameOf(name);
}
