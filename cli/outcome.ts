import { hasErrors, START_OF_FILE, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { codes } from './codes.ts';
import { diagnosticText, type SourceFile } from './diagnostic-text.ts';
import { printable, type Terminal } from './terminal.ts';

export const EXIT = { done: 0, invalid: 1, usage: 2, failed: 3 } as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** What a subcommand has to tell, in both of its forms. */
export interface Outcome {
  status: ExitStatus;
  diagnostics: Diagnostic[];
  /** The file that the diagnostics point into. */
  source?: SourceFile;
  /** The members of the JSON object, besides `format` and `diagnostics`. */
  json?: object;
  /** The same for a reader. */
  lines?: string[];
}

/** What a subcommand is given. */
export interface Invocation {
  terminal: Terminal;
  /** Prints an outcome. The worst status of all is the command's. */
  tell: (outcome: Outcome) => void;
}

/** Ends a subcommand early. */
export class Refusal extends Error {
  readonly outcome: Outcome;

  constructor(outcome: Outcome) {
    super(outcome.diagnostics[0]?.message);
    this.outcome = outcome;
  }
}

export function wrongUsage(message: string): Refusal {
  return new Refusal({ status: EXIT.usage, diagnostics: [codes.error('usage', START_OF_FILE, message)] });
}

export function statusOf(diagnostics: readonly Diagnostic[]): ExitStatus {
  return hasErrors(diagnostics) ? EXIT.invalid : EXIT.done;
}

/** A diagnostic as JSON holds it. */
export function briefly({ severity, code, message, line, column }: Diagnostic): object {
  return { severity, code, message, line, column };
}

export function printJson({ diagnostics, json }: Outcome, terminal: Terminal): void {
  terminal.out(`${JSON.stringify({ format: 1, diagnostics: diagnostics.map(briefly), ...json })}\n`);
}

export function printReadable({ diagnostics, source, lines = [] }: Outcome, terminal: Terminal): void {
  if (diagnostics.length > 0) terminal.error(diagnosticText(diagnostics, source, terminal.hasColour));
  if (lines.length > 0) terminal.out(printable(`${lines.join('\n')}\n`));
}
