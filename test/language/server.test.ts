import fs from 'node:fs';
import { URI } from 'langium';
import { expect, test } from 'vitest';
import { MODEL_REQUEST, SOLVED_NOTIFICATION, type ModelResponse } from '../../language-server/protocol.ts';
import { unpackModel } from '../../language-server/transport.ts';
import { connect } from './client.ts';
import { folderWith, geoPdesSquare, PATCH, PLATE } from './support.ts';

const uri = 'untitled:Untitled-1';
const textDocument = { uri };

test('diagnostics follow the typing, and go with the document', async () => {
  const { type, close } = await connect();
  expect(await type(uri, '')).toEqual([]);
  expect(await type(uri, PLATE.replace('elements', 'elemnts'))).toMatchObject([
    {
      code: 'unknown-setting',
      severity: 1,
      range: { start: { line: 5, character: 18 }, end: { character: 25 } },
    },
  ]);
  expect(await type(uri, PLATE)).toEqual([]);
  expect(await type(uri, PLATE.replace('at (2, 1)', 'at (3, 1)'))).toMatchObject([
    { message: expect.stringContaining('outside') },
  ]);
  expect(await close(uri)).toEqual([]);
});

test('every feature answers over the protocol', async () => {
  const { type, client } = await connect();
  await type(uri, `${PLATE}let a =  max(\nN,\nf)`);
  await client.sendNotification(SOLVED_NOTIFICATION, { uri, version: 1, outputs: { stretch: 0.1 } });
  const position = { line: 11, character: 0 };
  const range = { start: { line: 0, character: 0 }, end: { line: 13, character: 0 } };
  const params = {
    textDocument,
    position,
    range,
    newName: 'M',
    options: { tabSize: 2, insertSpaces: true },
    context: { diagnostics: [] },
  };
  const answers = {
    completion: '"label":"sqrt"',
    hover: 'let N = 2',
    definition: '"targetUri":"untitled:Untitled-1"',
    references: '"line":5',
    documentHighlight: '"kind":3',
    prepareRename: '"line":11',
    rename: '"newText":"M"',
    documentSymbol: '"name":"plate"',
    foldingRange: '"startLine":10',
    'semanticTokens/full': '"data":[0,4,1,',
    signatureHelp: 'max(a, b, ...)',
    formatting: '"newText":" "',
    codeAction: 'Change to F',
    codeLens: 'iga.solve',
    inlayHint: '= 0.1',
  };
  for (const [method, expected] of Object.entries(answers)) {
    expect(JSON.stringify(await client.sendRequest(`textDocument/${method}`, params)), method).toContain(
      expected,
    );
  }
  await expect(client.sendRequest('textDocument/rename', { ...params, newName: 'F' })).rejects.toThrow(
    'in use',
  );
});

test('the model is that of the latest text, with its infinities', async () => {
  const { type, client } = await connect();
  expect(await client.sendRequest(MODEL_REQUEST, { uri })).toBeNull();
  await type(uri, PATCH);
  const typed = type(uri, `${PATCH}material elastic { mu: 1, kappa: inf }`);
  const { version, packed } = (await client.sendRequest<ModelResponse>(MODEL_REQUEST, { uri }))!;
  expect(version).toBe(2);
  expect(unpackModel(packed).model.materials[0].settings.kappa).toMatchObject({ expr: { value: Infinity } });
  await typed;
});

test('a file that changes in the workspace is not read as a model', async () => {
  const changed = URI.file(folderWith({ 'report.html': '<html>' })('report.html')).toString();
  const { type, client } = await connect();
  await client.sendNotification('workspace/didChangeWatchedFiles', { changes: [{ uri: changed, type: 1 }] });
  expect(await type(uri, PLATE)).toEqual([]);
});

test('an imported file that appears is read without a keystroke', async () => {
  const at = folderWith({});
  const { type, nextDiagnostics } = await connect();
  const text = PLATE.replace(PATCH, 'import "a.txt"\n').replaceAll('plate', 'p1').replace('(2, 1)', '(1, 1)');
  expect(await type(URI.file(at('model.iga')).toString(), text)).toMatchObject([{ code: 'unreadable-file' }]);
  const reloaded = nextDiagnostics();
  fs.writeFileSync(at('a.txt'), geoPdesSquare());
  expect(await reloaded).toEqual([]);
});
