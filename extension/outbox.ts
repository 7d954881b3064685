import { packetOf, writeMessage, type Packet, type Written } from './webview/shared/packing.ts';

/**
 * Sends a page one packet at a time, so that it is never more than one behind. What is posted meanwhile waits for
 * the next, where a message replaces an earlier one on the same topic.
 */
export class Outbox {
  readonly #send: (packet: Packet) => void;
  /** In the order of posting. A message without a topic has a key of its own. */
  readonly #waiting = new Map<string | Written, Written>();
  #isAwaitingReceipt = false;

  constructor(send: (packet: Packet) => void) {
    this.#send = send;
  }

  post(message: unknown, topic?: string): void {
    const written = writeMessage(message);
    this.#waiting.delete(topic ?? written);
    this.#waiting.set(topic ?? written, written);
    this.#flush();
  }

  /** The page has taken in the last packet. */
  received(): void {
    this.#isAwaitingReceipt = false;
    this.#flush();
  }

  #flush(): void {
    if (this.#isAwaitingReceipt || this.#waiting.size === 0) return;
    const packet = packetOf([...this.#waiting.values()]);
    this.#waiting.clear();
    this.#isAwaitingReceipt = true;
    this.#send(packet);
  }
}
