import type { Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { codes } from './codes.ts';
import { endsValue, isCloser, isOpener, kindOf, sourceOfTokens, type Token } from './tokens.ts';

/** What is open inside one pair of brackets, each a level of recursion for the parser or the tree. */
interface Level {
  /** Signs, powers, components and probes since the last operator of a chain. */
  tight: number;
  /** `not` and the signs around it, since the last `and`, `or` or comma. */
  negations: number;
}

/** Refuses what would overflow the stack. This is done on tokens, as the parser does not survive an overflow. */
export function checkNesting(tokens: readonly Token[]): Diagnostic | undefined {
  const levels: Level[] = [{ tight: 0, negations: 0 }];
  let operators = 0;
  let deepest = 0;
  let firstTooDeep: Token | undefined;
  tokens.forEach((token, index) => {
    const kind = kindOf(token);
    const level = levels[levels.length - 1];
    operators -= level.tight + level.negations;
    const isSign = (kind === '-' || kind === '+') && !endsValue(tokens[index - 1]);
    if (isSign || kind === '^' || kind === '.' || kind === 'at') level.tight++;
    else if (kind === 'not') [level.negations, level.tight] = [level.negations + level.tight + 1, 0];
    else if (['and', 'or', ',', ':'].includes(kind)) level.tight = level.negations = 0;
    else if (!endsValue(token) && !isOpener(token)) level.tight = 0;

    if (isCloser(token) && levels.length > 1) levels.pop();
    else operators += level.tight + level.negations;
    if (isOpener(token)) levels.push({ tight: 0, negations: 0 });

    const depth = Math.max(levels.length - 1, Math.ceil(operators / 2));
    if (depth > LIMITS.nesting) firstTooDeep ??= token;
    deepest = Math.max(deepest, depth);
  });
  if (!firstTooDeep) return undefined;
  const message = `This is nested ${deepest} deep, and the limit is ${LIMITS.nesting}. Name some inner parts with \`let\`.`;
  return codes.error('nesting-limit', sourceOfTokens(firstTooDeep), message);
}
