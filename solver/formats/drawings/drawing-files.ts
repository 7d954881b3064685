import { START_OF_FILE } from '../../diagnostics/diagnostic.ts';
import type { Drawing } from '../../model/model.ts';
import { codes } from '../codes.ts';
import { decodeText } from '../text.ts';
import { isBinaryDxf } from './dxf-records.ts';
import { readDxf } from './read-dxf.ts';
import { readSvg } from './read-svg.ts';

export const DRAWING_EXTENSIONS: readonly string[] = ['.dxf', '.svg'];

export function isDrawingName(fileName: string): boolean {
  return DRAWING_EXTENSIONS.some((ending) => fileName.toLowerCase().endsWith(ending));
}

/** The content tells the format. A fault throws a ModelError, whose source lies in that file. */
export function readDrawing(bytes: Uint8Array): Drawing {
  const start = decodeText(bytes.subarray(0, 1024)).trimStart();
  if (isBinaryDxf(bytes) || /^(0|999)\s/.test(start)) return readDxf(bytes);
  if (start.startsWith('<')) return readSvg(bytes);
  const problem = start.startsWith('AC10')
    ? 'This is a DWG file. Save it as DXF.'
    : 'This is neither a DXF nor an SVG file.';
  throw codes.fault('file-format', START_OF_FILE, start === '' ? 'The file is empty.' : problem);
}
