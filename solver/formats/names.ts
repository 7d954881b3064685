import { cached } from '../cache.ts';
import { partKey } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { RESERVED_WORDS } from '../model/words.ts';
import { quoted } from './scanner.ts';
import type { NamedParts } from './stored-patch.ts';

/** Latin, Greek, Cyrillic and East Asian letters, which the language takes in names. */
const NOT_IN_NAMES = /[^\w\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u1fff\u3040-\ud7ff]+/g;

/** `left wall` becomes `left_wall`, `3` becomes `b3`, and a reserved word gets a trailing `_`. */
export function identifierOf(text: string): string {
  const words = text
    .normalize('NFC')
    .replace(/&#?\w+;/g, ' ')
    .replace(NOT_IN_NAMES, ' ');
  const name = words.trim().replace(/\s+/g, '_');
  if (/^\d|^$/.test(name)) return `b${name}`;
  return RESERVED_WORDS.includes(name) ? `${name}_` : name;
}

/** Merges boundaries of one name, drops empty ones, and gives each a valid name of its own. */
export function tidyBoundaries(boundaries: readonly NamedParts[], notes: string[]): NamedParts[] {
  const merged = new Map<string, Map<string, Part>>();
  for (const { name, parts } of boundaries) {
    for (const part of parts) cached(merged, name, () => new Map<string, Part>()).set(partKey(part), part);
  }
  const names = distinctNames([...merged.keys()], identifierOf);
  return Array.from(merged, ([written, parts], index) => {
    const name = names[index];
    if (name !== written) notes.push(`The boundary ${quoted(written)} is named ${name}.`);
    return { name, parts: [...parts.values()] };
  });
}

/** A name for each label. One that is a name already keeps it, and the others are numbered where they clash. */
export function distinctNames(labels: readonly string[], nameOf: (label: string) => string): string[] {
  const taken = new Set(labels.filter((label) => nameOf(label) === label));
  return labels.map((label) => {
    const base = nameOf(label);
    let name = base;
    for (let count = 2; base !== label && taken.has(name); count++) name = `${base}_${count}`;
    taken.add(name);
    return name;
  });
}
