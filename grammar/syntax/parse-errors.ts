import { LangiumParserErrorMessageProvider } from 'langium';
import { replacement, type Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import { RESERVED_WORDS, STATEMENT_WORDS } from '../../solver/model/words.ts';
import { codes } from './codes.ts';
import { explainHabit } from './habits.ts';
import { closest, suggest } from './suggest.ts';
import {
  CLOSER_OF,
  endOf,
  endsValue,
  isCloser,
  isOpener,
  kindOf,
  NAMING_WORDS,
  onSameLine,
  openBrackets,
  quote,
  sourceOfTokens,
  startOf,
  type Token,
} from './tokens.ts';

/** One sound statement of each kind, to show beside a broken one. */
export const STATEMENT_FORMS: Readonly<Record<string, string>> = {
  model: 'model "Title"',
  let: 'let NAME = VALUE',
  state: 'state NAME { start: 0, rate: 1 }',
  patch: 'patch NAME = SHAPE { ... }',
  import: 'import "FILE"',
  slit: 'slit A.u1, B.u0',
  material: 'material KIND { ... }',
  formulation: 'formulation KIND { ... }',
  mesh: 'mesh { degree: 2, elements: 8 }',
  boundary: 'boundary NAME on PATCH.u0 { ... }',
  loads: 'loads { body: (0, -1) }',
  exact: 'exact { u: (x, -y) }',
  solve: 'solve { steps: 10 }',
  output: 'output NAME = VALUE',
  study: 'study { N: [4, 8, 16] }',
};

/** Makes the parser's message no more than the kind of token it wanted, or else empty. */
export class ExpectationProvider extends LangiumParserErrorMessageProvider {
  override buildMismatchTokenMessage({ expected }: { expected: Token['tokenType'] }): string {
    return expected.name;
  }

  override buildNoViableAltMessage(): string {
    return 'VALUE';
  }

  override buildEarlyExitMessage(): string {
    return '';
  }

  override buildNotAllInputParsedMessage(): string {
    return '';
  }
}

export function unknownStatement(tokens: readonly Token[]): Diagnostic {
  const [first, second] = tokens;
  const source = sourceOfTokens(first);
  if (kindOf(first) === 'ID' && kindOf(second) === '=') {
    return codes.error('unknown-statement', source, `To name a value, write \`let ${first.image} = ...\`.`, {
      fixes: [replacement('Insert let', startOf(source), 'let ')],
    });
  }
  if (kindOf(second) === ':') {
    const message = `The setting ${quote(first.image)} belongs between the \`{\` and \`}\` of a block.`;
    return codes.error('unknown-statement', source, message);
  }
  const meant = /^(var|const|def)$/.test(first.image) ? 'let' : closest(first.image, STATEMENT_WORDS);
  const { hint, fixes } = suggest(meant, source, `One starts with ${STATEMENT_WORDS.join(', ')}.`);
  return codes.error('unknown-statement', source, `No statement starts with ${quote(first.image)}.${hint}`, {
    fixes,
  });
}

/** Says why the parser stopped at `tokens[index]`, which is past the end if the statement is unfinished. */
export function explainParseError(
  text: string,
  tokens: readonly Token[],
  index: number,
  expected: string,
): Diagnostic {
  const open = openBrackets(tokens.slice(0, index)).at(-1);
  return (
    explainHabit(text, tokens, index) ??
    settingFault(tokens, index, expected) ??
    bracketFault(tokens, index, open, expected) ??
    unexpected(tokens, index, open, expected)
  );
}

function settingFault(tokens: readonly Token[], index: number, expected: string): Diagnostic | undefined {
  const [beforeName, name, token] = [tokens[index - 2], tokens[index - 1], tokens.at(index)];
  if (kindOf(token) === ':' && kindOf(name) === 'ID' && kindOf(beforeName) === ':') {
    const key = tokens[index - 3];
    return codes.error('syntax', sourceOfTokens(key, beforeName), `${quote(key.image)} needs a value.`);
  }
  if (expected !== ':') return undefined;
  // A name after a value is taken for the next setting, though `2 x` and `a AND b` are meant otherwise.
  const habit = endsValue(beforeName) && onSameLine(beforeName, name) && explainHabit('', tokens, index - 1);
  const message = `A setting needs \`:\` and a value: \`${name.image}: ...\`.`;
  return habit || codes.error('syntax', sourceOfTokens(name), message);
}

function bracketFault(
  tokens: readonly Token[],
  index: number,
  open: Token | undefined,
  expected: string,
): Diagnostic | undefined {
  const token = tokens.at(index);
  const hasSpareCloser = tokens.filter(isCloser).length > tokens.filter(isOpener).length;
  if (token && isCloser(token) && (!open || (hasSpareCloser && token.image !== CLOSER_OF[open.image]))) {
    const source = sourceOfTokens(token);
    return codes.error('syntax', source, `This \`${token.image}\` closes nothing.`, {
      fixes: [replacement('Remove it', source, '')],
    });
  }
  if (!open) return undefined;
  const closer = CLOSER_OF[open.image] ?? '';
  const isNextSetting = kindOf(tokens[index + 1]) === ':';
  if (expected !== closer || (token && !isCloser(token) && !isNextSetting)) return undefined;
  const end = endOf(sourceOfTokens(tokens[index - 1]));
  const message = `This \`${open.image}\` is never closed. Add the missing \`${closer}\`.`;
  return codes.error('unclosed-bracket', sourceOfTokens(open), message, {
    fixes: [replacement(`Insert ${closer}`, end, closer === '}' ? ' }' : closer)],
  });
}

function unexpected(
  tokens: readonly Token[],
  index: number,
  open: Token | undefined,
  expected: string,
): Diagnostic {
  const [previous, token] = [tokens[Math.max(0, index - 1)], tokens.at(index)];
  const keyword = kindOf(tokens[0]);
  const source = sourceOfTokens(token ?? previous);
  const isNameMissing = index === 1 && NAMING_WORDS.includes(keyword);
  if (
    token &&
    RESERVED_WORDS.includes(kindOf(token)) &&
    ['ID', 'VALUE'].includes(expected) &&
    !isNameMissing
  ) {
    const message = `\`${token.image}\` is a reserved word, so it cannot stand here as a name or a value.`;
    return codes.error('reserved-name', source, message);
  }
  const wanted = describeExpected(expected, previous, open);
  const isInHead = !open && !tokens.slice(0, index).some((each) => ['=', 'where'].includes(kindOf(each)));
  const showsForm = (isInHead || keyword === 'patch') && !open && Object.hasOwn(STATEMENT_FORMS, keyword);
  const form = showsForm ? ` The form is \`${STATEMENT_FORMS[keyword]}\`.` : '';
  if (!token)
    return codes.error(
      'syntax',
      source,
      `Expected ${wanted ?? 'more'} after ${quote(previous.image)}.${form}`,
    );
  const message = wanted
    ? `Expected ${wanted}, but found ${quote(token.image)}.`
    : `${quote(token.image)} cannot follow ${quote(previous.image)}.`;
  return codes.error('syntax', source, message + form);
}

function describeExpected(expected: string, previous: Token, open: Token | undefined): string | undefined {
  if (kindOf(previous) === 'at') return 'a point (in brackets, or a name)';
  if (expected === 'VALUE' && kindOf(previous) === 'on') return '`all` or a side (`PATCH.u0`)';
  if (expected === 'VALUE' && ['material', 'formulation'].includes(kindOf(previous))) return 'its kind';
  if (expected === 'VALUE') return 'a value';
  if (expected === 'ID') return 'a name';
  if (expected === 'STRING') return 'text in double quotes';
  if (expected === '}') return "a setting's name or `}`";
  if (open && expected === CLOSER_OF[open.image])
    return endsValue(previous) ? `\`,\` or \`${expected}\`` : 'a value';
  return expected === '' ? undefined : `\`${expected}\``;
}
