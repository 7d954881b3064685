import { defineCodes } from '../solver/diagnostics/diagnostic.ts';

export const codes = defineCodes({
  usage: 'The command line is wrong. `iga --help` shows its forms.',
  interrupted: 'A solve was stopped by Ctrl+C or by a request to terminate. Its converged steps are kept.',
  'unwritable-file': 'A file cannot be written, or would replace an input.',
  'not-formatted': '`iga format --check` found a file that `iga format` would change.',
  'format-encoding': '`iga format` rewrites only UTF-8 files, as it could garble the comments of others.',
});
