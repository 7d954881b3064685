import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { writeAtomically, WriteError } from '../../../solver/formats/atomic-write.ts';

let folder;
const at = (name) => path.join(folder, name);
const textOf = (name) => fs.readFileSync(at(name), 'utf8');

beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga write '));
  fs.writeFileSync(at('old'), 'kept');
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

it('writes text, bytes and chunks, and leaves nothing else behind', () => {
  writeAtomically(at('new'), ['ä', Uint8Array.of(98)], [at('old'), at('missing')]);
  writeAtomically(at('old'), 'replaced');
  expect([textOf('new'), textOf('old')]).toEqual(['äb', 'replaced']);
  expect(fs.readdirSync(folder).sort()).toEqual(['new', 'old']);
});

it('keeps the old file if the content fails half way', () => {
  function* failing() {
    yield 'half';
    throw new RangeError('no more');
  }
  expect(() => writeAtomically(at('old'), failing())).toThrow(RangeError);
  expect([textOf('old'), fs.readdirSync(folder)]).toEqual(['kept', ['old']]);
});

it.skipIf(process.platform === 'win32')(
  'refuses an input under any name, and writes through other links',
  () => {
    fs.linkSync(at('old'), at('hard'));
    fs.symlinkSync(at('old'), at('soft'));
    fs.symlinkSync(folder, at('here'));
    for (const name of ['old', 'hard', 'soft', 'here/old']) {
      expect(() => writeAtomically(at(name), 'lost', [at('soft')])).toThrow(/would replace the input/);
    }
    expect(textOf('old')).toBe('kept');
    writeAtomically(at('soft'), 'through');
    expect([textOf('old'), fs.lstatSync(at('soft')).isSymbolicLink()]).toEqual(['through', true]);
  },
);

it('says why it cannot write', () => {
  expect(() => writeAtomically(at('none/new'), '')).toThrow(/folder does not exist/);
  expect(() => writeAtomically(folder, '')).toThrow(WriteError);
});
