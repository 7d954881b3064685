import fs from 'node:fs';
import * as library from '../../../library/index.ts';
import manifest from '../../../package.json' with { type: 'json' };
import { releasePath } from '../releases.ts';
import { membersOf } from './members.ts';

/** Types and options leave no trace in a running program, so they are read from the contract. */
function declaredNames(): string[] {
  const contract = fs.readFileSync(new URL(`../../../${manifest.types}`, import.meta.url), 'utf8');
  const declarations = contract.split(/^export (?:declare )?/m).slice(1);
  return declarations.flatMap((declaration) => {
    const [, name] = /^\w+ (\w+)/.exec(declaration)!;
    const members = [...declaration.matchAll(/^ {2}(?:readonly )?(\w+)\??:/gm)];
    return [name, ...members.map(([, member]) => `${name}.${member}`)];
  });
}

export async function libraryOffers(release: string) {
  const load = (name: string) => library.load(releasePath(release, 'models', name));
  const model = load('plate.iga');
  const progress: string[] = [];
  const solution = await library.solve(model, {
    onProgress: (event) => progress.push(...membersOf(event, event.type)),
  });
  return {
    'library entry points': Object.keys(manifest.exports),
    'library exports': membersOf({ ...library }),
    'library declarations': declaredNames(),
    'library check': [model, load('misspelt.iga')].flatMap((each) => membersOf(library.check(each))),
    'library solution': membersOf(solution),
    'library progress': progress,
  };
}
