import { createDefaultCoreModule, createDefaultSharedCoreModule, EmptyFileSystem, inject } from 'langium';
import type { LangiumCoreServices, Module, PartialLangiumCoreServices } from 'langium';
import { IgaGeneratedModule, IgaGeneratedSharedModule } from '../generated/module.ts';
import { IgaLexer, IgaValueConverter } from './lexer.ts';
import { ExpectationProvider } from './parse-errors.ts';
import { IgaParser } from './parser.ts';

export const SyntaxModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    Lexer: (services) => new IgaLexer(services),
    LangiumParser: (services) => IgaParser.create(services),
    ParserConfig: () => ({ maxLookahead: 2, recoveryEnabled: false }),
    ParserErrorMessageProvider: () => new ExpectationProvider(),
    ValueConverter: () => new IgaValueConverter(),
  },
};

let parser: IgaParser | undefined;

/** A parser without the language server around it, built on first use. */
export function standaloneParser(): IgaParser {
  if (parser) return parser;
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), IgaGeneratedSharedModule);
  const services = inject(createDefaultCoreModule({ shared }), IgaGeneratedModule, SyntaxModule);
  parser = services.parser.LangiumParser as IgaParser;
  return parser;
}
