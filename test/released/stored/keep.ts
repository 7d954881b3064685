// Has the extension's own code store a page, for record.ts.
import { fingerprint } from '../../../extension/documents.ts';
import { initialView as previewView } from '../../../extension/webview/preview/view.ts';
import { initialView as resultsView } from '../../../extension/webview/results/view.ts';
import { omitStreamed } from '../../../solver/process/progress.ts';
import { converge, study } from '../../studies/support.ts';
import { solveText } from '../../support/models.ts';
import { releasedText, releasePath } from '../releases.ts';
import { digestOf } from './digest.ts';
import { reopenPage, startEditor, type Page } from './editor.ts';
import { thinPicture } from './thin.ts';
import { inFrame, type Frame } from './webview.ts';

type Editor = ReturnType<typeof startEditor>;

async function keepResult({ results, document }: Editor) {
  const { uri, version } = document;
  const result = await solveText(document.getText(), {}, { pictures: true });
  thinPicture(result);
  const { title, geometry, unknowns, picture, steps } = result;
  await results.begin(document, { version, title, inputs: [] });
  results.update(uri, { type: 'start', geometry, unknowns, endTime: steps.at(-1)!.t, picture });
  for (const step of steps) results.update(uri, { type: 'step', step });
  results.update(uri, { type: 'end', result: omitStreamed(result, results.stateOf(uri)!.running!) });
  return result;
}

async function checkConvergence(text: string) {
  const { codes: _codes, meshes: _meshes, of: _of, ...check } = await converge(text, { refinements: 2 });
  return check;
}

async function keepStudy(editor: Editor, kind: 'study' | 'convergence') {
  const { document, [kind]: pages } = editor;
  const finished = await (kind === 'study' ? study : checkConvergence)(document.getText());
  pages.begin(document.uri, fingerprint(document), []);
  pages.show(document.uri, finished);
  pages.keep(document.uri);
  return finished;
}

export async function keepPage(release: string, { name, kind, view }: Page) {
  const frame: Frame = { state: { uri: `file:///models/${name}.iga` } };
  const initialView = kind === 'preview' ? previewView : resultsView;
  if (view) await inFrame(frame, ({ saveView }) => saveView(initialView(view)));
  if (kind === 'preview') return { state: frame.state };

  const text = releasedText(release, 'models', `${name}.iga`);
  const editor = startEditor(releasePath(release, 'storage'), frame.state.uri, text);
  await reopenPage(kind, frame);
  const shown = await (kind === 'results' ? keepResult(editor) : keepStudy(editor, kind));
  return { state: frame.state, shown: digestOf(shown) };
}
