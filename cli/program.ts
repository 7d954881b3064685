import { Command, CommanderError } from 'commander';
import { codes as modelCodes, internalMessage } from '../grammar/lowering/codes.ts';
import { START_OF_FILE } from '../solver/diagnostics/diagnostic.ts';
import { addCheck } from './check.ts';
import { addConverge } from './converge.ts';
import { addConvert } from './convert.ts';
import { addFormat } from './format.ts';
import {
  EXIT,
  printJson,
  printReadable,
  Refusal,
  wrongUsage,
  type ExitStatus,
  type Invocation,
  type Outcome,
} from './outcome.ts';
import { addSolve } from './solve.ts';
import { addStudy } from './study.ts';
import type { Terminal } from './terminal.ts';
import { unwritable } from './writing.ts';
import manifest from '../package.json' with { type: 'json' };

const SUBCOMMANDS = [addSolve, addStudy, addConverge, addCheck, addFormat, addConvert];

/** Runs one command line. It never throws: every fault becomes a diagnostic and a status. */
export async function run(args: readonly string[], terminal: Terminal): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.done;
  const tell = (outcome: Outcome): void => {
    if (outcome.status > status) status = outcome.status;
    print(outcome, args, terminal);
  };
  try {
    await createProgram({ terminal, tell }).parseAsync(args, { from: 'user' });
  } catch (error) {
    const isHelp = error instanceof CommanderError && error.exitCode === 0;
    if (!isHelp) tell(outcomeOf(error));
  }
  return status;
}

/** For an error that nothing awaits, such as a thread's. */
export function reportCrash(error: unknown, args: readonly string[], terminal: Terminal): ExitStatus {
  const outcome = outcomeOf(error);
  print(outcome, args, terminal);
  return outcome.status;
}

/** The form is told from the raw arguments, so that a wrong command line is answered in JSON too. */
function print(outcome: Outcome, args: readonly string[], terminal: Terminal): void {
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  (options.includes('--json') ? printJson : printReadable)(outcome, terminal);
}

function createProgram(invocation: Invocation): Command {
  const { out, error } = invocation.terminal;
  const program = new Command('iga')
    .description('Isogeometric analysis of .iga models.')
    .version(manifest.version)
    .addHelpText('after', '\nExit status: 0 done, 1 invalid model, 2 wrong usage, 3 the solve failed.')
    .configureOutput({ writeOut: out, writeErr: error, outputError: () => {} })
    .exitOverride();
  for (const add of SUBCOMMANDS) add(program, invocation);
  return program;
}

function outcomeOf(error: unknown): Outcome {
  if (error instanceof Refusal) return error.outcome;
  if (error instanceof CommanderError) return wrongUsage(usageMessage(error)).outcome;
  const fault = unwritable(error);
  if (fault) return { status: EXIT.usage, diagnostics: [fault] };
  return {
    status: EXIT.failed,
    diagnostics: [modelCodes.error('internal-error', START_OF_FILE, internalMessage(error))],
  };
}

function usageMessage({ code, message }: CommanderError): string {
  if (code === 'commander.help') return 'Give a command, as in `iga solve MODEL`.';
  const [problem, suggestion = '(See `iga --help`.)'] = message.replace(/^error: /, '').split('\n');
  return `${problem[0].toUpperCase()}${problem.slice(1).replace(/\.$/, '')}. ${suggestion.slice(1, -1)}`;
}
