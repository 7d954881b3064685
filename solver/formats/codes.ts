import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'file-format': 'A file is empty, or in none of the formats that can be read.',
  'file-size': 'A geometry or CSV file is larger than the limit.',
  'file-malformed': 'A geometry or CSV file breaks the rules of its format, or ends early.',
  'file-unsupported': 'A geometry file holds something other than plane or solid NURBS patches.',
  'file-ambiguous': 'The numbers or columns of a CSV file can be read in more than one way.',
});
