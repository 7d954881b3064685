import type { UnknownLayout } from '../linear/matrix.ts';

export function createLayout(size: number): UnknownLayout {
  return {
    isMultiplier: new Uint8Array(size),
    patch: new Int32Array(size),
    position: new Float32Array(3 * size),
    component: new Uint8Array(size),
  };
}

/** The layout whose entry i is entry `origins[i]` of the given one. */
export function pickLayout(layout: UnknownLayout, origins: ArrayLike<number>): UnknownLayout {
  const picked = createLayout(origins.length);
  for (let index = 0; index < origins.length; index++) {
    const origin = origins[index];
    picked.isMultiplier[index] = layout.isMultiplier[origin];
    picked.patch[index] = layout.patch[origin];
    picked.component[index] = layout.component[origin];
    for (let axis = 0; axis < 3; axis++)
      picked.position[3 * index + axis] = layout.position[3 * origin + axis];
  }
  return picked;
}
