// Stands in for the module `vscode`, as far as pages need it to keep their results and to return.
import path from 'node:path';

const subscribe = () => ({ dispose() {} });

export class Uri extends URL {
  static parse(text: string) {
    return new Uri(text);
  }

  static joinPath(base: Uri, ...names: string[]) {
    return new Uri(path.posix.join(base.path, ...names), base);
  }

  get path() {
    return this.pathname;
  }
}

export class EventEmitter {
  event = subscribe;
  fire() {}
  dispose() {}
}

export const Disposable = { from: subscribe };

/** By the type of panel. */
export const serializers = new Map();

export const window = {
  registerWebviewPanelSerializer(type: string, serializer: unknown) {
    serializers.set(type, serializer);
    return subscribe();
  },
};

export const workspace = {
  textDocuments: [] as unknown[],
  getConfiguration: () => ({ get: (_name: string, fallback: unknown) => fallback }),
  onDidChangeTextDocument: subscribe,
  onDidOpenTextDocument: subscribe,
  onDidRenameFiles: subscribe,
  onDidSaveTextDocument: subscribe,
};
