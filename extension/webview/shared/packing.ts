// Messages as JSON, and all their typed arrays in one run of bytes. VS Code counts a message's buffers in one byte,
// and empties those past the count. Typed arrays, and numbers that JSON lacks, become `{ $: kind, ... }`.

export const MESSAGES_ID = 'messages';

const ARRAYS = { Float32Array, Float64Array, Int32Array, Uint32Array, Uint8Array };

type Stub = { $: 'number'; text: string } | { $: keyof typeof ARRAYS; start: number; end: number };

/** A message as it was when it was written. Its arrays are not copied. */
export interface Written {
  json: string;
  arrays: ArrayBufferView[];
}

/** Some messages on their way to a page. The arrays of each start at its `offset` in `bytes`. */
export interface Packet {
  messages: { json: string; offset: number }[];
  bytes: Uint8Array;
}

export function writeMessage(message: unknown): Written {
  const stubs = new Map<ArrayBufferView, Stub>();
  let end = 0;
  const json = JSON.stringify(message, (_key, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', text: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    if (!stubs.has(value)) {
      const start = end;
      end += value.byteLength;
      stubs.set(value, { $: value.constructor.name as keyof typeof ARRAYS, start, end });
    }
    return stubs.get(value);
  });
  return { json, arrays: [...stubs.keys()] };
}

export function packetOf(written: readonly Written[]): Packet {
  const arrays = written.flatMap((each) => each.arrays);
  const bytes = new Uint8Array(arrays.reduce((total, { byteLength }) => total + byteLength, 0));
  let filled = 0;
  const messages = written.map((each) => {
    const offset = filled;
    for (const { buffer, byteOffset, byteLength } of each.arrays) {
      bytes.set(new Uint8Array(buffer, byteOffset, byteLength), filled);
      filled += byteLength;
    }
    return { json: each.json, offset };
  });
  return { messages, bytes };
}

/** Throws if bytes were lost on the way, rather than give arrays that are short. */
export function messagesIn({ messages, bytes }: Packet): unknown[] {
  return messages.map(({ json, offset }): unknown =>
    JSON.parse(json, (_key, value: Stub | null) => {
      if (value?.$ === 'number') return Number(value.text);
      if (typeof value?.$ !== 'string' || !Object.hasOwn(ARRAYS, value.$)) return value;
      if (offset + value.end > bytes.length) throw new Error('A part of the data did not reach this page.');
      return new ARRAYS[value.$](bytes.slice(offset + value.start, offset + value.end).buffer);
    }),
  );
}

/** For a self-contained page. Holds no `<`, so that no text of a model can close the element around it. */
export function packMessages(all: readonly unknown[]): string {
  const { messages, bytes } = packetOf(all.map(writeMessage));
  const base64 = Buffer.from(bytes.buffer).toString('base64');
  return JSON.stringify({ messages, base64 }).replaceAll('<', '\\u003c');
}

export function unpackMessages(text: string): unknown[] {
  const { messages, base64 } = JSON.parse(text) as Pick<Packet, 'messages'> & { base64: string };
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return messagesIn({ messages, bytes });
}
