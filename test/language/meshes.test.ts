import { describe, expect, test } from 'vitest';
import { geometryFileOf } from '../../grammar/lowering/export.ts';
import { hover } from '../../language-server/features/hover.ts';
import { inlayHints, SolvedOutputs } from '../../language-server/features/inlay-hints.ts';
import { ignore } from '../../solver/diagnostics/diagnostic.ts';
import { checkText, modelOf, solveText } from '../support/models.ts';
import { analyse, applyFix } from './support.ts';

const POST = `patch base = rectangle { from: (0, 0), to: (3, 1) }
patch post = rectangle { from: (1, 1), to: (1.5, 2) }
mesh { elements: 2, accuracy: 1e-3, time_limit: 9, join_within: 1e-5 }
boundary snow on base.v1
boundary foot on post.v0
`;

const BEAM = `patch beam = rectangle { from: (0, 0), to: (10, 1) }
material elastic { E: 1e6, nu: 0.3 }
boundary wall on beam.u0 { u: (0, 0) }
boundary end on beam.u1 { traction: (0, 1) }
output tip = uy at (10, 0.5)
`;

test.each([
  ['patch po‸st', 'Meshed with 2 × 2 elements of degree 3 × 3. `accuracy` refines'],
  ['patch ba‸se', 'Meshed with 12 elements of degree 3 × 3, in 3 pieces.'],
  ['base.v‸1', 'A part of it is joined to `post.v0`'],
  ['post.v‸0', 'It is joined to `base.v1`, as unlike sides'],
  ['sn‸ow', 'Its length is 2.5.'],
  ['accu‸racy', 'estimated error'],
  ['time_‸limit', 'Default: `60`'],
  ['join_‸within', 'Joins sides'],
])('hover on %s', (marked, phrase) => {
  const { analysis, position } = analyse(POST.replace(marked.replace('‸', ''), marked));
  expect(hover(analysis, position)!.contents).toMatchObject({ value: expect.stringContaining(phrase) });
});

describe('a quick fix adds to the mesh block', () => {
  const GAP = `patch a = rectangle { from: (0, 0), to: (1, 1) }
patch b = quad { corners: [(1, 0), (2, 0), (2, 1), (1.00002, 1)] }
let N = 2
`;
  test.each([
    ['mesh {}', 'mesh { # }'],
    ['mesh {\n}', 'mesh {\n  #\n}'],
    ['mesh { elements: N }', 'mesh { elements: N, # }'],
    ['mesh { elements: (N + 1), }', 'mesh { elements: (N + 1), #, }'],
    ['mesh {\n  elements: [N, 2] // few\n}', 'mesh {\n  elements: [N, 2] // few\n  #\n}'],
    ['mesh {\n  degree: 2\n  elements: N }', 'mesh {\n  degree: 2\n  elements: N, # }'],
  ])('%j', (before, after) => {
    const { fixes } = checkText(GAP + before).diagnostics.find(({ code }) => code === 'sides-mismatch')!;
    const fixed = applyFix(
      GAP + before,
      fixes!.find(({ title }) => title.includes('join_within'))!,
    );
    expect(fixed.replace(/join_within: [\de.-]+/, '#')).toBe(GAP + after);
    expect(checkText(fixed).summary).toMatchObject({ ties: 1 });
  });

  test.each(['', 'mesh {}'])('and `accuracy` mends the coarse mesh of %j', async (mesh) => {
    const { diagnostics } = await solveText(BEAM + mesh);
    const { fixes } = diagnostics.find(({ code }) => code === 'coarse-mesh')!;
    const fixed = applyFix(BEAM + mesh, fixes![0]);
    const { ending, outputs, estimates } = await solveText(fixed);
    expect(ending).toBe('tolerance');

    const { analysis } = analyse(fixed);
    const solved = new SolvedOutputs();
    solved.record(analysis, 1, outputs, estimates);
    const everywhere = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    expect(inlayHints(analysis, solved, everywhere).map(({ label }) => label)).toEqual([
      expect.stringMatching(/unknowns at first$/),
      expect.stringMatching(/^= 0\.0036\d* ± /),
    ]);
  });
});

test.each(['gotools', 'geopdes', 'gismo', 'mfem'] as const)(
  'an export for %s tells of a join that it lacks',
  (format) => {
    const { notes } = geometryFileOf(modelOf(POST), [], format, ignore)!;
    expect(notes[0]).toMatch(/cannot hold a join of unlike sides.*base\.v1 and post\.v0/);
  },
);

test('an exported boundary has only the free rest of its side', () => {
  const { text } = geometryFileOf(modelOf(POST), [], 'geopdes', ignore)!;
  expect(text).toContain('BOUNDARY 1 snow\n2\n1 4\n3 4\n');
});
