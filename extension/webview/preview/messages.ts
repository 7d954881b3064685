import type { Preview } from '../../../language-server/preview/scene.ts';
import type { Fix, Source } from '../../../solver/diagnostics/diagnostic.ts';

export type Edits = Fix['edits'];

/** A side as the text names it, `plate.u0`, or a region's curve by its place in the scene. */
export type BoundaryPlace = { side: string } | { curve: number };

export type ToPreviewPage =
  /** `version` is that of the text which the sources are in. A trial, which shows a drag, has none. */
  | { type: 'preview'; uri: string; name: string; version?: number; preview: Preview }
  | { type: 'cursor'; selection: Source }
  | { type: 'failure'; message: string };

export type FromPreviewPage =
  /** `try` shows the model as the edits would leave it; `edit` makes them. Either ends the trial if it has none. */
  | { type: 'try' | 'edit'; version: number; edits: Edits }
  | ({ type: 'addBoundary' } & BoundaryPlace)
  | { type: 'solve' };
