import { START_OF_FILE } from '../../diagnostics/diagnostic.ts';
import { startOf, type Curve } from '../../geometry/regions/curve.ts';
import type { Drawing } from '../../model/model.ts';
import { combinations } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import { plainText, quoted } from '../scanner.ts';
import { parseXml, type XmlElement } from '../xml.ts';
import { Sheet, type Transform } from './sheet.ts';
import { lengthOf, placeOf, subpathsOf, SVG_SHAPES, transformOf } from './svg-paths.ts';
import {
  isDashed,
  isPainted,
  isTransparent,
  isWhite,
  restyled,
  StyleSheets,
  tagOf,
  type Style,
} from './svg-styles.ts';

/** What an element takes from those around it. */
interface Parent {
  transform: Transform;
  style: Style;
  layers: string[];
  /** Of references, one within another. */
  depth: number;
}

const NOT_SHOWN = ['title', 'desc', 'metadata', 'defs', 'style'];
const GROUPS = ['g', 'a', 'switch'];

/** Reads the shapes of an SVG in its user units, with y negated so that it points up. */
export function readSvg(bytes: Uint8Array): Drawing {
  const root = parseXml(plainText(bytes)).find((element) => tagOf(element) === 'svg');
  if (!root) throw codes.fault('file-format', START_OF_FILE, 'This XML file has no <svg> element.');
  return new SvgReader(root).read();
}

class SvgReader {
  private readonly root: XmlElement;
  private readonly sheet = new Sheet();
  private readonly byId = new Map<string, XmlElement>();
  private readonly styles = new StyleSheets();
  private hasUnpaintedShapes = false;

  constructor(root: XmlElement) {
    this.root = root;
    const elements = [root];
    for (const element of elements) {
      for (const child of element.children) elements.push(child);
      if (element.attributes.id) this.byId.set(element.attributes.id, element);
      if (tagOf(element) === 'style') this.styles.add(element.text);
    }
  }

  read(): Drawing {
    const own = transformOf(this.root);
    const transform: Transform = (point) => own(point).map((value, axis) => (axis === 1 ? 0 - value : value));
    const style = this.styles.styleOf(this.root, {});
    for (const child of this.root.children) this.draw(child, { transform, style, layers: [], depth: 0 });
    for (const selector of this.styles.doubtful(this.hasUnpaintedShapes))
      this.sheet.doubt(`The style rule ${quoted(selector)} may hide or change shapes, and was not applied`);
    return this.sheet.drawing();
  }

  private draw(element: XmlElement, parent: Parent): void {
    const tag = tagOf(element);
    const isShape = Object.hasOwn(SVG_SHAPES, tag);
    this.sheet.visit(parent.depth, placeOf(element));
    const style = this.styles.styleOf(element, parent.style);
    const isGroup = GROUPS.includes(tag) || tag === 'svg' || (tag === 'symbol' && parent.depth > 0);
    if (style.display === 'none' || isTransparent(style.opacity) || !(isShape || isGroup || tag === 'use'))
      return;
    if (style.transform ?? style['transform-origin'] ?? style.viewBox)
      return this.sheet.doubt(`A <${tag}> that a style or a viewBox of its own places was left out`);
    if ((style['clip-path'] ?? style.mask ?? 'none') !== 'none')
      this.sheet.doubt('A shape is clipped or masked, and was read whole');
    const own = transformOf(element);
    const [x, y] = tag === 'use' || tag === 'svg' ? [lengthOf(element, 'x'), lengthOf(element, 'y')] : [0, 0];
    const transform: Transform = (point) => parent.transform(own([point[0] + x, point[1] + y]));
    const inner = { transform, style, depth: parent.depth, layers: layersOf(element, parent.layers) };
    if (tag === 'use') return this.drawReference(element, inner);
    if (isShape) return this.drawShape(element, inner);
    for (const child of shownChildren(element)) this.draw(child, inner);
  }

  private drawReference({ attributes }: XmlElement, parent: Parent): void {
    const reference = attributes.href ?? attributes['xlink:href'] ?? '';
    const target = reference.startsWith('#') ? this.byId.get(reference.slice(1)) : undefined;
    if (target) this.draw(target, { ...parent, depth: parent.depth + 1 });
    else this.sheet.doubt(`${quoted(reference)} is not in this file, and was left out`);
  }

  private drawShape(element: XmlElement, { transform, style, layers }: Parent): void {
    const [tag, place] = [tagOf(element), placeOf(element)];
    const [hasFill, hasStroke] = [isPainted(style, 'fill'), isPainted(style, 'stroke')];
    const isHidden = style.visibility === 'hidden' || style.visibility === 'collapse';
    if (isHidden || (tag === 'rect' && style.width === '100%')) return;
    this.hasUnpaintedShapes ||= !hasFill && !hasStroke;
    if (!hasFill && !hasStroke) return;
    // A stroke shows where the path ends. Without one, the filled area is all that is seen.
    const isFilled = !hasStroke && tag !== 'line';
    const subpaths = subpathsOf(element, SVG_SHAPES[tag](restyled(element, style)), isFilled);
    if (isDashed(style)) {
      const showsFill = hasFill && style.fill !== undefined && subpaths.some(({ length }) => length > 1);
      if (showsFill) this.sheet.doubt('A filled shape with a dashed stroke was left out');
      return;
    }
    const drawn = subpaths.filter(({ length }) => length > 0);
    const fillsPage = isFilled && drawn.length === 1 && coversPage(drawn[0], transform, this.root);
    if (fillsPage && isWhite(style.fill)) return;
    for (const curves of drawn)
      this.sheet.add(curves, layers.length > 0 ? layers : [''], transform, place, fillsPage);
  }
}

/** Whether a closed path is an upright rectangle that holds the whole page. */
function coversPage(curves: readonly Curve[], transform: Transform, root: XmlElement): boolean {
  if (curves.length > 5 || curves.some(({ points }) => points.length > 2)) return false;
  const { viewBox, width, height } = root.attributes;
  const page = viewBox?.trim().split(/[\s,]+/) ?? ['0', '0', width, height];
  const [x, y, across, down] = page.map((length) => Number(length?.replace(/px$/, '')));
  const slack = 1e-4 * Math.hypot(across, down);
  const corners = curves.map((curve) => transform(startOf(curve)));
  return combinations([
    [-1, 1],
    [-1, 1],
  ]).every(([right, below]) =>
    corners.some(
      (corner) =>
        right * (corner[0] - x - across / 2) >= across / 2 - slack &&
        below * (-corner[1] - y - down / 2) >= down / 2 - slack,
    ),
  );
}

/** A `switch` shows the first of its children that asks for nothing special. */
function shownChildren(element: XmlElement): XmlElement[] {
  if (tagOf(element) !== 'switch') return element.children;
  const isPlain = (child: XmlElement): boolean =>
    !NOT_SHOWN.includes(tagOf(child)) &&
    child.attributes.requiredExtensions === undefined &&
    /\ben\b/.test(child.attributes.systemLanguage ?? 'en');
  return element.children.filter(isPlain).slice(0, 1);
}

/** Inkscape's layers, one within another, or else the name of the outermost group that has one. */
function layersOf(element: XmlElement, outer: string[]): string[] {
  const { id, 'data-name': name, 'inkscape:groupmode': mode, 'inkscape:label': label } = element.attributes;
  const groupName = outer.length === 0 && tagOf(element) === 'g' ? (name ?? id) : undefined;
  const own = mode === 'layer' ? (label ?? id) : groupName;
  return own === undefined ? outer : [...outer, own];
}
