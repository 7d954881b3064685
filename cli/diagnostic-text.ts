import type { Diagnostic, Severity } from '../solver/diagnostics/diagnostic.ts';
import { printable } from './terminal.ts';

export interface SourceFile {
  /** As the user gave it. */
  file: string;
  text: string;
}

const COLOURS: Record<Severity, number> = { error: 31, warning: 33, info: 36 };
const WIDEST_EXCERPT = 120;

/** `file:line:column: error: message [code]`, as editors and compilers have it, over the marked line. */
export function diagnosticText(
  diagnostics: readonly Diagnostic[],
  source: SourceFile | undefined,
  hasColour: boolean,
): string {
  const lines = source?.text.split(/\r\n?|\n/) ?? [];
  const texts = diagnostics.map((diagnostic) => {
    const { severity, code, message, line, column, endLine, endColumn } = diagnostic;
    const paint = (text: string): string => (hasColour ? `\x1b[1;${COLOURS[severity]}m${text}\x1b[0m` : text);
    const isOfWholeFile = endLine === 1 && endColumn === 1;
    const place = source ? `${source.file}:${line}:${column}` : 'iga';
    const heading = `${printable(place)}: ${paint(severity)}: ${printable(message)} [${code}]\n`;
    return isOfWholeFile || line > lines.length
      ? heading
      : heading + excerpt(lines[line - 1], diagnostic, paint);
  });
  return texts.join('');
}

function excerpt(
  text: string,
  { line, column, endLine, endColumn }: Diagnostic,
  paint: (text: string) => string,
): string {
  const start = text.length > WIDEST_EXCERPT ? Math.max(0, column - 1 - WIDEST_EXCERPT / 2) : 0;
  const shown = printable(text.slice(start, start + WIDEST_EXCERPT));
  const lead = shown.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
  const end = endLine === line ? Math.min(shown.length, endColumn - 1 - start) : shown.length;
  const carets = '^'.repeat(Math.max(1, end - lead.length));
  const gutter = String(line).padStart(5);
  return `${gutter} | ${shown}\n${' '.repeat(gutter.length)} | ${lead}${paint(carets)}\n`;
}
