/** Where the command writes: results to `out`, and all else to `error`. */
export interface Terminal {
  out: (text: string) => void;
  error: (text: string) => void;
  /** A person is watching `error`, so it may show progress. */
  isLive: boolean;
  hasColour: boolean;
  columns: number;
}

export function processTerminal(): Terminal {
  const { stdout, stderr, env } = process;
  const isLive = stderr.isTTY && env.TERM !== 'dumb';
  return {
    out: (text) => stdout.write(text),
    error: (text) => stderr.write(text),
    isLive,
    hasColour: isLive && stderr.hasColors(),
    columns: stderr.columns || 80,
  };
}

/** The user's text without the control characters that a terminal would obey. Each keeps its one column. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\u202A-\u202E\u2066-\u2069]/gu, '?');
}
