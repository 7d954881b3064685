import { TextDocument } from 'langium';
import {
  LSPErrorCodes,
  ResponseError,
  type Position,
  type Range,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { standaloneParser } from '../../grammar/syntax/module.ts';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { nameOf, quote } from '../../grammar/syntax/tokens.ts';
import { RESERVED_WORDS } from '../../solver/model/words.ts';
import { Analysis } from '../analysis.ts';
import { occurrenceAt, type Occurrence } from '../occurrences.ts';
import { namesakesAt } from './references.ts';

function refusal(message: string): Error {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

export function prepareRename({ occurrences, syntax }: Analysis, position: Position): Range | undefined {
  const found = occurrenceAt(occurrences, position);
  if (!found || !('declaration' in found)) return undefined;
  const { name, declaration } = found;
  const home = declaration.statement.node;
  const isImported =
    home?.$type === 'Import' ||
    (home?.$type === 'Boundary' && !home.all && !home.condition && home.parts.length === 0);
  if (isImported) throw refusal(`\`${name}\` gets its name from an imported file.`);
  const broken = syntax.statements.find(
    ({ node, tokens }) => !node && tokens.some((token) => nameOf(token) === name),
  );
  if (broken)
    throw refusal(`Mend the statement on line ${broken.tokens[0].startLine} first: it mentions \`${name}\`.`);
  return rangeOf(found.source);
}

export function rename(analysis: Analysis, position: Position, newName: string): WorkspaceEdit | undefined {
  if (!prepareRename(analysis, position)) return undefined;
  if (RESERVED_WORDS.includes(newName)) throw refusal(`\`${newName}\` is a reserved word.`);
  const parsed = standaloneParser().parseExpression(newName);
  if ('code' in parsed || parsed.$type !== 'Name' || parsed.$cstNode?.text !== newName) {
    throw refusal(`${quote(newName)} is not a name. Use letters, digits and \`_\`, and start with a letter.`);
  }
  const edits = namesakesAt(analysis, position).map(({ source }) => ({
    range: rangeOf(source),
    newText: newName,
  }));
  const { uri } = analysis.document;
  const text = TextDocument.applyEdits(analysis.document, edits);
  const after = new Analysis(TextDocument.create(uri, 'iga', 0, text), standaloneParser().parseModel(text));
  if (meaningsOf(after) !== meaningsOf(analysis)) {
    throw refusal(`\`${newName}\` is in use already, so this would change what the model means.`);
  }
  return { changes: { [uri]: edits } };
}

/** What each name in the text stands for, apart from how it is spelt. */
function meaningsOf({ occurrences, syntax }: Analysis): string {
  const numbers = new Map(syntax.statements.map((statement, index) => [statement, index]));
  const meaningOf = (each: Occurrence): string =>
    'declaration' in each ? `${each.is} ${numbers.get(each.declaration.statement)}` : each.is;
  return occurrences.map(meaningOf).join();
}
