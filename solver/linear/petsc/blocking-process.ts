import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';

export type ProcessEvent =
  | { kind: 'line'; text: string }
  | { kind: 'not-started'; text: string }
  /** `text` is the end of what it wrote to its error stream. */
  | { kind: 'ended'; text: string };

// A blocked thread gets no events, so a worker owns the process and passes them on.
const RELAY_PROGRAM = `
const { command, port, posted } = require('node:worker_threads').workerData;
function post(kind, text) {
  port.postMessage({ kind, text });
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
}
process.on('uncaughtException', (error) => post('not-started', error.message));
const child = require('node:child_process').spawn(command[0], command.slice(1), { windowsHide: true });
let errors = '';
child.on('spawn', () => post('line', ''));
child.on('error', (error) => post('not-started', error.message));
child.on('close', () => {
  post('ended', errors);
  port.close();
});
child.stderr.on('data', (data) => (errors = (errors + data).slice(-2000)));
child.stdin.on('error', () => {});
require('node:readline').createInterface({ input: child.stdout }).on('line', (line) => post('line', line));
port.on('message', (line) => (line === null ? child.stdin.end() : child.stdin.write(line + '\\n')));`;

/** Starting a thread and a process takes far less. The process itself may wait in a queue for any time. */
const START_TIMEOUT_MS = 60_000;

/** A child process to talk to by lines, synchronously. It does not keep this process alive, and its input ends with it. */
export class BlockingProcess {
  private readonly port: MessagePort;
  private readonly posted = new Int32Array(new SharedArrayBuffer(4));
  private received = 0;

  constructor(command: string[]) {
    const { port1, port2 } = new MessageChannel();
    const workerData = { command, port: port2, posted: this.posted };
    const relay = new Worker(RELAY_PROGRAM, { eval: true, execArgv: [], workerData, transferList: [port2] });
    relay.on('error', () => undefined).unref();
    this.port = port1;
  }

  send(line: string): void {
    this.port.postMessage(line);
  }

  endInput(): void {
    this.port.postMessage(null);
  }

  /** Waits for the next event. None follows one that is not a line. */
  receive(): ProcessEvent {
    Atomics.wait(this.posted, 0, this.received, this.received === 0 ? START_TIMEOUT_MS : Infinity);
    this.received++;
    const event = receiveMessageOnPort(this.port)?.message as ProcessEvent | undefined;
    return event ?? { kind: 'not-started', text: 'No thread could be started to run it.' };
  }
}
