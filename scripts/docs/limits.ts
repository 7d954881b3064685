import { LARGEST_EXPRESSION, MOST_OPERATIONS } from '../../grammar/lowering/budget.ts';
import { MOST_FAULTS } from '../../grammar/syntax/parser.ts';
import { MOST_TOKENS } from '../../grammar/syntax/size.ts';
import { formatCount } from '../../solver/diagnostics/wording.ts';
import { MAX_PAGES, PAGE_BYTES } from '../../solver/linear/wasm/runtime.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { paragraphs, table } from './markdown.ts';

/** Its type makes a new limit need its row. */
const SUBJECTS: Record<keyof typeof LIMITS, string> = {
  modelBytes: 'A model file',
  dataBytes: 'A geometry, drawing or CSV file, unpacked if it is gzipped',
  nesting: 'Brackets inside one another',
  expressionDepth: 'Operations that follow from one another, through every `let`',
  degree: 'Degree',
  steps: 'Steps',
  recordedValues: 'Steps times outputs, counting each component of a vector',
  studyRuns: 'Runs of a study',
  regionPatches: 'Patches of one region, roughly',
  copiedItems: 'Items that one `repeat` or `polar` makes',
  drawingItems: 'Entities and curves of a drawing, counting every copy',
  splinePoints: 'Points of one `spline`',
  unknowns: 'Unknowns, with the prescribed ones',
  matrixEntries: "Stored entries of the system's matrix",
};

function limitRows(): string[][] {
  const ofSolver = Object.entries(SUBJECTS).map(([name, subject]) => {
    const limit = LIMITS[name as keyof typeof LIMITS];
    return [subject, name.endsWith('Bytes') ? `${limit / 2 ** 20} MiB` : formatCount(limit)];
  });
  return [
    ...ofSolver,
    ['Words, numbers and signs in a model', formatCount(MOST_TOKENS)],
    ['Operations in one expression, with lets and derivatives written out', formatCount(LARGEST_EXPRESSION)],
    ['Operations and list items in all, counting a `let` at every use', formatCount(MOST_OPERATIONS)],
  ];
}

export function limitsPage(): string {
  return paragraphs(
    '# Limits',
    'Past a limit, a model is refused before the solver allocates anything for it. The message names the limit and, where it can be known cheaply, the size that was asked for.',
    table(['What', 'At most'], limitRows()),
    `Patches, boundaries, outputs and lets have no limit of their own. The first ${MOST_FAULTS} errors of a model are listed.`,
    '## Memory',
    'A model within the limits may still be too large for the machine. The bundled [linear solver](linear-solvers.md) works in ' +
      `WebAssembly memory, which holds ${(MAX_PAGES * PAGE_BYTES) / 2 ** 30} GiB. It knows the size of a factorisation before it starts one, ` +
      'and reports `out-of-memory` with the amounts needed and available.',
    table(
      ['Where', 'If the solver runs out of memory or crashes'],
      [
        [
          'The editor',
          'Every solve has a process of its own. The editor reports the fault and keeps working.',
        ],
        [
          'The [command](command.md)',
          'Studies have processes of their own, and so has a solve that is estimated to need more than 1 GiB, half of ' +
            "Node's heap or a quarter of the machine's memory. The command reports the fault, keeps the converged steps and exits with 3.",
        ],
        [
          'The [library](library.md)',
          "A solve runs in the caller's process. An allocation that fails gives the status `failed`, but Node ends a process whose heap is full.",
        ],
      ],
    ),
  );
}
