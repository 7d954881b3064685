import { createHash } from 'node:crypto';
import type { Samples } from '../../../solver/results/result.ts';

function digestOfSamples(samples: Samples): string {
  const hash = createHash('sha256').update(samples.join()).digest('hex');
  return `${samples.length} samples, ${hash.slice(0, 12)}`;
}

/** The data as JSON can hold it, with a short text for each array of samples that any changed value changes. */
export function digestOf(data: unknown) {
  const text = JSON.stringify(data, (_key, value) => {
    if (ArrayBuffer.isView(value)) return digestOfSamples(value as Samples);
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  });
  return JSON.parse(text);
}
