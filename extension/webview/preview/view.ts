import type { Pose } from '../viewport/camera.ts';

/** What can be switched on and off, with its name in the menu. */
export const LAYERS = {
  patches: 'Patches',
  knots: 'Knot lines',
  mesh: 'Mesh',
  net: 'Control net',
  weights: 'Weights',
  patchNames: 'Patch names',
  sideNames: 'Side names',
  directions: 'Directions',
  interfaces: 'Joins and slits',
  boundaries: 'Boundaries',
  supports: 'Supports',
  loads: 'Loads',
  probes: 'Points of outputs',
  nodes: 'Scattered nodes',
  faults: 'Faults',
  axes: 'Axes',
  seeThrough: 'See through the body',
};

export type Layer = keyof typeof LAYERS;
export type Layers = Record<Layer, boolean>;

/** What the user has chosen. It outlives a reload. */
export interface View {
  layers: Layers;
  /** Until the user moves the camera, each edit fits the model again. */
  followsModel: boolean;
  showsBasis: boolean;
  basisOf: 'geometry' | 'mesh';
  /** The cameras that the user has moved, by the model's URI, the latest last. */
  poses: [uri: string, pose: Pose][];
}

export type ChangeView = (chosen: Partial<View>) => void;

export function initialView(saved: Partial<View> = {}): View {
  const defaults = Object.fromEntries(Object.keys(LAYERS).map((layer) => [layer, layer !== 'seeThrough']));
  const layers = { ...(defaults as Layers), ...saved.layers };
  return { followsModel: false, showsBasis: false, basisOf: 'geometry', poses: [], ...saved, layers };
}
