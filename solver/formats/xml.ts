import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { codes } from './codes.ts';
import { blankOut, Scanner } from './scanner.ts';

export interface XmlElement {
  tag: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  /** All the text that stands directly in it. */
  text: string;

  /** Reads the text before its first child, and blames its opening tag until then. */
  content: () => Scanner;
}

type Parsed = Record<string | symbol, unknown>;

/** The top-level elements. No entity is expanded, and comments may stand anywhere. */
export function parseXml(file: string): XmlElement[] {
  const text = blankOut(file, /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<!DOCTYPE[^<>[]*>/g);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { line, col, msg } = verdict.err;
    const column = col || 1;
    const source = { line, column, endLine: line, endColumn: column + 1 };
    const problem = msg.startsWith("Invalid '[") ? 'It ends before its tags are closed.' : msg.slice(0, 200);
    throw codes.fault('file-malformed', source, `The XML is not well formed. ${problem}`);
  }
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    processEntities: false,
  });
  try {
    return elementsOf(parser.parse(text) as Parsed[], text);
  } catch (error) {
    const problem = error instanceof Error ? error.message.slice(0, 200) : String(error);
    throw codes.fault('file-malformed', START_OF_FILE, `The XML cannot be read. ${problem}`);
  }
}

function elementsOf(nodes: readonly Parsed[], text: string): XmlElement[] {
  return nodes.flatMap((node) => {
    const tag = Object.keys(node).find((key) => key !== ':@');
    if (tag === undefined || tag === '#text') return [];
    const { startIndex } = node[XMLParser.getMetaDataSymbol() as symbol] as { startIndex: number };
    const content = (): Scanner => {
      const start = text.indexOf('>', startIndex) + 1;
      const end = text[start - 2] === '/' ? start : text.indexOf('<', start);
      return new Scanner(text, start, end, `This <${tag}>`);
    };
    const attributes = (node[':@'] ?? {}) as XmlElement['attributes'];
    const inner = node[tag] as Parsed[];
    const own = inner.map((child) => (typeof child['#text'] === 'string' ? child['#text'] : '')).join('');
    return [{ tag, attributes, content, text: own, children: elementsOf(inner, text) }];
  });
}

export function childrenOf(element: XmlElement, tag: string): XmlElement[] {
  return element.children.filter((child) => child.tag === tag);
}

export function childOf(element: XmlElement, tag: string): XmlElement {
  const child = childrenOf(element, tag).at(0);
  if (!child) throw element.content().malformed(`This <${element.tag}> lacks its <${tag}>.`);
  return child;
}
