import { expect, it } from 'vitest';
import { decodeText } from '../../../solver/formats/text.ts';

const TEXT = 'let ν = 0.3 // Träger 𝜎\r\n';
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (each: string) => each.codePointAt(0)!).buffer);

it.each(['', '\ufeff'])('decodes every Unicode form, with the mark %j', (mark) => {
  const text = mark + TEXT;
  const forms = [
    Buffer.from(text),
    Buffer.from(text, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
    utf32(text),
    utf32(text).swap32(),
  ];
  for (const bytes of forms) expect(decodeText(bytes)).toBe(TEXT);
});

it('falls back on Windows-1252', () => {
  expect(decodeText(Uint8Array.of(0x54, 0xe4, 0x20, 0x96, 0x80, 0xb5))).toBe('Tä –€µ');
});

it('keeps the UTF-8 of a file that has a stray byte', () => {
  const bytes = Buffer.concat([Buffer.from(TEXT), Uint8Array.of(0xb5, 0x6d, 0x20), Buffer.from(TEXT)]);
  expect(decodeText(bytes)).toBe(`${TEXT}µm ${TEXT}`);
});

it('decodes the shortest files', () => {
  expect([[], [0x61], [0xef, 0xbb, 0xbf]].map((bytes) => decodeText(Uint8Array.from(bytes)))).toEqual([
    '',
    'a',
    '',
  ]);
});
