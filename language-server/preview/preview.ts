import { isDeepStrictEqual } from 'node:util';
import { hasErrors } from '../../solver/diagnostics/diagnostic.ts';
import type { Analysis } from '../analysis.ts';
import { buildScene } from './build.ts';
import type { Preview, Scene } from './scene.ts';

function hasSameShape(a: Scene, b: Scene): boolean {
  const shapeOf = ({ net, patches, sides }: Scene): unknown => [
    net,
    patches.map(({ bases, centre }) => [bases, centre]),
    sides.flatMap(({ tie }) => tie?.free ?? []),
  ];
  return isDeepStrictEqual(shapeOf(a), shapeOf(b));
}

/** As the text counts them: a region is one, laid out or not. */
function patchCount(scene: Scene | undefined): number {
  return scene ? new Set([...scene.patches, ...scene.sketches].map(({ name }) => name)).size : 0;
}

/** While a mesh, a boundary or the loads are being retyped, they keep the look that they had. */
function mended(scene: Scene, earlier: Scene, { context, loaded }: Analysis): Scene {
  if (!hasSameShape(scene, earlier)) return scene;
  const drawn = new Set(scene.boundaries.map(({ name }) => name));
  const lost = earlier.boundaries.flatMap((boundary) => {
    const declaration = context.scope.boundaries.get(boundary.name);
    return declaration && !drawn.has(boundary.name) ? [{ ...boundary, source: declaration.source }] : [];
  });
  return {
    ...scene,
    surface: scene.surface.mesh ? scene.surface : earlier.surface,
    boundaries: [...scene.boundaries, ...lost],
    bodyLoad: loaded.unsound.includes('loads') ? earlier.bodyLoad : scene.bodyLoad,
  };
}

/** `earlier` is the scene that was shown before. It stays if a fault has cost the text one of its patches. */
export function buildPreview(analysis: Analysis, earlier?: Scene): Preview {
  const { syntax, check, loaded } = analysis;
  const isBlank = syntax.statements.length + syntax.diagnostics.length === 0;
  // The page itself says what to do about a missing geometry.
  const diagnostics = isBlank ? [] : check.diagnostics.filter(({ code }) => code !== 'no-patches');
  const faults = diagnostics.filter(({ severity, point }) => severity === 'error' || point);
  const scene = buildScene(analysis);
  const about = { title: loaded.model.title, faults };
  if (!earlier || !hasErrors(faults)) return { ...about, scene, isStale: false };

  const count = patchCount(scene);
  const lacksPatch =
    count < loaded.model.patches.length ||
    !syntax.isWhole ||
    ['patch', 'import', ''].some((keyword) => loaded.unsound.includes(keyword));
  if (lacksPatch && count < patchCount(earlier)) return { ...about, scene: earlier, isStale: true };
  return { ...about, scene: scene && mended(scene, earlier, analysis), isStale: false };
}
