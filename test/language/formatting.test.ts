import fc from 'fast-check';
import { TextDocument } from 'langium';
import { expect, test } from 'vitest';
import { formatText } from '../../grammar/syntax/layout.ts';
import { standaloneParser } from '../../grammar/syntax/module.ts';
import { formattingEdits } from '../../language-server/features/formatting.ts';
import { analyse } from './support.ts';

const format = (text: string) => formatText(standaloneParser().parseModel(text));

const TIDY = `// A comment.
let a = -2^-x * sin(y) - (1, -2).x   // aligned
let b = a /* inline */ + if(not a < 1, 1, 2)
  + 1

patch q {
  degree: [1, 1]
  // The rows.
  points: [
    [( 0, 0),   (10, 0)],
    [(-1, 1),   (10, 1)],
  ]
}
exact {
  p: 1
    + x
}
boundary wall on q.u0, q.v1.u0 { u: (0, 0) }
formulation mixed {}
output c = u at (0, 1)
`;

test('tidy text stays as it is, with either line end', () => {
  expect(format(TIDY)).toBe(TIDY);
  expect(format(TIDY.replaceAll('\n', '\r\n'))).toBe(TIDY.replaceAll('\n', '\r\n'));
});

test('spacing and indentation are mended, and rows stay rows', () => {
  const untidy =
    '\n\n let  a=- 2 ^ x*sin (y) mesh{degree :2,elements:[ 1,2 ]}// note  \n\n\n\npatch q{\n\npoints:[\n[(0,0),(1,0)],\n\t\t[(0,1),(1,1)]\n]}';
  expect(format(untidy)).toBe(
    'let a = -2^x * sin(y)\nmesh { degree: 2, elements: [1, 2] } // note\n\npatch q {\n  points: [\n    [(0, 0), (1, 0)],\n    [(0, 1), (1, 1)]\n  ] }\n',
  );
});

test('whatever the gaps, formatting changes only space, and a second time nothing', () => {
  const pieces = TIDY.replace('/* inline */', '').split(/(?<!\/\/.*) +/);
  const gaps = fc.array(fc.constantFrom(' ', '   ', '\t', '\n', '\n\n\n', ' /* c */ ', ' // c\n'), {
    minLength: pieces.length,
    maxLength: pieces.length,
  });
  const tokensOf = (text: string) =>
    standaloneParser()
      .parseModel(text)
      .statements.flatMap(({ tokens }) => tokens.map(({ image }) => image));
  const property = fc.property(gaps, (chosen) => {
    const text = pieces.map((piece, index) => piece + chosen[index]).join('');
    const once = format(text);
    expect(once.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    expect(tokensOf(once)).toEqual(tokensOf(TIDY));
    expect(format(once)).toBe(once);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("the editor's indentation is used, and a broken text is left alone", () => {
  const formatted = (text: string) => {
    const { analysis, document } = analyse(text);
    return TextDocument.applyEdits(document, formattingEdits(analysis, { insertSpaces: false, tabSize: 4 }));
  };
  expect(formatted('mesh {\ndegree:2\n}')).toBe('mesh {\n\tdegree: 2\n}\n');
  expect(formatted('mesh {\ndegree:2 @\n}')).toBe('mesh {\ndegree:2 @\n}');
});
