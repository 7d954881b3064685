import { replacement, type Diagnostic, type Source } from '../../solver/diagnostics/diagnostic.ts';
import { codes } from './codes.ts';
import { endOf, endsValue, kindOf, openBrackets, quote, sourceOfTokens, touches } from './tokens.ts';
import type { Token } from './tokens.ts';

// What people type out of habit from other languages, or paste from a paper, and the form to use instead.

const OUR_FORMS: readonly [theirs: string, ours: string][] = [
  ['**', '^'],
  ['.^', '^'],
  ['.*', '*'],
  ['./', '/'],
  ['&&', 'and'],
  ['||', 'or'],
  ['&', 'and'],
  ['~=', '!='],
  ['<>', '!='],
  ['===', '=='],
  [':=', '='],
  ['!', 'not '],
  ['~', 'not '],
  ['×', '*'],
  ['·', '*'],
  ['⋅', '*'],
  ['∗', '*'],
  ['÷', '/'],
  ['⁄', '/'],
  ['—', '-'],
  ['≤', '<='],
  ['≥', '>='],
  ['≠', '!='],
  ['²', '^2'],
  ['³', '^3'],
  ['°', ' * deg'],
  ['∞', 'inf'],
  ['，', ','],
  ['：', ':'],
];

function stretch(token: Token, length: number): Source {
  const { line, column } = sourceOfTokens(token);
  return { line, column, endLine: line, endColumn: column + length };
}

function habit(source: Source, message: string, ours: string): Diagnostic {
  const title = ours === '' ? 'Remove it' : `Change to ${ours.trim()}`;
  return codes.error('foreign-syntax', source, message, { fixes: [replacement(title, source, ours)] });
}

function foreignOperator(text: string, token: Token | undefined): Diagnostic | undefined {
  const form = token && OUR_FORMS.find(([theirs]) => text.startsWith(theirs, token.startOffset));
  if (!form) return undefined;
  const [theirs, ours] = form;
  return habit(stretch(token, theirs.length), `Write \`${ours.trim()}\` instead of \`${theirs}\`.`, ours);
}

/** Whether the statement around a hidden token would still mean what was meant without it. */
export function isHarmless(text: string, token: Token): boolean {
  if (kindOf(token) === 'FOREIGN_COMMENT') return !isRemainder(token);
  return token.image === ';' && /^[ \t]*($|[\r\n}#%]|\/\/|\w+[ \t]*[:\w])/.test(restOf(text, token));
}

function restOf(text: string, token: Token): string {
  return text.slice(token.startOffset + 1, token.startOffset + 200);
}

function isRemainder(token: Token): boolean {
  return /^% ?\d+\s*($|[)=,}])/.test(token.image);
}

/** The fault in a token that the parser never sees, if it is not a sound comment. */
export function explainHidden(text: string, token: Token): Diagnostic | undefined {
  switch (kindOf(token)) {
    case 'BLOCK_COMMENT':
      if (token.image.length >= 4 && token.image.endsWith('*/')) return undefined;
      return codes.error(
        'unclosed-bracket',
        stretch(token, 2),
        'This comment is never closed. End it with `*/`.',
      );
    case 'FOREIGN_COMMENT': {
      const remainder = isRemainder(token) ? ' For a remainder, write `a - b * floor(a / b)`.' : '';
      const message = `A comment starts with \`//\`, not \`${token.image[0]}\`.${remainder}`;
      return habit(stretch(token, 1), message, '//');
    }
    case 'STRAY':
      return foreignOperator(text, token) ?? strayCharacter(text, token);
    default:
      return undefined;
  }
}

function strayCharacter(text: string, token: Token): Diagnostic {
  const source = stretch(token, 1);
  if (token.image === ';') {
    if (!isHarmless(text, token)) return habit(source, 'Separate items with `,`, not `;`.', ',');
    return habit(source, 'Remove the `;`: nothing is needed to end a statement or a setting.', '');
  }
  const quoted = /^([^'’`\n\r]*)['’`]/.exec(restOf(text, token));
  if ("'‘`".includes(token.image) && quoted) {
    const ours = `"${quoted[1]}"`;
    return habit(stretch(token, ours.length), `Text goes in double quotes: ${ours}.`, ours);
  }
  const point = text.codePointAt(token.startOffset) ?? 0;
  const character = String.fromCodePoint(point);
  const code = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(character) ? code : `\`${character}\` (${code})`;
  const advice = point === 0xfffd || point === 0 ? 'Save the file as UTF-8 text.' : 'Remove it.';
  return codes.error('stray-character', source, `The character ${shown} has no meaning here. ${advice}`);
}

/** The habit that stopped the parser at `tokens[index]`, if it was one. */
export function explainHabit(text: string, tokens: readonly Token[], index: number): Diagnostic | undefined {
  const [previous, token] = [tokens.at(index - 1), tokens.at(index)];
  if (!token || !previous || index === 0) return undefined;
  const operator =
    (touches(previous, token) && foreignOperator(text, previous)) || foreignOperator(text, token);
  return (
    operator ?? decimalComma(tokens, index) ?? wrongSign(tokens, index) ?? juxtaposition(previous, token)
  );
}

function decimalComma(tokens: readonly Token[], index: number): Diagnostic | undefined {
  const comma = kindOf(tokens[index]) === ',' ? index : index - 1;
  const [whole, mark, fraction] = [tokens[comma - 1], tokens[comma], tokens[comma + 1]];
  const isNumberPair = kindOf(whole) === 'NUMBER' && kindOf(mark) === ',' && kindOf(fraction) === 'NUMBER';
  if (!isNumberPair || !touches(whole, mark) || !touches(mark, fraction)) return undefined;
  const source = sourceOfTokens(whole, fraction);
  const meanings = /^\d+$/.test(whole.image) ? [`${whole.image}.${fraction.image}`] : [];
  if (/^[1-9]\d{0,2},\d{3}(\.\d*)?$/.test(`${whole.image},${fraction.image}`)) {
    meanings.push(whole.image + fraction.image);
  }
  if (meanings.length === 0) return undefined;
  const advice = meanings.map(quote).join(', or with no separator of thousands ');
  return codes.error(
    'decimal-comma',
    source,
    `A number takes a decimal point, not a comma: write ${advice}.`,
    {
      fixes: meanings.map((meant) => replacement(`Change to ${meant}`, source, meant)),
    },
  );
}

function wrongSign(tokens: readonly Token[], index: number): Diagnostic | undefined {
  const token = tokens[index];
  const source = sourceOfTokens(token);
  const word = token.image.toLowerCase();
  if (kindOf(token) === 'ID' && word !== token.image && /^(on|in|where|at|all|and|or)$/.test(word)) {
    return habit(source, `Letter case matters: write \`${word}\`.`, word);
  }
  if (kindOf(token) === ':' && index === 2 && ['let', 'output'].includes(kindOf(tokens[0]))) {
    return habit(
      source,
      `Write \`=\` after the name: \`${tokens[0].image} ${tokens[1].image} = ...\`.`,
      ' =',
    );
  }
  if (kindOf(token) !== '=' || !endsValue(tokens[index - 1])) return undefined;
  const bracket = kindOf(openBrackets(tokens.slice(0, index)).at(-1));
  if (bracket === '{') {
    const withSpace = {
      ...endOf(sourceOfTokens(tokens[index - 1])),
      endLine: source.endLine,
      endColumn: source.endColumn,
    };
    return codes.error(
      'foreign-syntax',
      source,
      `A setting takes \`:\`, not \`=\`: write \`${tokens[index - 1].image}: ...\`.`,
      {
        fixes: [replacement('Change to :', withSpace, ':')],
      },
    );
  }
  const isInCondition = bracket !== '' || tokens.slice(0, index).some((each) => kindOf(each) === 'where');
  return isInCondition ? habit(source, 'Compare with `==`, not `=`.', '==') : undefined;
}

/** `2x`, `2 pi`, `2(a + b)`, `210 GPa` and `1 000`. */
function juxtaposition(previous: Token, token: Token): Diagnostic | undefined {
  const isAfterValue = kindOf(previous) === 'NUMBER' || kindOf(previous) === ')';
  if (!isAfterValue || previous.endLine !== token.startLine) return undefined;
  const source = sourceOfTokens(token);
  if (kindOf(token) === 'NUMBER') {
    const message = `Put an operator or a comma before ${quote(token.image)}. A number has no spaces or separators in it.`;
    return codes.error('syntax', source, message);
  }
  if (kindOf(token) !== 'ID' && kindOf(token) !== '(') return undefined;
  const gap = { ...endOf(sourceOfTokens(previous)), endColumn: source.column };
  const units = kindOf(token) === 'ID' ? ' Numbers carry no units.' : '';
  return codes.error(
    'foreign-syntax',
    source,
    `To multiply, write \`*\` before ${quote(token.image)}.${units}`,
    {
      fixes: [replacement('Insert *', gap, ' * ')],
    },
  );
}
