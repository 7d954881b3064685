import { stampOf } from '../grammar/lowering/files.ts';

const POLL_MILLISECONDS = 500;

/**
 * Tells when a file that a document reads has changed. Polling against the stamp from before the reading
 * misses nothing: not a file that is replaced or appears, nor a change just before the watch began.
 */
export class InputWatcher {
  private readonly onChange: (uri: string) => void;
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(onChange: (uri: string) => void) {
    this.onChange = onChange;
  }

  /** Replaces the files that are watched for a document, until one of them changes. */
  watch(uri: string, inputs: ReadonlyMap<string, { stamp: string }>): void {
    this.forget(uri);
    if (inputs.size === 0) return;
    const poll = (): void => {
      if ([...inputs].every(([file, { stamp }]) => stampOf(file) === stamp)) return;
      this.forget(uri);
      this.onChange(uri);
    };
    this.timers.set(uri, setInterval(poll, POLL_MILLISECONDS).unref());
  }

  forget(uri: string): void {
    clearInterval(this.timers.get(uri));
    this.timers.delete(uri);
  }
}
