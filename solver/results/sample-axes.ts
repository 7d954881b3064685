import { pointAxis, type Axis } from '../assembly/axis.ts';
import type { Division } from '../geometry/geometry.ts';

export interface SampleAxis extends Axis {
  /** The indices that lie on element borders. */
  elementLines: number[];
}

/**
 * About `wanted` intervals along a direction, and no more than `most`. A border of less continuity than
 * `jumpsBelow` is sampled from both sides. Each point is moved by `inset` towards the middle of its element.
 */
export function sampleAxis(
  { breaks }: Division,
  limits: { wanted: number; most: number },
  jumpsBelow: number,
  inset: number,
): SampleAxis {
  const elements = breaks.length - 1;
  const perElement = Math.max(1, Math.round(limits.wanted / elements));
  const stride = Math.ceil(elements / limits.most);
  const parameters: number[] = [];
  const anchors: number[] = [];
  const elementLines: number[] = [];
  const add = (element: number, share: number): void => {
    const [start, end] = [breaks[element].value, breaks[element + 1].value];
    const moved = share + inset * (0.5 - share);
    parameters.push(moved === 1 ? end : start + moved * (end - start));
    anchors.push((start + end) / 2);
  };
  for (let element = 0; element < elements; element++) {
    const { continuity, geometryContinuity } = breaks[element];
    if (element % stride !== 0 && geometryContinuity > 0) continue;
    if (element > 0 && continuity < jumpsBelow) add(element - 1, 1);
    elementLines.push(parameters.length);
    for (let sample = 0; sample < perElement; sample++) add(element, sample / perElement);
  }
  elementLines.push(parameters.length);
  add(elements - 1, 1);
  return { ...pointAxis(parameters, anchors), elementLines };
}
