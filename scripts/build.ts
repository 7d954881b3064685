// Usage: npm run build -- [--watch] [--sourcemap] [TARGET...]
import { parseArgs } from 'node:util';
import * as esbuild from 'esbuild';
import { fingerprint, ROOT, writeOutput } from './build/files.ts';
import { generateIfStale } from './build/generate.ts';
import { writeLicences } from './build/licences.ts';
import { TARGETS } from './build/targets.ts';

/** Ends each program with its fingerprint, by which the launcher knows a stale code cache. */
const writeOutputs: esbuild.Plugin = {
  name: 'write-outputs',
  setup(build) {
    build.onEnd(({ outputFiles = [] }) => {
      for (const { path, text } of outputFiles) {
        const contents = path.endsWith('.cjs') ? `${text}// ${fingerprint([text])}` : text;
        writeOutput(path, contents, text.startsWith('#!') ? 0o755 : 0o644);
      }
    });
  },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { watch: { type: 'boolean' }, sourcemap: { type: 'boolean' } },
});
const names = positionals.length > 0 ? positionals : Object.keys(TARGETS);
const unknown = names.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) {
  console.error(`There is no target "${unknown}". Choose from: ${Object.keys(TARGETS).join(', ')}.`);
  process.exit(2);
}

generateIfStale();

const shared: esbuild.BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  write: false,
  metafile: true,
  legalComments: 'none',
  sourcemap: values.sourcemap ?? values.watch,
  logLevel: values.watch ? 'info' : 'warning',
  plugins: [writeOutputs],
};
const builds = [...new Set(names.flatMap((name) => TARGETS[name]))].map((options) => ({
  ...shared,
  ...options,
}));

if (values.watch) {
  for (const options of builds) await (await esbuild.context(options)).watch();
} else {
  // esbuild prints the errors itself, and one broken target does not hold up the others.
  const outcomes = await Promise.allSettled(builds.map((options) => esbuild.build(options)));
  const built = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  if (built.length < builds.length) process.exitCode = 1;
  else if (positionals.length === 0)
    writeLicences(built.flatMap(({ metafile }) => Object.keys(metafile!.inputs)));
}
