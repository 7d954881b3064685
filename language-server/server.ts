import { startLanguageServer } from 'langium/lsp';
import { DocumentState, URI } from 'langium';
import type { Connection } from 'vscode-languageserver';
import { prepareRun, type RunParams } from '../grammar/lowering/prepare-run.ts';
import { InputWatcher } from './input-watcher.ts';
import { createIgaServices, type IgaServices } from './module.ts';
import { registerPreview } from './preview/register.ts';
import { MODEL_REQUEST, RUN_REQUEST, SOLVED_NOTIFICATION } from './protocol.ts';
import type { ModelParams, ModelResponse, SolvedParams } from './protocol.ts';
import { packModel } from './transport.ts';

/** Serves the standard protocol through Langium, and the messages of protocol.ts beside it. */
export function startServer(connection: Connection): IgaServices {
  const services = createIgaServices(connection);
  const { Analyses: analyses, SolvedOutputs: solved } = services.iga;
  const {
    TextDocuments: documents,
    DocumentBuilder: builder,
    WorkspaceLock: lock,
  } = services.shared.workspace;

  let canRefreshHints = false;
  services.shared.lsp.LanguageServer.onInitialize(({ capabilities }) => {
    canRefreshHints = capabilities.workspace?.inlayHint?.refreshSupport === true;
  });
  const refreshHints = (): void => {
    if (canRefreshHints) connection.languages.inlayHint.refresh().catch(() => {});
  };

  connection.onRequest(MODEL_REQUEST, ({ uri }: ModelParams): ModelResponse => {
    const document = documents.get(uri);
    return document
      ? { version: document.version, packed: packModel(analyses.ofText(document).loaded) }
      : null;
  });

  connection.onRequest(RUN_REQUEST, (params: RunParams) => packModel(prepareRun(params)));

  connection.onNotification(SOLVED_NOTIFICATION, ({ uri, version, outputs, estimates }: SolvedParams) => {
    const document = documents.get(uri);
    if (!document) return;
    solved.record(analyses.ofText(document), version, outputs, estimates);
    refreshHints();
  });

  const watcher = new InputWatcher((uri) => {
    analyses.forget(uri);
    solved.markStale(uri);
    void lock.write((token) => builder.update([URI.parse(uri)], [], token)).then(refreshHints);
  });
  builder.onDocumentPhase(DocumentState.Validated, (document) => {
    if (documents.get(document.uri))
      watcher.watch(document.textDocument.uri, analyses.of(document).context.inputs);
  });

  documents.onDidClose(({ document: { uri } }) => {
    watcher.forget(uri);
    analyses.forget(uri);
    solved.forget(uri);
    void lock.write((token) => builder.update([], [URI.parse(uri)], token));
  });

  registerPreview(connection, services);
  startLanguageServer(services.shared);
  return services;
}
