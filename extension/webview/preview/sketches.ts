// The regions that have no layout: an outline at fault, or a drawing with several regions to choose among.
import type { Scene, Sketch } from '../../../language-server/preview/scene.ts';
import { theme } from '../shared/theme.ts';
import type { Pixel } from '../viewport/gestures.ts';
import type { Canvas } from './names.ts';
import { palette } from './palette.ts';
import type { Screen } from './screen.ts';
import type { Target } from './targets.ts';

type Choice = Sketch['choices'][number];

/** Both ends of each segment: x, y and z from the scene's origin. */
export function sketchLines({ sketches, origin }: Scene): Float32Array {
  const ends = sketches
    .flatMap(({ lines }) => lines)
    .flatMap((line) => line.slice(1).flatMap((point, k) => [line[k], point]));
  return Float32Array.from(
    ends.flatMap((point) => [0, 1, 2].map((axis) => (point[axis] ?? 0) - (origin[axis] ?? 0))),
  );
}

function pathOf(screen: Screen, { loops }: Choice): Path2D {
  const path = new Path2D();
  for (const loop of loops) {
    loop
      .map((point) => screen.project(point))
      .forEach(({ x, y }, k) => (k === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
    path.closePath();
  }
  return path;
}

export function drawChoices({ context, screen }: Canvas, hovered: Target | undefined): void {
  context.save();
  for (const choice of screen.scene.sketches.flatMap(({ choices }) => choices)) {
    const isHovered = choice.fix === hovered?.fix;
    context.fillStyle = isHovered ? theme().accent : palette().patch;
    context.globalAlpha = isHovered ? 0.35 : 0.12;
    context.fill(pathOf(screen, choice), 'evenodd');
  }
  context.restore();
}

export function choiceAt({ context, screen }: Canvas, { x, y }: Pixel): Target | undefined {
  // The test takes the canvas's own pixels.
  const at = context.getTransform().transformPoint({ x, y });
  for (const { name, source, choices } of screen.scene.sketches) {
    const fix = choices.findLast((each) =>
      context.isPointInPath(pathOf(screen, each), at.x, at.y, 'evenodd'),
    )?.fix;
    if (fix) return { source, fix, lines: [fix.title, `Click to make it ${name}`] };
  }
  return undefined;
}
