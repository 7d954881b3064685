import { deserialize, serialize } from 'node:v8';
import type { Fix, Source } from '../../solver/diagnostics/diagnostic.ts';
import type { CurveSelection } from './regions/selections.ts';
import type { Preview } from './scene.ts';

/** Request: the preview of an open document's current text. Null if the document is not open. */
export const PREVIEW_REQUEST = 'iga/preview';

export interface PreviewParams {
  uri: string;
  /** The revision that the client holds, so that it is not sent again. */
  known?: string;
  /** Shows the text as it would be after these edits, which are not made. */
  trial?: Fix['edits'];
}

/** `packed` is left out if the revision is the known one. */
export type PreviewResponse = { version: number; revision: string; packed?: string } | null;

/** Request: where a new `boundary` statement goes, and a free name for it. */
export const NEW_BOUNDARY_REQUEST = 'iga/newBoundary';

export interface NewBoundaryParams {
  uri: string;
  /** For a curve of a region: its place in the scene. */
  curve?: number;
}

export interface NewBoundary {
  /** Of that curve, if any text selects it alone. */
  selection?: CurveSelection;
  place: Source;
  /** The line breaks that come before it. */
  lead: string;
  name: string;
  /** The usual conditions, to choose from. */
  settings: string[];
}

// JSON would write the typed arrays out digit by digit.

export function packPreview(preview: Preview): string {
  return serialize(preview).toString('base64');
}

export function unpackPreview(packed: string): Preview {
  return deserialize(Buffer.from(packed, 'base64')) as Preview;
}
