import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';
import { createConnection, type Diagnostic } from 'vscode-languageserver';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { startServer } from '../../language-server/server.ts';

/** The real server in this process, and a client that speaks the protocol to it. */
export async function connect() {
  const [up, down] = [new PassThrough(), new PassThrough()];
  const noWatchdog = { shutdownReceived: false, initialize() {}, exit() {} };
  const server = createConnection(
    () => createProtocolConnection(new StreamMessageReader(up), new StreamMessageWriter(down)),
    noWatchdog,
  );
  startServer(server);
  const client = createProtocolConnection(new StreamMessageReader(down), new StreamMessageWriter(up));
  const versions = new Map<string, number>();
  let onDiagnostics: (diagnostics: Diagnostic[]) => void = () => {};
  client.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => onDiagnostics(diagnostics));
  client.listen();
  const { capabilities } = await client.sendRequest<{ capabilities: object }>('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  await client.sendNotification('initialized', {});

  const nextDiagnostics = () => new Promise<Diagnostic[]>((resolve) => (onDiagnostics = resolve));
  const notifyAndWait = async (method: string, params: object) => {
    const published = nextDiagnostics();
    await client.sendNotification(method, params);
    return published;
  };
  const close = (uri: string) => {
    versions.delete(uri);
    return notifyAndWait('textDocument/didClose', { textDocument: { uri } });
  };
  onTestFinished(async () => {
    for (const uri of versions.keys()) await close(uri);
    client.dispose();
    server.dispose();
  });
  return {
    client,
    capabilities,
    nextDiagnostics,
    close,
    /** Opens a document or replaces its text, and gives the diagnostics that follow. */
    type: (uri: string, text: string) => {
      const version = (versions.get(uri) ?? 0) + 1;
      versions.set(uri, version);
      return version === 1
        ? notifyAndWait('textDocument/didOpen', { textDocument: { uri, version, text, languageId: 'iga' } })
        : notifyAndWait('textDocument/didChange', {
            textDocument: { uri, version },
            contentChanges: [{ text }],
          });
    },
  };
}
