import { deserialize, serialize } from 'node:v8';
import type { LoadedModel } from '../grammar/lowering/load.ts';

// JSON would turn `inf` into null, lose typed arrays, and write a shared expression out once for each use.

export function packModel(loaded: LoadedModel): string {
  return serialize(loaded).toString('base64');
}

export function unpackModel<Loaded extends LoadedModel = LoadedModel>(packed: string): Loaded {
  return deserialize(Buffer.from(packed, 'base64')) as Loaded;
}
