// npm run invariants -- [COUNT] [FIRST SEED] [--brief] [--having join] [--having size]
import { parseArgs } from 'node:util';
import { generate } from './model.ts';
import { headline, report, trySeed } from './trial.ts';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { brief: { type: 'boolean' }, having: { type: 'string', multiple: true } },
});
const [count = 100, first = 1] = positionals.map(Number);
const FEATURES = ['join', 'size'] as const;
const wanted = FEATURES.filter((feature) => values.having?.includes(feature));
if (values.having && wanted.length === 0) throw new Error(`--having takes ${FEATURES.join(' or ')}.`);

let [models, checks, broken] = [0, 0, 0];
for (let seed = first; models < count; seed++) {
  if (values.having && !wanted.some((feature) => generate(seed)[feature])) continue;
  const { tried, failures } = await trySeed(seed);
  if (++models % 50 === 0) console.error(`Up to seed ${seed}.`);
  checks += tried.length;
  broken += failures.length;
  for (const failure of failures) console.log(values.brief ? headline(failure) : `${report(failure)}\n`);
}
const seconds = Math.round(process.cpuUsage().user / 1e6);
console.log(`${count} models, ${checks} checks, ${broken} failed, in ${seconds} s of CPU.`);
process.exitCode = broken > 0 ? 1 : 0;
