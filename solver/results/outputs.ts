import type { Outputs } from './result.ts';

/** Each output as a number; a vector gives `name.x`, `name.y` and `name.z`. */
export function scalarOutputs(outputs: Outputs): Map<string, number> {
  return new Map(
    Object.entries(outputs).flatMap(([name, value]): [string, number][] =>
      typeof value === 'number'
        ? [[name, value]]
        : value.map((component, axis) => [`${name}.${'xyz'[axis]}`, component]),
    ),
  );
}

/** `reaction` of `reaction.x`. */
export function outputOf(quantity: string): string {
  return quantity.split('.')[0];
}
