// The extension's pages, in a window that has just been reloaded.
import { Results } from '../../../extension/solve/results.ts';
import { StudyPages } from '../../../extension/studies/pages.ts';
import { serializers, Uri, workspace } from './vscode.ts';
import { inFrame, type Frame } from './webview.ts';

/** An entry of a release's pages.json. It shows the model of its name. */
export interface Page {
  name: string;
  kind: 'results' | 'study' | 'convergence' | 'preview';
  /** What the user has chosen. */
  view?: object;
}

export function startEditor(storage: string, modelUri: string, text: string) {
  const document = { uri: Uri.parse(modelUri), version: 1, getText: () => text };
  workspace.textDocuments = [document];
  const context = {
    storageUri: { fsPath: storage },
    extensionUri: Uri.parse('file:///extension'),
    subscriptions: [],
  };
  const warnings: string[] = [];
  const log = { warn: (warning: string) => warnings.push(warning) };
  const actions = { async run() {}, cancel() {} };
  return {
    document,
    warnings,
    results: new Results(context, log),
    study: new StudyPages(context, log, 'study', actions),
    convergence: new StudyPages(context, log, 'convergence', actions),
  };
}

/** Brings a panel back as VS Code does, and gives the last message that its page gets on loading. */
export async function reopenPage(kind: Page['kind'], frame: Frame) {
  let answered: unknown;
  const webview = {
    asWebviewUri: (uri: Uri) => uri,
    postMessage: (message: unknown) => frame.toPage?.({ data: structuredClone(message) }),
    onDidReceiveMessage(receive: (message: unknown) => unknown) {
      frame.toEditor = (message) => (answered = receive(message));
    },
  };
  const panel = { webview, visible: true, onDidDispose() {} };
  await serializers.get(`iga.${kind}`).deserializeWebviewPanel(panel, frame.state);
  return inFrame(frame, async ({ listen }) => {
    let latest;
    listen((message) => (latest = message));
    await answered;
    return latest;
  });
}
