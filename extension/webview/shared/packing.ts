// Messages as JSON inside a self-contained page. Typed arrays, and numbers that JSON lacks, become `{ $: kind, data }`.

export const MESSAGES_ID = 'messages';

const ARRAYS = { Float32Array, Float64Array, Int32Array, Uint32Array, Uint8Array };

interface Packed {
  $: keyof typeof ARRAYS | 'number';
  data: string;
}

function pack(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', data: String(value) };
  if (!ArrayBuffer.isView(value)) return value;
  const data = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
  return { $: value.constructor.name, data };
}

function unpack(_key: string, value: unknown): unknown {
  const { $: kind, data } = (value ?? {}) as Partial<Packed>;
  if (kind === undefined || typeof data !== 'string') return value;
  if (kind === 'number') return Number(data);
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new ARRAYS[kind](bytes.buffer);
}

/** Holds no `<`, so that no text of a model can close the element around it. */
export function packMessages(messages: readonly unknown[]): string {
  return JSON.stringify(messages, pack).replaceAll('<', '\\u003c');
}

export function unpackMessages(text: string): unknown[] {
  return JSON.parse(text, unpack) as unknown[];
}
