import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import { iga } from '../../cli/support.ts';
import { releasedJson, releasePath } from '../releases.ts';
import { membersOf } from './members.ts';

async function helpOf(...subcommand: string[]): Promise<string> {
  return (await iga([...subcommand, '--help'])).out;
}

/** The name of a flag's value is only wording, so it is left out. */
function flagsIn(help: string): string[] {
  return [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)].flatMap(([, short, long, value]) => {
    const flags = short ? [short, long] : [long];
    return flags.map((flag) => (value ? `${flag} VALUE` : flag));
  });
}

async function usageOffers(): Promise<string[]> {
  const help = await helpOf();
  const offers = [...Object.keys(manifest.bin), ...flagsIn(help)];
  for (const [, subcommand] of help.matchAll(/^ {2}(\w+) \[options\]/gm)) {
    const flags = flagsIn(await helpOf(subcommand));
    offers.push(subcommand, ...flags.map((flag) => `${subcommand} ${flag}`));
  }
  return offers;
}

async function answerTo(line: string, folder: string): Promise<string[]> {
  const isFile = (word: string) => /\.[a-z]\w+$/.test(word);
  const args = line.split(' ').map((word) => (isFile(word) ? path.join(folder, word) : word));
  const { status, out } = await iga(args);
  const exit = `exits with ${status}`;
  if (!args.includes('--json')) return [exit];
  const json = JSON.parse(out);
  const codes = json.diagnostics.map(({ severity, code }) => `${severity} ${code}`);
  return [exit, `format ${json.format}`, ...codes, ...membersOf(json)];
}

/** Runs the release's own command lines, on a copy of its models. */
export async function commandOffers(release: string) {
  const offers: Record<string, string[]> = { 'subcommands and flags': await usageOffers() };
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-released-'));
  try {
    fs.cpSync(releasePath(release, 'models'), folder, { recursive: true });
    for (const line of releasedJson(release, 'command-lines.json'))
      offers[`iga ${line}`] = await answerTo(line, folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
  return offers;
}
