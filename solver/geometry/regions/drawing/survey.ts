import { cached } from '../../../cache.ts';
import { formatList } from '../../../diagnostics/wording.ts';
import type { Block, Drawing, Value } from '../../../model/model.ts';
import { itemsOf, numberOf } from '../../../model/values.ts';
import { codes } from '../../codes.ts';
import { requiredSetting } from '../../shapes/shape-values.ts';
import { mapped } from '../curve.ts';
import { sizeOf } from '../loops.ts';
import { type Area, areasOf, withoutCopies } from './areas.ts';
import { networkOf, type Network } from './network.ts';
import { strayRuns, withNamesShared } from './overlays.ts';

/** Of the drawing's diagonal: ends this close are one point, and a gap this wide is closed unless told otherwise. */
export const TOUCH = 4e-6;
const REACH = 1e-4;
export const MOST_LISTED = 8;

/** All that some layers of a drawing enclose. */
export interface Survey extends Network {
  areas: Area[];
  size: number;
  /** A filled shape covers the whole page. */
  hasBackdrop: boolean;
}

const surveys = new WeakMap<Drawing, { key: string; survey: Survey }>();

/** Throws a ModelError. The last survey of each drawing is kept, since the editor asks at every keystroke. */
export function surveyOf(block: Block): Survey {
  const { drawing, source } = requiredSetting(block, 'file') as Value & { drawing: Drawing };
  const { layers, scale, close_gaps: closeGaps } = block.settings;
  const wanted =
    layers && itemsOf(layers).map((item) => requireLayer(drawing, item as Value & { text: string }));
  const [factor = 1, reach] = [scale, closeGaps].map((value) => value && numberOf(value));
  const key = JSON.stringify([wanted, factor, reach]);
  if (surveys.get(drawing)?.key !== key) surveys.delete(drawing);
  return cached(surveys, drawing, () => {
    const chosen = drawing.strokes.filter(
      (stroke) => wanted?.some((label) => stroke.layers.includes(label)) ?? true,
    );
    const nameOf = new Map(drawing.layers.map(({ label, name }) => [label, name]));
    const strokes = chosen.map((stroke) => {
      const names = stroke.layers.flatMap((label) => nameOf.get(label) ?? []).sort();
      return stroke.curves.map((curve) => ({
        ...mapped(curve, ([x, y]) => [factor * x, factor * y]),
        names,
      }));
    });
    const size = strokes.length > 0 ? sizeOf(strokes.flat()) : 0;
    if (size === 0) {
      const message =
        'The drawing has no lines or curves here. Text, dimensions, hatching, broken lines, hidden layers and shapes without paint are left out.';
      throw codes.fault('drawing-open', source, [message, ...drawing.doubts].join(' '));
    }
    const network = networkOf(
      withNamesShared(strokes, 2 * TOUCH * size),
      TOUCH * size,
      reach ?? REACH * size,
    );
    network.islands = withoutCopies(network.islands, TOUCH * size);
    network.open = strayRuns(network, 2 * TOUCH * size);
    const hasBackdrop = chosen.some(({ fillsPage }) => fillsPage);
    return { key, survey: { ...network, size, hasBackdrop, areas: areasOf(network.islands) } };
  }).survey;
}

export function layersOf({ layers }: Drawing): string[] {
  return layers.map(({ label }) => label);
}

export function listOfLayers(drawing: Drawing): string {
  return formatList(
    layersOf(drawing)
      .slice(0, 4 * MOST_LISTED)
      .map((layer) => JSON.stringify(layer.slice(0, 60))),
    'and',
  );
}

function requireLayer(drawing: Drawing, { text, source }: Value & { text: string }): string {
  const label = layersOf(drawing).find((layer) => layer.toLowerCase() === text.toLowerCase());
  if (label !== undefined) return label;
  throw codes.fault(
    'drawing-layer',
    source,
    `The drawing has no curves on this layer. It has them on ${listOfLayers(drawing) || 'none'}.`,
  );
}
