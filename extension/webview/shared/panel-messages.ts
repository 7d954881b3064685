import type { Source } from '../../../solver/diagnostics/diagnostic.ts';

/** What every page may ask of its panel. A page's own messages travel inside `page`. */
export type PanelMessage<FromPage> =
  | { type: 'ready' }
  /** The page has taken in a packet, and can take the next. */
  | { type: 'received' }
  | { type: 'reveal'; source: Source }
  | { type: 'save'; suffix: string; bytes: Uint8Array }
  | { type: 'page'; message: FromPage };

/** What VS Code keeps of a page across a reload of the window. */
export interface PanelState<View> {
  uri: string;
  view?: View;
}
