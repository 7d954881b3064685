import { expect, test } from 'vitest';
import { Outbox } from '../../extension/outbox.ts';
import { colourScale } from '../../extension/webview/results/colour-scale.ts';
import { initialView } from '../../extension/webview/results/view.ts';
import { messagesIn, type Packet } from '../../extension/webview/shared/packing.ts';

function openOutbox() {
  const packets: Packet[] = [];
  return { packets, outbox: new Outbox((packet) => packets.push(packet)) };
}

test('a thousand arrays travel in one buffer, with the numbers that JSON lacks', () => {
  const { packets, outbox } = openOutbox();
  const steps = Array.from({ length: 1000 }, (_, n) => ({
    odd: Uint8Array.of(n, 1, 2),
    values: Float64Array.of(0, n, NaN).subarray(1),
  }));
  const message = { steps, outputs: { $: 1, low: -Infinity, none: NaN } };
  outbox.post(message);
  const [{ bytes, ...rest }] = packets;
  expect(messagesIn({ ...JSON.parse(JSON.stringify(rest)), bytes })).toEqual([message]);
  expect(() => messagesIn({ ...rest, bytes: bytes.slice(1) })).toThrow(/did not reach/);
});

test('a busy page gets one packet, with each step as it was posted and only the latest iteration', () => {
  const { packets, outbox } = openOutbox();
  outbox.post('begin');
  const state = { steps: [Float32Array.of(1)] };
  outbox.post(state);
  for (const n of [2, 3]) {
    outbox.post(`iteration ${n}`, 'iteration');
    state.steps.push(Float32Array.of(n));
    outbox.post(Float32Array.of(n));
  }
  expect(packets).toHaveLength(1);
  outbox.received();
  outbox.received();
  expect(packets.map(messagesIn)).toEqual([
    ['begin'],
    [{ steps: [Float32Array.of(1)] }, Float32Array.of(2), 'iteration 3', Float32Array.of(3)],
  ]);
});

test.for([[], [NaN, NaN]])('a field without values is not zero: %j', (samples) => {
  const field = { name: 'mises', doc: '', signed: false };
  const [missing, whole] = [samples, [50, 60]].map((each) => ({
    values: { mises: Float32Array.from(each) },
  }));
  const scaleBy = (rangeMode) => colourScale(field, missing, [missing, whole], initialView({ rangeMode }));
  expect(scaleBy('full').uniform).toBeUndefined();
  expect(scaleBy('history')).toMatchObject({ low: 50, high: 60, uniform: undefined });
});
