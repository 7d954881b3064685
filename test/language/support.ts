import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { TextDocument, URI } from 'langium';
import { onTestFinished } from 'vitest';
import { loadModel } from '../../grammar/lowering/load.ts';
import { standaloneParser } from '../../grammar/syntax/module.ts';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { Analysis } from '../../language-server/analysis.ts';
import type { Fix, Source } from '../../solver/diagnostics/diagnostic.ts';

export const PATCH = 'patch plate = rectangle { from: (0, 0), to: (2, 1) }\n';

/** A bar in tension, 2 by 1: `stretch` is exactly F * 2 / 100. */
export const PLATE = `let F = 5
let N = 2
${PATCH}material elastic { E: 100, nu: 0.25 }
formulation displacement { plane: stress }
mesh { degree: 2, elements: N }
boundary wall on plate.u0 { ux: 0 }
boundary base on plate.v0 { uy: 0 }
boundary end on plate.u1 { force: (F, 0) }
output stretch = ux at (2, 1)
`;

/** A rectangle from (x, 0) to (x + 1, 1) as GeoPDEs writes it, with its sides u0 and u1 named. */
export function geoPdesSquare(x = 0, names = ['left', 'right']) {
  const boundaries = names
    .map((name, index) => `BOUNDARY ${index + 1} ${name}\n1\n1 ${index + 1}\n`)
    .join('');
  return `# nurbs mesh v.2.1\n2 2 1 0 0\nPATCH 1\n1 1\n2 2\n0 0 1 1\n0 0 1 1\n${x} ${x + 1} ${x} ${x + 1}\n0 0 1 1\n1 1 1 1\n${boundaries}`;
}

/** A folder with these files, removed after the test. Gives the path of a name in it. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga test '));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const at = (name: string) => path.join(folder, name);
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), contents);
  }
  return at;
}

function documentOf(text: string, uri = 'untitled:model', version = 1) {
  return TextDocument.create(uri, 'iga', version, text);
}

/** `‸` marks the cursor. */
export function analyse(marked: string, { file = '', version = 1 } = {}) {
  const text = marked.replace('‸', '');
  const document = documentOf(text, file ? URI.file(file).toString() : undefined, version);
  const analysis = new Analysis(document, standaloneParser().parseModel(text));
  return { analysis, document, position: document.positionAt(Math.max(0, marked.indexOf('‸'))) };
}

export function textAt(text: string, source: Source) {
  return documentOf(text).getText(rangeOf(source));
}

export function applyFix(text: string, { edits }: Fix) {
  return TextDocument.applyEdits(
    documentOf(text),
    edits.map(({ source, text: newText }) => ({ range: rangeOf(source), newText })),
  );
}

/** The text's own diagnostics, each with the text that it marks. */
export function faultsOf(text: string, options?: Parameters<typeof loadModel>[1]) {
  return loadModel(text, options).diagnostics.map((each) => ({ ...each, marked: textAt(text, each) }));
}
