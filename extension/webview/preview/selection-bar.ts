import { isSide, writtenName, sideNumber, sidesOf } from '../../../solver/geometry/parts.ts';
import type { Part } from '../../../solver/model/model.ts';
import { button, select, setChoices } from '../shared/controls.ts';
import { box } from '../shared/dom.ts';
import { send } from '../shared/host.ts';
import type { FromPreviewPage } from './messages.ts';
import type { Moment, Section } from './moment.ts';
import { focusedPatch, partTarget, patchTarget, type Target } from './targets.ts';

/** Shows the chosen patch and side. Its lists reach every side by keyboard, those inside a solid too. */
export function createSelectionBar(choose: (target: Target | undefined, reveals: boolean) => void): Section {
  let latest: Moment;
  let side: Part | undefined;

  function chosen(): Target | undefined {
    const scene = latest.preview?.scene;
    if (!scene || patches.value === '') return undefined;
    const patch = Number(patches.value);
    if (sides.value === '') return patchTarget(scene, patch);
    return partTarget(scene, sidesOf(patch, scene.dimension)[Number(sides.value)]);
  }
  const patches = select('Patch', () => choose(chosen(), false));
  const sides = select('Side', () => choose(chosen(), false));
  const go = button('Go to text', () => choose(chosen(), true), 'link');
  const add = button('Add a boundary here', () => {
    const scene = latest.preview?.scene;
    if (scene && side) send<FromPreviewPage>({ type: 'addBoundary', side: writtenName(scene, side) });
  });
  const element = box('toolbar selection', patches, sides, go, box('spacer'), add);

  return {
    element,
    update(moment) {
      const { preview, focus } = (latest = moment);
      const scene = preview?.scene;
      element.hidden = !scene;
      if (!scene) return;
      const patch = focusedPatch(scene, focus);
      side = focus.parts?.length === 1 && isSide(focus.parts[0]) ? focus.parts[0] : undefined;

      const patchChoices = scene.patches.map(({ name }, index) => ({ value: String(index), label: name }));
      setChoices(patches, [{ value: '', label: 'Patch' }, ...patchChoices], String(patch ?? ''));
      const sideChoices = sidesOf(0, scene.dimension).map((each, index) => ({
        value: String(index),
        label: writtenName(scene, each).split('.')[1],
      }));
      setChoices(sides, [{ value: '', label: 'Side' }, ...sideChoices], side ? String(sideNumber(side)) : '');
      sides.disabled = patch === undefined;
      go.disabled = patch === undefined || preview.isStale;
      add.disabled = !side;
      add.title = side ? `Starts a boundary on ${writtenName(scene, side)}` : 'Click a side first';
      add.classList.toggle('primary', side !== undefined);
    },
  };
}
