import fs from 'node:fs';

const POLL_MILLISECONDS = 500;

/** Tells when a file that a document reads has changed. Polling also sees a file that is replaced, or appears. */
export class InputWatcher {
  private readonly onChange: (uri: string) => void;
  private readonly watched = new Map<string, { files: readonly string[]; listener: fs.StatsListener }>();

  constructor(onChange: (uri: string) => void) {
    this.onChange = onChange;
  }

  /** Replaces the files that are watched for a document. */
  watch(uri: string, files: readonly string[]): void {
    const before = this.watched.get(uri);
    const listener: fs.StatsListener =
      before?.listener ??
      ((now, then) => {
        // Node reports a missing file once, with both times 0.
        if (now.mtimeMs !== 0 || then.mtimeMs !== 0) this.onChange(uri);
      });
    for (const file of before?.files ?? []) if (!files.includes(file)) fs.unwatchFile(file, listener);
    for (const file of files) {
      if (!before?.files.includes(file))
        fs.watchFile(file, { interval: POLL_MILLISECONDS, persistent: false }, listener);
    }
    if (files.length > 0) this.watched.set(uri, { files, listener });
    else this.watched.delete(uri);
  }
}
