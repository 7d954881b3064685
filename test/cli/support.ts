import { run } from '../../cli/program.ts';

/** Runs the command in this process. */
export async function iga(args: string[], { isLive = false } = {}) {
  let [out, error] = ['', ''];
  const terminal = {
    out: (text: string) => (out += text),
    error: (text: string) => (error += text),
    isLive,
    hasColour: false,
    columns: 80,
  };
  const status = await run(args, terminal);
  return { status, out, error };
}

/** With `--json`: standard output must be one object, and standard error empty. */
export async function igaJson(...args: string[]) {
  const { status, out, error } = await iga([...args, '--json']);
  if (error !== '') throw new Error(`Standard error has: ${error}`);
  return { status, ...JSON.parse(out) };
}
