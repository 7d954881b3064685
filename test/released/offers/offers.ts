import { codeGroups } from '../../../scripts/docs/diagnostics.ts';
import { commandOffers } from './command.ts';
import { editorOffers } from './editor.ts';
import { languageDemands, languageOffers } from './language.ts';
import { libraryOffers } from './library.ts';

/** Short statements by topic, so that a broken promise shows as the statements that are missing. */
type Statements = Record<string, string[]>;

export interface Offers {
  offered: Statements;
  demanded: Statements;
}

/** What this code offers, when it is given the models and command lines of `release`. */
export async function offersToday(release: string): Promise<Offers> {
  const offered: Statements = {
    ...editorOffers(),
    ...(await commandOffers(release)),
    ...(await libraryOffers(release)),
    ...languageOffers(),
    'diagnostic codes': (await codeGroups()).flatMap(({ meanings }) => Object.keys(meanings)),
  };
  for (const topic in offered) offered[topic] = [...new Set(offered[topic])].sort();
  return { offered, demanded: languageDemands() };
}
