import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';

/** Raised whenever `Result` or `Study` changes so that a page could not show an older one. */
const FORMAT = 1;
const KEPT_MILLISECONDS = 30 * 24 * 3600 * 1000;

/** Keeps the results of open pages on disk, across a reload of the window. Any of them can be solved again. */
export class Archive<Archived> {
  readonly #folder: string;
  readonly #onError: (error: Error) => void;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(folder: string, onError: (error: Error) => void) {
    this.#folder = folder;
    this.#onError = onError;
  }

  read(key: string): Promise<Archived | undefined> {
    return this.#inTurn(async () => deserialize(await fs.readFile(this.#fileOf(key))) as Archived);
  }

  write(key: string, archived: Archived): Promise<void> {
    return this.#inTurn(async () => {
      const file = this.#fileOf(key);
      await fs.mkdir(this.#folder, { recursive: true });
      await fs.rm(file, { force: true });
      await fs.writeFile(`${file}.tmp`, serialize(archived));
      await fs.rename(`${file}.tmp`, file);
      await this.#removeForgotten();
    });
  }

  remove(key: string): Promise<void> {
    return this.#inTurn(() => fs.rm(this.#fileOf(key), { force: true }));
  }

  /** A page that is closed before it has loaded leaves its file behind. */
  async #removeForgotten(): Promise<void> {
    for (const name of await fs.readdir(this.#folder)) {
      const file = path.join(this.#folder, name);
      if (Date.now() - (await fs.stat(file)).mtimeMs > KEPT_MILLISECONDS) await fs.rm(file);
    }
  }

  #fileOf(key: string): string {
    return path.join(this.#folder, `${createHash('sha256').update(key).digest('hex')}.v${FORMAT}`);
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T | undefined> {
    const done = this.#queue.then(work).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') this.#onError(error);
      return undefined;
    });
    this.#queue = done;
    return done;
  }
}
