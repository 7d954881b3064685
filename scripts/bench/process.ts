import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

export interface Measurement {
  seconds: number;
  /** Known where GNU time is installed. */
  megabytes?: number;
  output: string;
}

const GNU_TIME = '/usr/bin/time';

/** The run of median duration, or nothing if the command fails. */
export function measure(command: readonly string[], runs: number): Measurement | undefined {
  const measurements: Measurement[] = [];
  for (let run = 0; run < runs; run++) {
    const measurement = measureOnce(command);
    if (!measurement) return undefined;
    measurements.push(measurement);
  }
  return measurements.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

function measureOnce(command: readonly string[]): Measurement | undefined {
  const hasTime = process.platform === 'linux' && fs.existsSync(GNU_TIME);
  const [program, ...args] = hasTime ? [GNU_TIME, '--format', 'peak %M', ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) return undefined;
  const kilobytes = /peak (\d+)\s*$/.exec(stderr)?.[1];
  return { seconds, megabytes: kilobytes ? Number(kilobytes) / 1024 : undefined, output: stdout };
}
