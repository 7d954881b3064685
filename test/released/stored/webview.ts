// Stands in for the frame around a page, so that messages and views pass through the page's own link to the editor.

export interface Frame {
  /** What VS Code keeps of the page. */
  state: { uri: string; view?: unknown };
  toEditor?(message: unknown): void;
  toPage?(event: { data: unknown }): void;
}

type Host = typeof import('../../../extension/webview/shared/host.ts');

/** The link acquires the editor once, when it is imported, so that editor serves whichever frame is in use. */
let current: Frame;

const GLOBALS = {
  acquireVsCodeApi: () => ({
    getState: () => current.state,
    setState: (state: unknown) => (current.state = JSON.parse(JSON.stringify(state))),
    postMessage: (message: unknown) => current.toEditor?.(message),
  }),
  document: { querySelector: () => undefined },
  window: { addEventListener: (_type: string, listener: Frame['toPage']) => (current.toPage = listener) },
};

/** Test files share their globals, so a browser's exist only while `use` runs. */
export async function inFrame<T>(frame: Frame, use: (host: Host) => T | Promise<T>): Promise<T> {
  current = frame;
  Object.assign(globalThis, GLOBALS);
  try {
    const host = await import('../../../extension/webview/shared/host.ts');
    host.setModel(frame.state.uri);
    return await use(host);
  } finally {
    for (const name in GLOBALS) Reflect.deleteProperty(globalThis, name);
  }
}
