// The cards of numbers and text.
import { formatCount, formatNumber, formatPoint } from '../../../../solver/diagnostics/wording.ts';
import { digitsFor, errorText, type Estimate } from '../../../../solver/results/estimate.ts';
import type { Result, Step } from '../../../../solver/results/result.ts';
import { diagnosticNotice } from '../../shared/diagnostics.ts';
import { box, card, element, fill, table, type Child } from '../../shared/dom.ts';
import { remembered, stepIndex } from '../display.ts';
import type { Part } from '../part.ts';

/** A card of the chosen step. It is hidden when `content` gives nothing, and left alone while the step stays. */
function stepCard(title: string, content: (step: Step, result: Result) => Child[]): Part {
  const body = box('content');
  const made = card(title, [], body);
  const show = remembered((step?: Step, result?: Result) => {
    fill(body, ...(step && result ? content(step, result) : []));
    made.hidden = !body.hasChildNodes();
  });
  return {
    element: made,
    update: ({ result, view }) => show(result?.steps[stepIndex(result, view)], result),
  };
}

/** Components that are round-off beside the largest of `scale` read as 0. */
function vectorText(vector: number[], scale = vector, digits?: number): string {
  const noise = 1e-10 * Math.max(...scale.map(Math.abs));
  return formatPoint(
    vector.map((component) => (Math.abs(component) < noise ? 0 : component)),
    digits,
  );
}

function outputCell(name: string, value: number | number[], estimates: Estimate[], place?: number[]): Child {
  const [error, digits] = [errorText(estimates, name), digitsFor(estimates, name, 6)];
  const text = typeof value === 'number' ? formatNumber(value, digits) : vectorText(value, value, digits);
  const where =
    place && element('div', { className: 'muted', title: place.join(', ') }, `at ${formatPoint(place, 4)}`);
  const bound =
    error !== '' && element('span', { className: error.startsWith('±') ? 'bound' : 'bound doubt' }, error);
  return element('span', { title: [value].flat().join(', ') }, text, bound && ' ', bound, where ?? false);
}

export function createOutputs(): Part {
  const part = stepCard('Outputs', (step, { steps, estimates = [] }) => {
    const { outputs, places = {} } = step;
    // The errors are those of the last step.
    const own = step === steps.at(-1) ? estimates : [];
    const placeOf = new Map(Object.entries(places));
    const rows = Object.entries(outputs).map(([name, value]) => [
      name,
      outputCell(name, value, own, placeOf.get(name)),
    ]);
    const example = element('code', {}, 'output NAME = mises at (x, y)');
    return [
      rows.length > 0
        ? table(rows)
        : element('p', { className: 'muted' }, 'To read a value here, add ', example),
    ];
  });
  part.element.classList.add('outputs');
  return part;
}

export function createErrors(): Part {
  return stepCard('Error against the exact solution', ({ errors = {} }) => {
    const rows = Object.entries(errors).map(([name, { error, exact }]) => [
      name,
      formatNumber(error, 4),
      exact > 0 ? formatNumber(error / exact, 3) : '–',
    ]);
    return [rows.length > 0 && table(rows, ['', 'L2 norm', 'Relative'])];
  });
}

export function createBalance(): Part {
  return stepCard('Balance of forces', ({ balance }) => {
    if (!balance) return [];
    const { loads, reactions, mismatch } = balance;
    // Reactions that cancel among themselves are round-off beside the forces at work, which the mismatch is relative to.
    const atWork = Math.hypot(...loads.map((load, axis) => load + reactions[axis])) / mismatch;
    const both = [...loads, ...reactions, Number.isFinite(atWork) ? atWork : 0];
    return [
      table([
        ['Loads', vectorText(loads, both)],
        ['Reactions', vectorText(reactions, both)],
        ['Relative mismatch', formatNumber(mismatch, 2)],
      ]),
    ];
  });
}

/** Errors and warnings stand above the picture instead. */
export function createNotes(): Part {
  return stepCard('Notes', (_step, { diagnostics }) =>
    diagnostics.filter(({ severity }) => severity === 'info').map(diagnosticNotice),
  );
}

export function createFacts(): Part {
  return stepCard('Size and time', (_step, { geometry, unknowns, timings, picture }) => {
    const rows: string[][] = [];
    if (unknowns !== undefined) rows.push(['Unknowns', formatCount(unknowns)]);
    if (geometry) {
      // The patches of a region share its name.
      const parts = new Set(picture?.grids.map(({ name }) => name)).size;
      const hasRegions = parts > 0 && parts < geometry.patches;
      rows.push(hasRegions ? ['Parts', formatCount(parts)] : ['Patches', formatCount(geometry.patches)]);
      if (geometry.interfaces > 0 && !hasRegions) rows.push(['Interfaces', formatCount(geometry.interfaces)]);
      if (geometry.ties) rows.push(['Joins of unlike sides', formatCount(geometry.ties)]);
      rows.push([geometry.dimension === 3 ? 'Volume' : 'Area', formatNumber(geometry.measure)]);
    }
    for (const [phase, seconds] of Object.entries(timings)) {
      rows.push([phase[0].toUpperCase() + phase.slice(1), `${seconds.toFixed(3)} s`]);
    }
    return [rows.length > 0 && table(rows)];
  });
}
