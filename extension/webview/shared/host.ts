// A page's link to its panel. In a self-contained file, the browser stands in for the editor.
import type { Source } from '../../../solver/diagnostics/diagnostic.ts';
import { MESSAGES_ID, messagesIn, unpackMessages, type Packet } from './packing.ts';
import type { PanelMessage, PanelState } from './panel-messages.ts';

interface EditorApi {
  postMessage(message: PanelMessage<unknown>): void;
  getState(): PanelState<unknown> | undefined;
  setState(state: PanelState<unknown>): void;
}

declare const acquireVsCodeApi: (() => EditorApi) | undefined;

const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;
let uri = document.querySelector<HTMLMetaElement>('meta[name="iga-model"]')?.content ?? '';

export const IS_IN_EDITOR = editor !== undefined;

/** Call once, when the page can take messages. */
export function listen<ToPage>(receive: (message: ToPage) => void): void {
  if (!editor) {
    const messages = unpackMessages(document.getElementById(MESSAGES_ID)!.textContent);
    for (const message of messages) receive(message as ToPage);
    return;
  }
  saveView(savedView());
  window.addEventListener('message', ({ data }: MessageEvent<Packet>) => {
    try {
      for (const message of messagesIn(data)) receive(message as ToPage);
    } finally {
      editor.postMessage({ type: 'received' });
    }
  });
  editor.postMessage({ type: 'ready' });
}

export function send<FromPage>(message: FromPage): void {
  editor?.postMessage({ type: 'page', message });
}

/** Selects a stretch of the model's text. */
export function reveal({ line, column, endLine, endColumn }: Source): void {
  editor?.postMessage({ type: 'reveal', source: { line, column, endLine, endColumn } });
}

/** Offers to save a file under the model's name and `suffix`, such as `-outputs.csv`. */
export async function saveFile(suffix: string, contents: Blob | string): Promise<void> {
  const blob = new Blob([contents]);
  if (editor) {
    editor.postMessage({ type: 'save', suffix, bytes: new Uint8Array(await blob.arrayBuffer()) });
    return;
  }
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = document.title + suffix;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** What the user had chosen before a reload. An earlier version may have written it, so merge it over defaults. */
export function savedView<View>(): Partial<View> | undefined {
  return editor?.getState()?.view as Partial<View> | undefined;
}

/** For a page that has moved on to another model, to which it then returns after a reload. */
export function setModel(modelUri: string): void {
  uri = modelUri;
  saveView(savedView());
}

export function saveView<View>(view: View): void {
  editor?.setState({ uri, view });
}
