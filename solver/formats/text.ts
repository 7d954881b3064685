import { isUtf8 } from 'node:buffer';

/** What Windows-1252 has at 0x80 to 0x9f. Elsewhere it is Latin-1. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/**
 * The text of a file as people save it: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark. What
 * is none of these is Windows-1252. The mark is dropped; line ends are kept.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/^\ufeff+/, '');
}

function decode(bytes: Uint8Array): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xef, 0xbb, 0xbf)) return new TextDecoder().decode(bytes);
  if (startsWith(0xff, 0xfe, 0, 0) || (bytes[0] > 0 && startsWith(bytes[0], 0, 0, 0)))
    return utf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff) || (bytes[3] > 0 && startsWith(0, 0, 0))) return utf32(bytes, false);
  if (startsWith(0xff, 0xfe)) return utf16(bytes, true);
  if (startsWith(0xfe, 0xff)) return utf16(bytes, false);
  // In UTF-16, every other byte of ASCII text is zero.
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.abs(zeros[1] - zeros[0]) > head.length / 8) return utf16(bytes, zeros[1] > zeros[0]);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : mixedText(bytes);
}

/** Each run of bytes beyond ASCII is read by itself, so that a stray byte spoils no UTF-8 elsewhere. */
function mixedText(bytes: Uint8Array): string {
  const oneByteEach = Buffer.from(bytes).toString('latin1');
  return oneByteEach.replace(/[\x80-\xff]+/g, (run, start: number) => {
    const part = bytes.subarray(start, start + run.length);
    return isUtf8(part)
      ? Buffer.from(part).toString()
      : run.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  });
}

function utf16(bytes: Uint8Array, isLittleEndian: boolean): string {
  return new TextDecoder(isLittleEndian ? 'utf-16le' : 'utf-16be').decode(bytes);
}

function utf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = view.getUint32(4 * index, isLittleEndian);
    return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }).join('');
}
