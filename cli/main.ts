import { reportCrash, run } from './program.ts';
import { processTerminal } from './terminal.ts';

const args = process.argv.slice(2);
const terminal = processTerminal();

// A reader that has had enough, such as `head`, is no fault.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.once('uncaughtException', (error) => process.exit(reportCrash(error, args, terminal)));

void run(args, terminal).then((status) => {
  process.exitCode = status;
});
