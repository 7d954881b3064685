// What is stored opens in later releases. 1/storage/ and 1/kept/ were written by the code of commit 1754dba
// (format 1), from pictures with fewer points, and are never rewritten: if this fails, mend the reading code.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { initialView as previewView } from '../../extension/webview/preview/view.ts';
import { chooseDisplay, hasLayer } from '../../extension/webview/results/display.ts';
import { arrows, flowOf, streamlines, toSegments } from '../../extension/webview/results/sampling/flow.ts';
import { boundsOf } from '../../extension/webview/results/sampling/grid.ts';
import { section } from '../../extension/webview/results/sampling/section.ts';
import { atVertices, outerSurface } from '../../extension/webview/results/sampling/surface.ts';
import { fieldRows, outputRows, profileRows } from '../../extension/webview/results/tables.ts';
import { initialView } from '../../extension/webview/results/view.ts';
import { plotOf } from '../../extension/webview/study/plots.ts';
import { quantitiesOf } from '../../solver/studies/quantities.ts';
import { estimateTexts, ratesOf, runTable } from '../../solver/studies/tables.ts';
import { releasedJson, releasedText, releasePath, RELEASES } from './releases.ts';
import { digestOf } from './stored/digest.ts';
import { reopenPage, startEditor, type Page } from './stored/editor.ts';
import { inFrame } from './stored/webview.ts';

vi.mock('vscode', () => import('./stored/vscode.ts'));

function expectNumbers(values: Iterable<unknown>): void {
  const all = [...values];
  expect(all).not.toEqual([]);
  expect(all.filter((value) => !Number.isFinite(value))).toEqual([]);
}

describe.each(RELEASES)('release %s', (release) => {
  const pages: Page[] = releasedJson(release, 'pages.json');
  const pagesOf = (...kinds: Page['kind'][]) => pages.filter(({ kind }) => kinds.includes(kind));
  const keptOf = ({ name }: Page) => releasedJson(release, 'kept', `${name}.json`);
  const savedViewOf = (page: Page) => inFrame({ state: keptOf(page).state }, (host) => host.savedView());

  /** From a copy, since the extension may tidy its storage. */
  async function reopen(page: Page, edit = '') {
    const storage = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-released-'));
    onTestFinished(() => fs.rmSync(storage, { recursive: true }));
    fs.cpSync(releasePath(release, 'storage'), storage, { recursive: true });
    const { state } = keptOf(page);
    const text = releasedText(release, 'models', `${page.name}.iga`) + edit;
    const { warnings } = startEditor(storage, state.uri, text);
    const message = await reopenPage(page.kind, { state });
    expect(warnings).toEqual([]);
    return message;
  }

  describe.each(pagesOf('results'))('the results of $name', (page) => {
    const kept = keptOf(page);

    test('open whole, and are stale only after an edit', async () => {
      const { state } = await reopen(page);
      expect(digestOf(state)).toMatchObject({ shown: kept.shown, isStale: false });
      expect((await reopen(page, '// edited')).state.isStale).toBe(true);
    });

    test('draw each field of each step, and list their outputs', async () => {
      const { shown } = (await reopen(page)).state;
      for (const [step, { frame }] of kept.shown.steps.entries()) {
        for (const [field, stored] of Object.entries(frame.values)) {
          const { picture, values, positions, scale } = chooseDisplay(shown, initialView({ step, field }))!;
          expect(digestOf(values)).toBe(stored);
          expectNumbers([scale.low, scale.high]);
          expectNumbers(atVertices(outerSurface(picture), values));
          expectNumbers(atVertices(outerSurface(picture), positions, 3));
        }
      }
      const lastOutputs = Object.values(kept.shown.outputs).flat();
      expect(outputRows(shown).at(-1)).toEqual([kept.shown.steps.at(-1).t, ...lastOutputs]);
    });

    test('return to the view that was chosen', async () => {
      const { shown } = (await reopen(page)).state;
      const view = initialView(await savedViewOf(page));
      expect(view).toMatchObject(kept.state.view);

      const display = chooseDisplay(shown, view)!;
      const { picture, positions, frame } = display;
      expect(display.field.name).toBe(view.field);
      expect(display.step).toBe(shown.steps.at(view.step ?? -1));
      expectNumbers([...fieldRows(display)].slice(1).flatMap(([_patch, ...cells]) => cells));
      if (view.profile) expectNumbers(profileRows(display, display.path!).slice(1).flat());
      if (view.cut) {
        const { axis, share } = view.cut;
        const { min, max } = boundsOf(positions);
        const cut = section(picture, positions, axis, min[axis] + share * (max[axis] - min[axis]));
        expectNumbers(atVertices(cut, display.values));
      }
      if (view.layers.arrows) {
        const flow = flowOf(picture, positions, frame);
        expectNumbers(toSegments(arrows(flow)));
        expectNumbers(toSegments(streamlines(flow)));
      }
      if (view.layers.cells) {
        expect(hasLayer(picture, 'cells')).toBe(true);
        expectNumbers(picture.cloud!.cellEdges);
      }
    });
  });

  describe.each(pagesOf('study', 'convergence'))('the $kind of $name', (page) => {
    const kept = keptOf(page);

    test('opens whole, and is stale only after an edit', async () => {
      expect(digestOf(await reopen(page))).toMatchObject({ study: kept.shown, isStale: false });
      expect((await reopen(page, '// edited')).isStale).toBe(true);
    });

    test('draws its charts and tables', async () => {
      const { study } = await reopen(page);
      const quantities = quantitiesOf(study.runs);
      expect(quantities).not.toEqual([]);
      for (const quantity of quantities) {
        const points = plotOf(study, quantity).series.flatMap((series) => series.points);
        expectNumbers(points.flatMap(({ x, y }) => [x, y]));
        for (const run of study.runs) expect(points.map(({ y }) => y)).toContain(quantity.valueIn(run));
      }
      expect(runTable(study).rows).toHaveLength(kept.shown.runs.length);
      if (page.kind === 'study') expectNumbers(ratesOf(study).map(({ observed }) => observed));
      else expectNumbers(study.estimates.map((estimate) => parseFloat(estimateTexts(estimate).own)));
    });
  });

  test.for(pagesOf('preview'))('the preview of $name returns to the view that was chosen', async (page) => {
    expect(previewView(await savedViewOf(page))).toMatchObject(keptOf(page).state.view);
  });
});
