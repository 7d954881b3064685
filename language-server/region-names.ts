import { isRegion } from '../solver/geometry/shapes/shapes.ts';
import type { Block, Model, Value } from '../solver/model/model.ts';
import { curveNameOf } from '../solver/model/words.ts';

export function regionBlock({ patches }: Model, name: string): Block | undefined {
  const patch = patches.find((each) => each.name === name);
  return patch && isRegion(patch) ? patch.shape : undefined;
}

function letsIn(value: Value | undefined): string[] {
  return [...(value?.lets ?? []), ...(value?.type === 'list' ? value.items.flatMap(letsIn) : [])];
}

/** What may follow `P.` for a region, each with its meaning. */
export function regionNames({ settings }: Block, dimension: number): Record<string, string> {
  const { outline, holes, file } = settings;
  const lets = [...letsIn(outline), ...letsIn(holes)];
  const layers = file?.type === 'drawing' ? file.drawing.layers : [];
  return {
    ...Object.fromEntries(lets.map((name) => [curveNameOf(name), `What came from \`let ${name}\`.`])),
    ...Object.fromEntries(layers.map(({ label, name }) => [name, `The curves on the layer "${label}".`])),
    outline: 'The outer loop.',
    ...((holes ?? file) && { holes: 'Every hole.' }),
    ...(dimension === 3 && { w0: 'The face where the sweep starts.', w1: 'The face where the sweep ends.' }),
  };
}
