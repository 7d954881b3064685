import { START_OF_FILE } from '../../diagnostics/diagnostic.ts';
import type { Drawing } from '../../model/model.ts';
import { codes } from '../codes.ts';
import { plainText, quoted } from '../scanner.ts';
import { parseXml, type XmlElement } from '../xml.ts';
import { Sheet, type Transform } from './sheet.ts';
import { lengthOf, placeOf, subpathsOf, SVG_SHAPES, transformOf } from './svg-paths.ts';

type Style = Partial<Record<string, string>>;

/** What an element takes from those around it. */
interface Parent {
  transform: Transform;
  style: Style;
  layer?: string;
  /** Of references, one within another. */
  depth: number;
}

const INHERITED = ['fill', 'stroke', 'stroke-dasharray', 'visibility'];
const GROUPS = ['g', 'a', 'switch'];

/** Reads the shapes of an SVG in its user units, with y negated so that it points up. */
export function readSvg(bytes: Uint8Array): Drawing {
  const root = parseXml(plainText(bytes)).find((element) => tagOf(element) === 'svg');
  if (!root) throw codes.fault('file-format', START_OF_FILE, 'This XML file has no <svg> element.');
  return new SvgReader(root).read();
}

function tagOf({ tag }: XmlElement): string {
  return tag.replace(/^svg:/, '');
}

function declarationsIn(text = ''): Style {
  return Object.fromEntries(text.split(';').map((each) => each.split(':').map((word) => word.trim())));
}

class SvgReader {
  private readonly root: XmlElement;
  private readonly sheet = new Sheet();
  private readonly byId = new Map<string, XmlElement>();
  /** The rules of the style sheets, by a tag, a `.class` or an `#id`. */
  private readonly rules = new Map<string, Style>();

  constructor(root: XmlElement) {
    this.root = root;
    const elements = [root];
    for (const element of elements) {
      for (const child of element.children) elements.push(child);
      if (element.attributes.id) this.byId.set(element.attributes.id, element);
      if (tagOf(element) !== 'style') continue;
      for (const rule of element.text.replace(/\/\*[^]*?\*\//g, '').split('}')) {
        const [selectors, body] = rule.split('{');
        for (const selector of selectors.split(',').map((each) => each.trim()))
          this.rules.set(selector, { ...this.rules.get(selector), ...declarationsIn(body) });
      }
    }
  }

  read(): Drawing {
    const own = transformOf(this.root);
    const transform: Transform = (point) => own(point).map((value, axis) => (axis === 1 ? 0 - value : value));
    for (const child of this.root.children)
      this.draw(child, { transform, style: this.styleOf(this.root, {}), depth: 0 });
    return this.sheet.drawing();
  }

  private styleOf(element: XmlElement, inherited: Style): Style {
    const { transform: _, ...attributes } = element.attributes;
    const selectors = [
      tagOf(element),
      ...(attributes.class ?? '').split(/\s+/).map((name) => `.${name}`),
      `#${attributes.id}`,
    ];
    const passedOn = Object.fromEntries(INHERITED.map((name) => [name, inherited[name]]));
    return Object.assign(
      passedOn,
      attributes,
      ...selectors.map((each) => this.rules.get(each)),
      declarationsIn(attributes.style),
    );
  }

  private draw(element: XmlElement, parent: Parent): void {
    const tag = tagOf(element);
    const isShape = Object.hasOwn(SVG_SHAPES, tag);
    this.sheet.visit(parent.depth, placeOf(element));
    const style = this.styleOf(element, parent.style);
    const isGroup = GROUPS.includes(tag) || tag === 'svg' || (tag === 'symbol' && parent.depth > 0);
    if (style.display === 'none' || !(isShape || isGroup || tag === 'use')) return;
    if (style.transform ?? style['transform-origin'] ?? style.viewBox)
      return this.sheet.doubt(`A <${tag}> that a style or a viewBox of its own places was left out`);
    if ((style['clip-path'] ?? style.mask ?? 'none') !== 'none')
      this.sheet.doubt('A shape is clipped or masked, and was read whole');
    const own = transformOf(element);
    const [x, y] = tag === 'use' || tag === 'svg' ? [lengthOf(element, 'x'), lengthOf(element, 'y')] : [0, 0];
    const transform: Transform = (point) => parent.transform(own([point[0] + x, point[1] + y]));
    const inner = { transform, style, depth: parent.depth, layer: layerOf(element, parent.layer) };
    if (tag === 'use') return this.drawReference(element, inner);
    if (isShape) return this.drawShape(element, inner);
    for (const child of element.children) this.draw(child, inner);
  }

  private drawReference({ attributes }: XmlElement, parent: Parent): void {
    const reference = attributes.href ?? attributes['xlink:href'] ?? '';
    const target = reference.startsWith('#') ? this.byId.get(reference.slice(1)) : undefined;
    if (target) this.draw(target, { ...parent, depth: parent.depth + 1 });
    else this.sheet.doubt(`${quoted(reference)} is not in this file, and was left out`);
  }

  private drawShape(element: XmlElement, { transform, style, layer = '' }: Parent): void {
    const { fill = 'black', stroke = 'none', visibility = 'visible' } = style;
    const isDashed = stroke !== 'none' && /[1-9]/.test(style['stroke-dasharray'] ?? '');
    const isBackdrop = tagOf(element) === 'rect' && style.width === '100%';
    if (isDashed || isBackdrop || visibility === 'hidden' || visibility === 'collapse') return;
    // A stroke shows where the path ends. Without one, the filled area is all that is seen.
    const isFilled = fill !== 'none' && stroke === 'none' && tagOf(element) !== 'line';
    for (const curves of subpathsOf(element, SVG_SHAPES[tagOf(element)](element), isFilled))
      this.sheet.add(curves, layer, transform, placeOf(element));
  }
}

/** Inkscape's innermost layer, or else the name of the outermost group that has one. */
function layerOf(element: XmlElement, outer: string | undefined): string | undefined {
  const { id, 'data-name': name, 'inkscape:groupmode': mode, 'inkscape:label': label } = element.attributes;
  if (mode === 'layer') return label ?? id;
  return outer ?? (tagOf(element) === 'g' ? (name ?? id) : undefined);
}
