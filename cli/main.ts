import { run } from './program.ts';
import { processTerminal } from './terminal.ts';

// A reader that has had enough, such as `head`, is no fault.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

void run(process.argv.slice(2), processTerminal()).then((status) => {
  process.exitCode = status;
});
