import { CompletionItemKind, type CompletionItem, type Position } from 'vscode-languageserver';
import type { Context } from '../../grammar/lowering/context.ts';
import { FIGURE_FUNCTIONS } from '../../grammar/lowering/figures.ts';
import { SINGLE_STATEMENTS } from '../../grammar/lowering/lower.ts';
import { sideNames } from '../../grammar/lowering/parts.ts';
import { ON_BOUNDARY } from '../../grammar/lowering/queries.ts';
import {
  docsOf,
  KINDS,
  optionsOf,
  SETTING_VARIABLES,
  specOf,
  WORDS,
  wordsOf,
} from '../../grammar/lowering/tables.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import {
  endsValue,
  kindOf,
  nameOf,
  NAMING_WORDS,
  openBrackets,
  type Token,
} from '../../grammar/syntax/tokens.ts';
import { COORDINATES } from '../../solver/expression/expression.ts';
import { GEOMETRY_EXTENSIONS } from '../../solver/formats/geometry-files.ts';
import { SHAPES } from '../../solver/geometry/shapes/shapes.ts';
import type { SettingSpec, SettingType } from '../../solver/model/spec.ts';
import type { Analysis } from '../analysis.ts';
import { kindOfStatement, settingOf } from '../occurrences.ts';
import { regionBlock, regionNames } from '../region-names.ts';
import {
  allSides,
  declarationItems,
  keywordItems,
  snippetItem,
  valueItems,
  wordHolderItems,
  wordItems,
} from './completion-items.ts';
import { cursorAt, openCalls, type Cursor } from './cursor.ts';
import { describeSetting } from './markdown.ts';
import { layerItems, pathItems } from './path-completion.ts';
import { kindBody, settingBody, STARTER_MODEL, statementSnippets } from './snippets.ts';

export const COMPLETION_TRIGGERS = ['.', '"', '/'];

const MOST_SIDES_IN_SNIPPET = 60;

const FILE_EXTENSIONS: Partial<Record<SettingType['is'], string[]>> = {
  'points file': ['.csv', '.tsv', '.txt'],
  'drawing file': ['.dxf', '.svg'],
};

/** A cursor after the first word of a statement. */
type Inside = Cursor & { statement: ParsedStatement };

/** What may stand at a position, the most likely first. */
export function complete(analysis: Analysis, position: Position): CompletionItem[] {
  const items = itemsAt(analysis, cursorAt(analysis, position));
  return items.map((item, index) => ({ ...item, sortText: String(index).padStart(5, '0') }));
}

function itemsAt(analysis: Analysis, cursor: Cursor): CompletionItem[] {
  const { context, syntax } = analysis;
  const { statement, before, current, offset } = cursor;
  if (cursor.isInComment || kindOf(current) === 'NUMBER') return [];
  if (current && kindOf(current) === 'STRING')
    return statement ? stringItems(analysis, { ...cursor, statement }, current) : [];
  // These trigger completion for the sake of paths. Elsewhere they end a string, divide, or start a comment.
  if (['"', '/'].includes(syntax.text[offset - 1])) return [];
  if (!statement) return statementItems(analysis, cursor);
  const inside = { ...cursor, statement };
  const bracket = kindOf(openBrackets(before).at(-1));
  const isValueDone = endsValue(before.at(-1));
  if (bracket === '' && isValueDone && cursor.startsLine) return statementItems(analysis, cursor);
  if (bracket === '{' && (isValueDone || ['{', ','].includes(kindOf(before.at(-1)))))
    return settingItems(context, inside);
  const isInExpression =
    bracket !== '' ||
    before.some((token) => kindOf(token) === 'where') ||
    ['let', 'output'].includes(statement.keyword);
  if (NAMING_WORDS.includes(statement.keyword) && before.length === 1) return [];
  return isInExpression ? expressionItems(context, inside) : headItems(analysis, inside);
}

function stringItems(analysis: Analysis, cursor: Inside, string: Token): CompletionItem[] {
  const { before, offset, statement } = cursor;
  if (kindOf(before.at(-1)) === 'import') return pathItems(analysis, string, offset, GEOMETRY_EXTENSIONS);
  const setting = currentSetting(analysis.context, cursor);
  if (setting === SHAPES.drawing.settings.layers) return layerItems(analysis, statement, string, offset);
  const extensions = (setting ? optionsOf(setting.type) : []).flatMap(({ is }) => FILE_EXTENSIONS[is] ?? []);
  return extensions.length > 0 ? pathItems(analysis, string, offset, extensions) : [];
}

function statementItems(analysis: Analysis, { current }: Cursor): CompletionItem[] {
  const { context } = analysis;
  const others = context.syntax.statements.filter(({ tokens }) => tokens[0] !== current);
  const taken = new Set(
    others.map(({ keyword }) => keyword).filter((keyword) => SINGLE_STATEMENTS.includes(keyword)),
  );
  const sides = [...context.importedParts.keys(), ...allSides(analysis)].slice(0, MOST_SIDES_IN_SNIPPET);
  const snippets = statementSnippets(sides, context.dimension ?? 2).filter(
    ({ label }) => !taken.has(label.split(' ')[0]),
  );
  return [...(others.length === 0 ? [STARTER_MODEL] : []), ...snippets].map((snippet) =>
    snippetItem(snippet),
  );
}

/** Between a statement's first word and its block. */
function headItems(analysis: Analysis, cursor: Inside): CompletionItem[] {
  const { context } = analysis;
  const {
    statement: { keyword },
    before,
  } = cursor;
  const last = kindOf(before.at(-1));
  if (before.some((token) => kindOf(token) === '{')) return [];
  if (last === '.') return sideItems(analysis, cursor);
  if (Object.hasOwn(KINDS, keyword) && last === (keyword === 'patch' ? '=' : keyword))
    return kindItems(context, cursor);
  if (keyword === 'boundary' && before.length === 2) return keywordItems('on', 'where');
  if (last === 'mesh' || (keyword === 'material' && before.length === 2)) return keywordItems('in');
  if (!['in', 'on', 'slit', ','].includes(last)) return [];
  if (keyword === 'material' || keyword === 'mesh')
    return declarationItems(context, context.scope.patches.values());
  return [
    ...declarationItems(context, context.scope.importedBoundaries.values()),
    ...allSides(analysis).map((label) => ({ label, kind: CompletionItemKind.EnumMember })),
    ...(last === 'on' ? keywordItems('all') : []),
  ];
}

function kindItems(context: Context, { statement: { keyword }, after }: Inside): CompletionItem[] {
  const kinds = docsOf(KINDS[keyword]);
  const items = Object.entries(kinds).map(([label, doc]) =>
    snippetItem(
      { label, doc, body: after.length > 0 ? label : kindBody(keyword, label) },
      CompletionItemKind.Class,
    ),
  );
  return [...items, ...(keyword === 'patch' ? [] : wordHolderItems(context, kinds))];
}

/** After `P.` every side; after `P.u1.` those of the other directions. */
function sideItems({ context, loaded }: Analysis, { before }: Inside): CompletionItem[] {
  const written: string[] = [];
  let at = before.length - 2;
  for (; kindOf(before[at - 1]) === '.'; at -= 2) written.push(before[at].image);
  const region = regionBlock(loaded.model, nameOf(before[at]));
  if (region) {
    const isCap = (name: string): boolean => name === 'w0' || name === 'w1';
    const names = Object.entries(regionNames(region, context.dimension ?? 2));
    return wordItems(
      Object.fromEntries(names.filter(([name]) => !written.some((each) => isCap(each) === isCap(name)))),
    );
  }
  const fixed = written.map((side) => side[0]);
  const sides = sideNames(context.dimension ?? 3).filter((side) => !fixed.includes(side[0]));
  return wordItems(
    Object.fromEntries(
      sides.map((side) => [side, `Where ${side[0]} ${side[1] === '0' ? 'starts' : 'ends'}.`]),
    ),
  );
}

function settingItems(context: Context, { statement, current, after }: Inside): CompletionItem[] {
  const { keyword, tokens } = statement;
  const used = new Set(
    tokens.filter((token, index) => token !== current && kindOf(tokens[index + 1]) === ':').map(nameOf),
  );
  const hasColon = kindOf(after[0]) === ':';
  if (keyword === 'study') {
    const lets = [...context.scope.values.values()].filter(
      ({ kind, name }) => kind === 'let' && !used.has(name),
    );
    return lets.map(({ name }) =>
      snippetItem(
        { label: name, doc: 'The values to solve for.', body: hasColon ? name : `${name}: [$1]` },
        CompletionItemKind.Variable,
      ),
    );
  }
  const settings = Object.entries(specOf(keyword, kindOfStatement(context, statement))?.settings ?? {});
  return settings
    .filter(([name]) => !used.has(name))
    .map(([label, spec]) => {
      const body = hasColon ? label : settingBody(label, spec, context.dimension ?? 2);
      return snippetItem({ label, doc: describeSetting(spec), body }, CompletionItemKind.Property);
    });
}

function currentSetting(context: Context, { statement, before }: Inside): SettingSpec | undefined {
  const colon = before.findLastIndex((token) => kindOf(token) === ':');
  return colon > 0 ? settingOf(context, statement, before[colon - 1].image) : undefined;
}

function expressionItems(context: Context, cursor: Inside): CompletionItem[] {
  const { statement, before } = cursor;
  const { scope } = context;
  const last = kindOf(before.at(-1));
  if (last === '.')
    return COORDINATES.slice(0, context.dimension).map((label) => ({
      label,
      kind: CompletionItemKind.Field,
    }));
  if (endsValue(before.at(-1))) {
    if (statement.keyword === 'output') return before.length > 2 ? keywordItems('at') : [];
    return statement.keyword === 'boundary' ? keywordItems('and', 'or') : [];
  }
  const call = openCalls(before).at(-1);
  const takes = call?.spec.parameters[call.argument]?.takes;
  if (takes === 'boundary') return boundaryItems(context);
  if (typeof takes === 'object') return [...wordItems(takes.words), ...wordHolderItems(context, takes.words)];

  const setting = currentSetting(context, cursor);
  if (setting) return settingValueItems(context, setting, last === ':');
  const own = scope.declaredBy(statement);
  if (statement.keyword === 'output') return valueItems(context, ON_BOUNDARY, own);
  if (statement.keyword === 'boundary')
    return valueItems(context, { varies: ['position', 'normal', 'states'] });
  const words = ['=', '[', ',', '==', '!='].includes(last) ? wordItems(WORDS) : [];
  return [...valueItems(context, { ...ON_BOUNDARY, variables: SETTING_VARIABLES }, own), ...words];
}

function boundaryItems(context: Context): CompletionItem[] {
  const { importedBoundaries, boundaries } = context.scope;
  return declarationItems(context, new Map([...importedBoundaries, ...boundaries]).values());
}

function settingValueItems(context: Context, setting: SettingSpec, isAtStart: boolean): CompletionItem[] {
  if (setting.type.is === 'boundary') return boundaryItems(context);
  const words = isAtStart ? wordsOf(setting.type) : {};
  const wordChoices = [...wordItems(words), ...wordHolderItems(context, words)];
  if (setting.type.is === 'word' && isAtStart) return wordChoices;
  // Fields come before their `at`, so they are offered wherever results are.
  const items = valueItems(context, setting.varies?.includes('results') ? ON_BOUNDARY : setting);
  if (setting.type.is === 'outline') {
    const isFigure = ({ label }: CompletionItem): boolean => Object.hasOwn(FIGURE_FUNCTIONS, label);
    return [...items.filter(isFigure), ...items.filter((item) => !isFigure(item))];
  }
  const isTruth = ({ label }: CompletionItem): boolean => label === 'true' || label === 'false';
  const truths = setting.type.is === 'boolean' ? items.filter(isTruth) : [];
  return [...wordChoices, ...truths, ...items.filter((item) => !isTruth(item))];
}
