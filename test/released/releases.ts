import fs from 'node:fs';
import path from 'node:path';

/** Each release has a folder here, named by its number. record.ts says what it holds. */
export const RELEASES = fs.readdirSync(import.meta.dirname).filter((name) => /^\d+$/.test(name));

export function releasePath(release: string, ...names: string[]): string {
  return path.join(import.meta.dirname, release, ...names);
}

export function releasedText(release: string, ...names: string[]): string {
  return fs.readFileSync(releasePath(release, ...names), 'utf8');
}

export function releasedJson(release: string, ...names: string[]) {
  return JSON.parse(releasedText(release, ...names));
}
