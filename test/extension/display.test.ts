import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { COLOUR_MAPS, tickLabels } from '../../extension/webview/results/colour-scale.ts';
import { chooseDisplay } from '../../extension/webview/results/display.ts';
import { fieldRows, outputRows, profileRows } from '../../extension/webview/results/tables.ts';
import { initialView, type View } from '../../extension/webview/results/view.ts';
import { pictureOf, resultOf, unitBox } from './pictures.ts';

const square = pictureOf(2, [unitBox], 64);

function display(fields, view: Partial<View> = {}, steps = 1, picture = square) {
  return chooseDisplay(
    resultOf(picture, fields, steps),
    initialView({ field: Object.keys(fields)[0], ...view }),
  )!;
}

describe('the colour scale', () => {
  test('widens the range to round numbers, with a band for each', () => {
    expect(display({ mises: (x) => 3 + 91 * x }).scale).toMatchObject({ low: 0, high: 100, bands: 10 });
  });

  test('leaves out a singular peak, unless the full range is asked for', () => {
    const fields = { mises: (x, y) => 1 / Math.hypot(x, y) };
    expect(display(fields).scale.high).toBeLessThan(16);
    expect(display(fields, { rangeMode: 'full' }).scale.high).toBeGreaterThanOrEqual(64);
  });

  test('keeps a smooth peak, and a spot on a flat field', () => {
    expect(display({ mises: (x, y) => 1 + 2 / (1 + 30 * (x * x + y * y)) }).scale.high).toBe(3);
    expect(display({ ep: (x, y) => Math.max(0, 1 - 30 * Math.hypot(x, y)) }).scale.high).toBe(1);
  });

  test('gives zero the neutral colour of a signed field', () => {
    const { scale } = display({ sxx: (x) => 4 * x - 1 });
    expect([scale.low, scale.high]).toEqual([-1, 3]);
    expect(scale.colourAt(0.25)).toBe(COLOUR_MAPS['blue-red'](0.5));
    expect(scale.colourAt(1)).toBe(COLOUR_MAPS['blue-red'](1));
  });

  test('does not paint round-off', () => {
    expect(display({ sxx: (x) => 5 + 1e-7 * x }).scale.uniform).toBeCloseTo(5, 5);
    expect(display({ sxy: (x) => 1e-14 * (x - 0.5), sxx: () => 5 }).scale.uniform).toBe(0);
    expect(display({ ux: (x) => 1e-14 * x, sxx: () => 5 }).scale.uniform).toBeUndefined();
  });

  test('follows the step, or holds for the whole history', () => {
    const fields = { mises: (x) => 100 * x };
    expect(display(fields, { step: 0 }, 5).scale.high).toBe(20);
    expect(display(fields, { step: 0, rangeMode: 'history' }, 5).scale.high).toBe(100);
  });

  test('has a range and distinct labels for any field and any typed limits', () => {
    const coarse = pictureOf(2, [unitBox], 4);
    const number = fc
      .tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -12, max: 12 }))
      .map(([m, e]) => Number(`${m}e${e}`));
    const limit = fc.option(number, { nil: undefined });
    const property = fc.property(number, number, limit, limit, (offset, slope, low, high) => {
      const { scale } = display(
        { sxx: (x) => offset + slope * x },
        { limits: { sxx: { low, high } } },
        1,
        coarse,
      );
      expect(scale.high).toBeGreaterThan(scale.low);
      expect(Number.isFinite(scale.high - scale.low)).toBe(true);
      expect(new Set(tickLabels(scale).labels).size).toBe(scale.bands + 1);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test('survives a field that is singular everywhere', () => {
    expect(display({ sxx: () => NaN }).scale).toMatchObject({ low: -1, high: 1 });
  });
});

describe('the deformation', () => {
  test.each([1e-9, 3e-5, 0.004, 50])('of size %d is scaled into view', (size) => {
    const shown = size * display({ ux: (x) => size * x }).deformation;
    expect(shown).toBeGreaterThan(0.04);
    expect(shown).toBeLessThan(0.15);
  });

  test('is scaled less where the strain is concentrated', () => {
    const band = {
      ux: (x) => 1e-3 * Math.tanh(50 * (x - 0.5)),
      exx: (x) => 0.05 / Math.cosh(50 * (x - 0.5)) ** 2,
    };
    expect(display(band).deformation).toBe(10);
  });

  test('is true to size when it is large or the strain finite, and absent in a flow', () => {
    const ux = (x) => 1e-3 * x;
    expect(display({ ux: (x) => 0.2 * x }).deformation).toBe(1);
    expect(display({ ux }, {}, 1, { ...square, finiteStrain: true }).deformation).toBe(1);
    expect(display({ ux }, { deformation: 5 }, 1, { ...square, motion: 'velocity' }).deformation).toBe(0);
    expect(display({ ux }, { deformation: 500 }).positions.at(-3)).toBeCloseTo(1.5, 6);
  });
});

test('a step without a frame shows the last one before it', () => {
  const result = resultOf(square, { mises: (x) => x }, 4);
  delete result.steps[2].frame;
  expect(chooseDisplay(result, initialView({ step: 2 }))!.step.t).toBe(0.5);
  expect(chooseDisplay(result, initialView({ step: 99, field: 'gone' }))).toMatchObject({
    step: { t: 1 },
    field: { name: 'mises' },
  });
});

describe('the tables', () => {
  const far = pictureOf(2, [unitBox], 4, { origin: [500_000, 4_000_000, 0] });

  test('list vector outputs by component', () => {
    const rows = outputRows(resultOf(far, {}, 4));
    expect(rows.slice(0, 2)).toEqual([
      ['t', 'tip', 'force.x', 'force.y'],
      [0.25, 2, 0, 50],
    ]);
  });

  test("give points in the model's coordinates", () => {
    const ends = [
      [500_000, 4_000_000.5],
      [500_001, 4_000_000.5],
    ];
    const shown = display({ sxx: (x) => 10 * x }, { profile: { along: 'line', ends } }, 1, far);
    expect([...fieldRows(shown)][2]).toEqual(['p1', 500_000.25, 4_000_000, 0, 2.5]);
    expect(profileRows(shown, shown.path!)[51]).toEqual([0.1, 500_000.1, 4_000_000.5, 0, 1]);
  });
});
