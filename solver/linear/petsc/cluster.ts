import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type PetscBackend, PetscError } from './backend.ts';
import { BlockingProcess } from './blocking-process.ts';
import { ANSWER_PREFIX, COMMANDS, SERVER_PROGRAM } from './server.ts';

const SYSTEM_PYTHON = '/usr/bin/python3';

function launchCommand({ ranks, launcher, python }: PetscBackend, folder: string): string[] {
  const given = launcher?.length ? launcher : ['mpiexec'];
  const words = given.some((word) => word.includes('{ranks}')) ? given : [...given, '-n', '{ranks}'];
  // On macOS that path is Apple's own Python, which no package manager installs petsc4py for.
  const hasSystemPython = process.platform === 'linux' && existsSync(SYSTEM_PYTHON);
  const interpreter = python || (hasSystemPython ? SYSTEM_PYTHON : 'python3');
  return [
    ...words.map((word) => word.replaceAll('{ranks}', String(ranks))),
    interpreter,
    '-c',
    SERVER_PROGRAM,
    folder,
  ];
}

const running = new Map<string, Cluster>();

/** One launch of the ranks. It serves every solver of its back end until control returns to the event loop without one. */
export class Cluster {
  private readonly key: string;
  private readonly folder: string;
  private readonly process: BlockingProcess;
  private users = 0;
  private systems = 0;
  private isReady = false;
  private readonly stopOnExit = (): void => this.stop();

  /** Every call needs its `leave`. */
  static join(backend: PetscBackend): Cluster {
    const key = JSON.stringify(backend);
    const cluster = running.get(key) ?? new Cluster(backend, key);
    cluster.users++;
    return cluster;
  }

  private constructor(backend: PetscBackend, key: string) {
    if (!Number.isInteger(backend.ranks) || backend.ranks < 1) {
      throw new PetscError(
        'launch-failed',
        `The ranks must be a whole number from 1 up, not ${backend.ranks}.`,
      );
    }
    this.key = key;
    try {
      this.folder = mkdtempSync(resolve(backend.directory || tmpdir(), 'iga-petsc-'));
    } catch (error) {
      throw new PetscError('launch-failed', `No folder could be made for the matrices: ${String(error)}`);
    }
    this.process = new BlockingProcess(launchCommand(backend, this.folder));
    running.set(key, this);
    process.once('exit', this.stopOnExit);
    // A launcher of another MPI than PETSc's starts each rank in a world of its own.
    const ranks = Number(this.awaitAnswer());
    if (ranks !== backend.ranks)
      this.fail('launch-failed', `PETSc sees ${ranks} of the ${backend.ranks} ranks.`);
    this.isReady = true;
  }

  get isRunning(): boolean {
    return running.get(this.key) === this;
  }

  newSystem(): number {
    return ++this.systems;
  }

  file(name: 'matrix' | 'vector' | 'solution'): string {
    return join(this.folder, name);
  }

  run(command: keyof typeof COMMANDS, system: number): void {
    if (!this.isRunning) throw new PetscError('solve-failed', '');
    this.process.send(`${COMMANDS[command]} ${system}`);
    this.awaitAnswer();
  }

  leave(): void {
    this.users--;
    // Idle ranks spin, so they do not outlast the solve.
    setImmediate(() => {
      if (this.users === 0) this.stop();
    });
  }

  private awaitAnswer(): string {
    for (;;) {
      const { kind, text } = this.process.receive();
      if (kind === 'not-started') this.fail('no-launcher', text);
      if (kind === 'ended') this.fail(this.isReady ? 'solve-failed' : 'launch-failed', text);
      // A launcher may put the rank before each line.
      const start = text.indexOf(ANSWER_PREFIX);
      if (start < 0) continue;
      const [word, ...details] = text.slice(start + ANSWER_PREFIX.length).split(' ');
      if (word === 'no-petsc' || word === 'no-mumps') this.fail(word, details.join(' '));
      return details[0];
    }
  }

  private fail(...failure: ConstructorParameters<typeof PetscError>): never {
    this.stop();
    throw new PetscError(...failure);
  }

  private stop(): void {
    if (!this.isRunning) return;
    running.delete(this.key);
    process.off('exit', this.stopOnExit);
    this.process.send(`${COMMANDS.quit} 0`);
    this.process.endInput();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
