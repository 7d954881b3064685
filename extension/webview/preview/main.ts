import '../shared/base.css';
import './preview.css';
import type { Focus, Preview } from '../../../language-server/preview/scene.ts';
import type { Source } from '../../../solver/diagnostics/diagnostic.ts';
import { button } from '../shared/controls.ts';
import { box, element, oncePerFrame } from '../shared/dom.ts';
import { listen, reveal, savedView, saveView, send, setModel } from '../shared/host.ts';
import { onThemeChange } from '../shared/theme.ts';
import { createBasisCard } from './basis-card.ts';
import { Figure } from './figure.ts';
import { createHeader } from './header.ts';
import type { FromPreviewPage, ToPreviewPage } from './messages.ts';
import { createInvitation, createNotices } from './notices.ts';
import { createSelectionBar } from './selection-bar.ts';
import { encloses, focusAt, type Target } from './targets.ts';
import { initialView, type View } from './view.ts';

/** The cameras of this many models are remembered. */
const MOST_POSES = 20;

let shown: { uri: string; name: string; version?: number; preview?: Preview } = { uri: '', name: '' };
let failure: string | undefined;
let view = initialView(savedView<View>());
let cursor: Source | undefined;
/** What was chosen in the picture. It holds until the text or its cursor moves on. */
let chosen: Target | undefined;
let pictureIsDirty = true;
/** The model that the camera was set up for. */
let framedUri: string | undefined;

const figure = new Figure({
  choose: (target) => choose(target, true),
  drag: (type, version, edits) => send<FromPreviewPage>({ type, version, edits }),
  misfit: (isMisfit) => (refit.hidden = !isMisfit),
});
const { viewport } = figure;
const refit = button('Fit the model in the view', () => viewport.fit(), 'primary refit');
const header = createHeader(change, viewport);
const overlays = [createInvitation(), createNotices()];
const selectionBar = createSelectionBar(choose);
const basisCard = createBasisCard(change);

function currentFocus(): Focus {
  const { preview } = shown;
  if (chosen) return chosen;
  return cursor && preview?.scene && !preview.isStale ? focusAt(preview.scene.links, cursor) : {};
}

function showPicture({ scene, faults, isStale }: Preview): void {
  viewport.element.hidden = !scene;
  viewport.element.classList.toggle('stale', isStale);
  if (!scene) {
    framedUri = undefined;
    refit.hidden = true;
    return;
  }
  const isNew = framedUri !== shown.uri;
  if (isNew) viewport.pose = view.poses.find(([uri]) => uri === shown.uri)?.[1];
  framedUri = shown.uri;
  const version = isStale ? undefined : shown.version;
  // The camera stands still during a drag in any case.
  const refits = isNew || (view.followsModel && version !== undefined);
  figure.show({ scene, faults, layers: view.layers, version }, !refits);
}

const refresh = oncePerFrame(() => {
  const { name, preview } = shown;
  const focus = currentFocus();
  for (const section of [header, ...overlays, selectionBar, basisCard])
    section.update({ name, preview, failure, view, focus });
  if (preview && pictureIsDirty) showPicture(preview);
  pictureIsDirty = false;
  figure.highlight(focus);
});

function refreshPicture(): void {
  pictureIsDirty = true;
  refresh();
}

function change(changed: Partial<View>): void {
  view = { ...view, ...changed };
  saveView(view);
  refreshPicture();
}

function rememberPose(): void {
  const { pose } = viewport;
  const others = view.poses.filter(([uri]) => uri !== shown.uri).slice(1 - MOST_POSES);
  view.poses = pose ? [...others, [shown.uri, pose]] : others;
  saveView(view);
}

function choose(target: Target | undefined, reveals: boolean): void {
  // A target of the scene that is about to be replaced would point into the wrong one.
  if (pictureIsDirty) return;
  if (target?.fix && shown.version !== undefined && !shown.preview?.isStale)
    return send<FromPreviewPage>({ type: 'edit', version: shown.version, edits: target.fix.edits });
  chosen = target;
  cursor = undefined;
  if (target && reveals && !shown.preview?.isStale) reveal(target.source);
  refresh();
}

function receive(message: ToPreviewPage): void {
  if (message.type === 'cursor') {
    cursor = message.selection;
    // A side may have no text but its patch's, and must stay chosen when the cursor arrives there.
    if (chosen && !(encloses(cursor, chosen.source) && encloses(chosen.source, cursor))) chosen = undefined;
    return refresh();
  }
  failure = message.type === 'failure' ? message.message : undefined;
  if (message.type === 'preview') {
    if (message.uri !== shown.uri) {
      setModel(message.uri);
      figure.dropDrag();
    }
    shown = message;
    chosen = undefined;
  }
  refreshPicture();
}

viewport.onPoseChange = rememberPose;
onThemeChange(refreshPicture);
const stage = box('stage', viewport.element, ...overlays.map((each) => each.element), refit);
refit.hidden = true;
document.body.append(header.element, element('main', {}, stage, selectionBar.element, basisCard.element));
refresh();
listen(receive);
