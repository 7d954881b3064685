import type { XmlElement } from '../xml.ts';

export type Style = Partial<Record<string, string>>;

const PAINT = ['fill', 'stroke', 'fill-opacity', 'stroke-opacity'];
const INHERITED = [...PAINT, 'stroke-dasharray', 'visibility'];
/** The attributes of a shape that a style may replace. */
const GEOMETRY = ['x', 'y', 'width', 'height', 'cx', 'cy', 'r', 'rx', 'ry', 'd'];
/** What moves a shape or hides it. Paint hides it only by its absence. */
const DECISIVE = [...GEOMETRY, 'display', 'visibility', 'opacity', 'stroke-dasharray', 'transform'];
const SIMPLE_SELECTOR = /^[.#]?[\w\u0080-\uffff-]+$/;

export function tagOf({ tag }: XmlElement): string {
  return tag.replace(/^svg:/, '');
}

function declarationsIn(text = ''): Style {
  const declarations = text.replace(/!\s*important/g, '').split(';');
  return Object.fromEntries(declarations.map((each) => each.split(':').map((word) => word.trim())));
}

/** The rules of a file's style sheets. Those for one tag, class or id are applied. */
export class StyleSheets {
  private readonly rules = new Map<string, Style>();
  private readonly unread: { selector: string; style: Style }[] = [];

  add(css: string): void {
    const open: string[] = [];
    let text = '';
    for (const token of css.replace(/\/\*[^]*?\*\//g, '').split(/([{}])/)) {
      if (token === '{') open.push(text.slice(text.lastIndexOf(';') + 1).trim());
      else if (token === '}' && open.length > 0) this.addRule(open.pop() as string, open.at(0), text);
      else text = token;
    }
  }

  private addRule(selectors: string, outermost: string | undefined, body: string): void {
    const style = declarationsIn(body);
    for (const selector of selectors.split(',').map((each) => each.trim())) {
      if (outermost === undefined && SIMPLE_SELECTOR.test(selector))
        this.rules.set(selector, { ...this.rules.get(selector), ...style });
      else this.unread.push({ selector: outermost ?? selector, style });
    }
  }

  styleOf(element: XmlElement, inherited: Style): Style {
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

  /** The selectors of the rules that were not applied, and may change what is drawn. */
  doubtful(hasUnpaintedShapes: boolean): string[] {
    const matters = (style: Style): boolean =>
      DECISIVE.some((name) => style[name]) ||
      PAINT.some(
        (name) => style[name] && (hasUnpaintedShapes || (name === 'fill' && style[name] === 'none')),
      );
    return this.unread.filter(({ style }) => matters(style)).map(({ selector }) => selector);
  }
}

/** A shape with the geometry that its style gives it. */
export function restyled(element: XmlElement, style: Style): XmlElement {
  const attributes = { ...element.attributes };
  for (const name of GEOMETRY) attributes[name] = style[name];
  attributes.d = attributes.d?.replace(/^path\(\s*["']([^]*)["']\s*\)$|^none$/, '$1');
  return { ...element, attributes };
}

export function isTransparent(opacity: string | undefined): boolean {
  return parseFloat(opacity ?? '1') <= 0;
}

export function isPainted(style: Style, kind: 'fill' | 'stroke'): boolean {
  const paint = style[kind] ?? (kind === 'fill' ? 'black' : 'none');
  return paint !== 'none' && paint !== 'transparent' && !isTransparent(style[`${kind}-opacity`]);
}

export function isWhite(paint = ''): boolean {
  return /^(white|#fff|#ffffff|rgb\(((255|100%),?){3}\))$/i.test(paint.replace(/\s/g, ''));
}

/** Every other length is a gap, and a list of odd length is read twice. */
export function isDashed(style: Style): boolean {
  const lengths = (style['stroke-dasharray'] ?? '').trim().split(/[\s,]+/);
  const hasGaps = [...lengths, ...lengths].some((length, k) => k % 2 === 1 && parseFloat(length) > 0);
  return hasGaps && isPainted(style, 'stroke');
}
