import type { Pose } from '../viewport/camera.ts';

export type RangeMode = 'auto' | 'full' | 'history';

export interface Cut {
  axis: number;
  /** From 0 to 1, through the body's bounds. */
  share: number;
  isFlipped: boolean;
}

/** A line's ends are undeformed points, in the model's coordinates. */
export type Profile = { along: 'line'; ends: number[][] } | { along: 'boundary'; name: string };

/** All that the user has chosen. It outlasts a re-solve and a reload; what is undefined, the page chooses. */
export interface View {
  field?: string;
  /** Undefined follows the last step. */
  step?: number;
  deformation?: number;
  colourMap: string;
  isBanded: boolean;
  rangeMode: RangeMode;
  /** The ends of the colour bar that were typed in, by field. */
  limits: Partial<Record<string, { low?: number; high?: number }>>;
  layers: Record<Layer, boolean>;
  cut?: Cut;
  profile?: Profile;
  history: { x?: string; y?: string };
  /** The output that is charted over the meshes of `accuracy`. */
  followed?: string;
  pose?: Pose;
}

export const LAYERS = {
  isolines: 'Isolines',
  elements: 'Element lines',
  undeformed: 'Undeformed outline',
  streamlines: 'Streamlines',
  arrows: 'Arrows',
  nodes: 'Nodes',
  cells: 'Voronoi cells',
  extremes: 'Minimum and maximum',
  axes: 'Axes',
};

export type Layer = keyof typeof LAYERS;

export function initialView(saved: Partial<View> = {}): View {
  const layers = {
    isolines: false,
    elements: true,
    undeformed: true,
    streamlines: true,
    arrows: false,
    nodes: true,
    cells: false,
    extremes: true,
    axes: true,
    ...saved.layers,
  };
  return { colourMap: 'auto', isBanded: false, rangeMode: 'auto', limits: {}, history: {}, ...saved, layers };
}

export type ChangeView = (change: Partial<View>) => void;
