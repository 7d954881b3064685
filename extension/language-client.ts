import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import {
  MODEL_REQUEST,
  type LoadedModel,
  type ModelParams,
  type ModelResponse,
} from '../language-server/protocol.ts';
import { unpackModel } from '../language-server/transport.ts';
import { bundlePath } from '../solver/process/bundles.ts';

/** Requests and notifications wait for the server to have started. */
export function startLanguageClient(log: vscode.LogOutputChannel): LanguageClient {
  const server = { module: bundlePath('language-server.cjs'), transport: TransportKind.ipc };
  const client = new LanguageClient('iga', 'IGA Studio', server, {
    documentSelector: [{ language: 'iga' }],
    outputChannel: log,
  });
  // The client shows a failure to start by itself.
  client.start().catch((error: Error) => log.error(error));
  return client;
}

/** The model of the document's text as it stands, saved or not, and the version of that text. */
export async function requestModel(
  client: LanguageClient,
  document: vscode.TextDocument,
): Promise<LoadedModel & { version: number }> {
  const params: ModelParams = { uri: document.uri.toString() };
  const response = await client.sendRequest<ModelResponse>(MODEL_REQUEST, params);
  if (!response) throw new Error('The language server has not read this model yet. Try again in a moment.');
  return { ...unpackModel(response.packed), version: response.version };
}
