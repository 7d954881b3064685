import type { Command } from 'commander';
import { listDiagnostics } from '../grammar/lowering/load.ts';
import { formatText } from '../grammar/syntax/layout.ts';
import { standaloneParser } from '../grammar/syntax/module.ts';
import { START_OF_FILE } from '../solver/diagnostics/diagnostic.ts';
import { writeAtomically } from '../solver/formats/atomic-write.ts';
import { codes } from './codes.ts';
import { readInput } from './input.ts';
import { EXIT, Refusal, wrongUsage, type Invocation, type Outcome } from './outcome.ts';
import type { Terminal } from './terminal.ts';

interface FormatOptions {
  check?: boolean;
  stdout?: boolean;
}

export function addFormat(program: Command, { terminal, tell }: Invocation): void {
  program
    .command('format')
    .description('tidy the spacing and indentation of models, in place')
    .argument('<models...>', '.iga files')
    .option('--check', 'change nothing, and exit with 1 if a file would change')
    .option('--stdout', 'change nothing, and print the formatted text')
    .action((files: string[], options: FormatOptions) => {
      if (options.stdout && (options.check || files.length > 1))
        throw wrongUsage('--stdout takes one model, and no --check.');
      for (const file of files) {
        try {
          tell(formatFile(file, options, terminal));
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          tell(error.outcome);
        }
      }
    });
}

function formatFile(file: string, options: FormatOptions, terminal: Terminal): Outcome {
  const source = readInput(file);
  if (!source.isModel) throw wrongUsage(`${file} is not a model.`);
  const syntax = standaloneParser().parseModel(source.text);
  if (syntax.diagnostics.length > 0)
    return { status: EXIT.invalid, diagnostics: listDiagnostics(syntax.diagnostics), source };
  const formatted = formatText(syntax);
  if (options.stdout) terminal.out(formatted);
  if (options.stdout || formatted === source.text) return { status: EXIT.done, diagnostics: [] };

  // The byte-order mark, or none, with which the text gives the file's own bytes back.
  const mark = ['', '\uFEFF'].find((each) => Buffer.from(each + source.text).equals(source.bytes));
  if (options.check || mark === undefined) {
    const fault = options.check
      ? codes.error('not-formatted', START_OF_FILE, '`iga format` would change this file.')
      : codes.error(
          'format-encoding',
          START_OF_FILE,
          'This file is not UTF-8, so it is left as it is. Save it as UTF-8, or use --stdout.',
        );
    return { status: EXIT.invalid, diagnostics: [fault], source };
  }
  writeAtomically(file, mark + formatted);
  return { status: EXIT.done, diagnostics: [], lines: [`Formatted ${file}`] };
}
