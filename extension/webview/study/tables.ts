// The cards of numbers and text.
import type { Diagnostic } from '../../../solver/diagnostics/diagnostic.ts';
import type { Estimate } from '../../../solver/results/estimate.ts';
import type { Study } from '../../../solver/studies/study.ts';
import { estimateTexts, runTable, type Table } from '../../../solver/studies/tables.ts';
import { diagnosticNotice } from '../shared/diagnostics.ts';
import { box, card, element, fill, table, type Child } from '../shared/dom.ts';
import { whenChanged, type Part } from './part.ts';

const ADAPTED_REMARK =
  "These limits come from evenly doubled meshes, as a second opinion. The model's adapted mesh is often the better " +
  'one, and a solve gives its own error.';

/** A card of what `select` takes from the study. It is hidden while `content` gives nothing. */
function studyCard<Data>(
  title: string,
  select: (study: Study) => Data,
  content: (data: Data) => Child[],
): Part {
  const body = box('content');
  const made = card(title, [], body);
  made.classList.add(title.toLowerCase());
  const show = whenChanged((data: Data | undefined) => {
    fill(body, ...(data === undefined ? [] : content(data)));
    made.hidden = !body.hasChildNodes();
  });
  return { element: made, update: ({ study }) => show(study && select(study)) };
}

export function createEstimates(): Part {
  const rowOf = (estimate: Estimate): Child[] => {
    const { limit, own, ownError } = estimateTexts(estimate);
    const remark = element('span', { className: `remark ${estimate.verdict}` }, estimate.remark);
    return [
      element('span', {}, estimate.name, remark),
      element('strong', {}, limit || '–'),
      element(
        'span',
        {},
        own || '–',
        ownError && element('span', { className: 'remark' }, `off by about ${ownError}`),
      ),
    ];
  };
  return studyCard(
    'Estimates',
    ({ estimates = [], runs }) => ({ estimates, isAdapted: runs.some((run) => run.isAdapted) }),
    ({ estimates, isAdapted }) => [
      estimates.length > 0 && table(estimates.map(rowOf), ['', 'Limit', "On the model's mesh"]),
      estimates.length > 0 && isAdapted && element('p', { className: 'muted' }, ADAPTED_REMARK),
    ],
  );
}

export function createRuns(): Part {
  const part = studyCard('Runs', runTable, ({ headings, rows }: Table) => [
    rows.length > 0 && table(rows, headings),
  ]);
  // A wide table scrolls, and so must be within reach of the keyboard.
  part.element.querySelector<HTMLElement>('.content')!.tabIndex = 0;
  return part;
}

/** Errors and warnings stand at the top instead. */
export function createNotes(): Part {
  const notesOf = ({ diagnostics }: Study): Diagnostic[] =>
    diagnostics.filter(({ severity }) => severity === 'info');
  return studyCard('Notes', notesOf, (notes) => notes.map(diagnosticNotice));
}
