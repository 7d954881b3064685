// npm run invariants -- [COUNT] [FIRST SEED] [--brief]
import { parseArgs } from 'node:util';
import { headline, report, trySeed } from './trial.ts';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { brief: { type: 'boolean' } },
});
const [count = 100, first = 1] = positionals.map(Number);

let [checks, broken] = [0, 0];
for (let seed = first; seed < first + count; seed++) {
  const { tried, failures } = await trySeed(seed);
  if ((seed - first + 1) % 50 === 0) console.error(`Up to seed ${seed}.`);
  checks += tried.length;
  broken += failures.length;
  for (const failure of failures) console.log(values.brief ? headline(failure) : `${report(failure)}\n`);
}
const seconds = Math.round(process.cpuUsage().user / 1e6);
console.log(`${count} models, ${checks} checks, ${broken} failed, in ${seconds} s of CPU.`);
process.exitCode = broken > 0 ? 1 : 0;
