import type { Scene } from '../../../language-server/preview/scene.ts';
import { counted } from '../../../solver/diagnostics/wording.ts';
import { partKey } from '../../../solver/geometry/parts.ts';
import type { Part } from '../../../solver/model/model.ts';
import { product } from '../../../solver/splines/tensor.ts';
import { button, checkbox, iconButton, menu } from '../shared/controls.ts';
import { box, element } from '../shared/dom.ts';
import { saveFile, send } from '../shared/host.ts';
import type { Viewport } from '../viewport/viewport.ts';
import type { FromPreviewPage } from './messages.ts';
import type { Moment, Section } from './moment.ts';
import { writtenPatches } from './targets.ts';
import { LAYERS, type ChangeView, type Layer } from './view.ts';

function summary(scene: Scene): string {
  const { patches, regions, sketches, sides } = scene;
  const { mesh, isThinned } = scene.surface;
  const written = writtenPatches(scene).length;
  // A region meets its neighbour along many sides, which count as one interface.
  const placeOf = (side: Part): string =>
    patches[side.patch].region === undefined ? partKey(side) : patches[side.patch].name;
  const joints = sides.flatMap(({ part, partner }) =>
    partner ? [[part, partner].map(placeOf).sort().join(' ')] : [],
  );
  const interfaces = new Set(joints).size;
  const ties = new Set(sides.flatMap(({ tie }) => tie?.index ?? [])).size;
  const remark = (scene.isAdaptive ? ' at first' : '') + (isThinned ? ', not all drawn' : '');
  const elements = mesh
    ?.flat()
    .reduce((total, each) => total + product(each.map((along) => along.elements)), 0);
  return [
    regions.length > 0 && counted(regions.length, 'region'),
    sketches.length > 0 && `${counted(sketches.length, 'outline')} not laid out`,
    written > 0 && counted(written, 'patch', 'patches'),
    interfaces > 0 && counted(interfaces, 'interface'),
    ties > 0 && `${counted(ties, 'join')} of unlike sides (dashed)`,
    elements && counted(elements, 'element') + remark,
  ]
    .filter(Boolean)
    .join(' · ');
}

function hasLayer(scene: Scene | undefined, layer: Layer): boolean {
  if (layer === 'nodes') return scene !== undefined && scene.nodes.length > 0;
  return layer !== 'seeThrough' || scene?.dimension === 3;
}

/** The title, what the model consists of, and the tools. */
export function createHeader(change: ChangeView, viewport: Viewport): Section {
  let latest: Moment;
  const title = element('h1');
  const status = element('p', { className: 'status muted', role: 'status' });
  const layers = Object.entries(LAYERS).map(([layer, label]) => ({
    layer: layer as Layer,
    ...checkbox(label, (isOn) => change({ layers: { ...latest.view.layers, [layer]: isOn } })),
  }));

  async function savePicture(): Promise<void> {
    const png = await viewport.snapshot();
    if (png) await saveFile('-preview.png', png);
  }
  const basis = iconButton('basis', 'Chart the basis functions', () =>
    change({ showsBasis: !latest.view.showsBasis }),
  );
  const fit = iconButton('fit', 'Fit the body in the view (F)', () => viewport.fit());
  const save = iconButton('download', 'Save the picture as PNG', () => void savePicture());
  const follows = checkbox('Fit the view after each edit', (followsModel) => {
    change({ followsModel });
    if (followsModel) viewport.fit();
  });
  const options = menu(
    'settings',
    'View options',
    ...layers.map((each) => each.element),
    element('hr'),
    follows.element,
  );
  const solve = button('Solve', () => send<FromPreviewPage>({ type: 'solve' }), 'solve');

  return {
    element: element(
      'header',
      { className: 'heading' },
      box('titles', title, status),
      box('tools', basis, fit, options, save),
      solve,
    ),
    update(moment) {
      const { name, preview, view } = (latest = moment);
      const scene = preview?.scene;
      title.textContent = title.title = preview?.title ?? name;
      status.textContent = preview?.isStale
        ? 'The last good picture'
        : scene
          ? summary(scene)
          : 'No geometry yet';
      status.classList.toggle('stale', preview?.isStale === true);
      follows.input.checked = view.followsModel;
      basis.ariaPressed = String(view.showsBasis);
      for (const each of [basis, fit, save, solve]) each.disabled = !scene;
      for (const each of layers) {
        each.input.checked = view.layers[each.layer];
        each.element.hidden = !hasLayer(scene, each.layer);
      }
    },
  };
}
