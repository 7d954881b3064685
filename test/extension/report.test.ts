import { expect, test } from 'vitest';
import { panelHtml } from '../../extension/webview/report/html.ts';
import { renderReport } from '../../extension/webview/report/results-report.ts';
import { packMessages, unpackMessages } from '../../extension/webview/shared/packing.ts';
import { csvText } from '../../solver/formats/csv.ts';
import { pictureOf, resultOf, unitBox } from './pictures.ts';

const MARKUP = `</title></script><!--<script>document.title = "ran"</script><img src=x onerror='a'>$&`;

test('packing keeps typed arrays, views of them, and numbers that JSON lacks', () => {
  const message = {
    view: Float64Array.of(1, Math.PI, NaN, 4).subarray(1, 3),
    single: Float32Array.of(0.5),
    numbers: [NaN, -Infinity, 1e-300],
    text: MARKUP,
    outputs: { data: 1, constructor: 2 },
  };
  const packed = packMessages([message]);
  expect(packed).not.toContain('<');
  expect(unpackMessages(packed)).toEqual([message]);
});

test("a model's text adds no markup to its report", () => {
  const result = resultOf(pictureOf(2, [unitBox], 4), { mises: (x) => x });
  const tags = (title: string) =>
    renderReport({ ...result, title }).match(/<\/?(script|title|img|style)|<!--/g);
  expect(tags(MARKUP)).toEqual(tags('plain'));
  expect(tags('plain')).toEqual([
    '<title',
    '</title',
    '<style',
    '</style',
    '<script',
    '</script',
    '<script',
    '</script',
  ]);
});

test('a panel may load only its own two files', () => {
  const html = panelHtml(MARKUP, 'https://assets/results', `file:///${MARKUP}`);
  const nonce = /script-src 'nonce-(.+?)'/.exec(html)![1];
  expect(html).toContain("default-src 'none'");
  expect(html.match(/<(script|link|img)[^>]*>/g)).toEqual([
    `<link nonce="${nonce}" rel="stylesheet" href="https://assets/results.css">`,
    `<script nonce="${nonce}" src="https://assets/results.js">`,
  ]);
  expect(panelHtml('', '', '')).not.toContain(nonce);
});

test.each([
  [[-1.5, 0.1 + 0.2, 1e-30], '-1.5,0.30000000000000004,1e-30'],
  [[NaN, undefined, Infinity], ',,'],
  [['a,b', 'say "so"', 'two\nlines', 'a;b'], '"a,b","say ""so""","two\nlines","a;b"'],
  [['=1+1', '+a', '-a', '@a', ' =a'], "'=1+1,'+a,'-a,'@a,' =a"],
  [['σ'], '\uFEFFσ'],
])('CSV of %j', (row, expected) => {
  expect(csvText([row])).toBe(`${expected}\r\n`);
});
