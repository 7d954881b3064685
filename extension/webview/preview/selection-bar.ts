import type { Focus, Scene } from '../../../language-server/preview/scene.ts';
import { isSide, writtenName, sideNumber, sidesOf } from '../../../solver/geometry/parts.ts';
import { button, select, setChoices } from '../shared/controls.ts';
import { box } from '../shared/dom.ts';
import { send } from '../shared/host.ts';
import type { BoundaryPlace, FromPreviewPage } from './messages.ts';
import type { Moment, Section } from './moment.ts';
import {
  curveTarget,
  focusedPatch,
  partTarget,
  patchTarget,
  writtenPatches,
  type Target,
} from './targets.ts';

/** A side of a patch, or a curve of a region. */
interface SideChoice {
  label: string;
  place: BoundaryPlace;
  target(): Target;
  isIn(focus: Focus): boolean;
}

function sideChoices(scene: Scene, patch: number): SideChoice[] {
  const { region } = scene.patches[patch];
  if (region === undefined) {
    return sidesOf(patch, scene.dimension).map((side, index) => ({
      label: writtenName(scene, side).split('.')[1],
      place: { side: writtenName(scene, side) },
      target: () => partTarget(scene, side),
      isIn: ({ parts = [] }) => parts.length === 1 && isSide(parts[0]) && sideNumber(parts[0]) === index,
    }));
  }
  const curves = scene.curves.map(({ label }, curve): SideChoice => ({
    label,
    place: { curve },
    target: () => curveTarget(scene, curve),
    isIn: (focus) => focus.curve === curve,
  }));
  return curves.filter((_, curve) => scene.curves[curve].region === region);
}

/** Shows the chosen patch and side. Its lists reach every side by keyboard, those inside a solid too. */
export function createSelectionBar(choose: (target: Target | undefined, reveals: boolean) => void): Section {
  let latest: Moment;
  let side: SideChoice | undefined;

  function chosen(): Target | undefined {
    const scene = latest.preview?.scene;
    if (!scene || patches.value === '') return undefined;
    const patch = Number(patches.value);
    const choice = sides.value === '' ? undefined : sideChoices(scene, patch).at(Number(sides.value));
    return choice?.target() ?? patchTarget(scene, patch);
  }
  const patches = select('Patch', () => choose(chosen(), false));
  const sides = select('Side', () => choose(chosen(), false));
  const go = button('Go to text', () => choose(chosen(), true), 'link');
  const add = button('Add a boundary here', () => {
    if (side) send<FromPreviewPage>({ type: 'addBoundary', ...side.place });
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
      const choices = patch === undefined ? [] : sideChoices(scene, patch);
      side = choices.find((each) => each.isIn(focus));

      const listed = [...writtenPatches(scene), ...scene.regions.map(({ namedPatch }) => namedPatch)];
      const patchOptions = listed
        .sort((a, b) => a - b)
        .map((index) => ({ value: String(index), label: scene.patches[index].name }));
      setChoices(patches, [{ value: '', label: 'Patch' }, ...patchOptions], String(patch ?? ''));
      const sideOptions = choices.map(({ label }, index) => ({ value: String(index), label }));
      setChoices(
        sides,
        [{ value: '', label: 'Side' }, ...sideOptions],
        side ? String(choices.indexOf(side)) : '',
      );
      sides.disabled = patch === undefined;
      go.disabled = patch === undefined || preview.isStale;
      // A curve is known by its place in the scene, which must be that of the text.
      add.disabled = !side || (preview.isStale && 'curve' in side.place);
      add.title = side ? `Starts a boundary on ${side.target().lines[0]}` : 'Click a side first';
      add.classList.toggle('primary', !add.disabled);
    },
  };
}
