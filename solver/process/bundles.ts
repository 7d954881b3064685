import path from 'node:path';

/** Tests run this file as it is. Users run it inside one of the bundles in dist/. */
export const RUNS_FROM_SOURCE = import.meta.filename.endsWith('.ts');

/** The path of a file that `npm run build` writes under dist/. */
export function bundlePath(...parts: string[]): string {
  return path.join(import.meta.dirname, RUNS_FROM_SOURCE ? '../../dist' : '.', ...parts);
}
