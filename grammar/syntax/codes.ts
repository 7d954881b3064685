import { defineCodes } from '../../solver/diagnostics/diagnostic.ts';

export const codes = defineCodes({
  syntax: 'The text does not follow the grammar. The message says what was expected.',
  'unclosed-bracket': 'A bracket, a string or a comment is opened and never closed.',
  'unknown-statement': 'A line starts with a word that begins no statement.',
  'reserved-name': 'A reserved word is used as a name.',
  'decimal-comma': 'A number is written with a comma where a point belongs.',
  'foreign-syntax': "Something is written as in another language. The message gives this language's form.",
  'stray-character': 'A character that has no meaning outside comments and strings.',
  'nesting-limit': 'Brackets, signs or powers lie inside one another more deeply than the limit.',
  'model-size-limit': 'The model file is larger than the limit.',
  'too-many-faults': 'There are more faults than are worth listing.',
});
