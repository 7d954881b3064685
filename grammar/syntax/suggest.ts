import { replacement, type Details, type Source } from '../../solver/diagnostics/diagnostic.ts';

const LONGEST_COMPARED = 40;
const MOST_COMPARED = 500;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const above = rows[i - 1];
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i - 1] !== b[j - 1]));
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The candidate that was most likely meant, if any is close. Another letter case is closest of all. */
export function closest(written: string, candidates: readonly string[]): string | undefined {
  if (written.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let bound = Math.floor(written.length / 3) + 1;
  for (const candidate of candidates.slice(0, MOST_COMPARED)) {
    if (candidate === written || Math.abs(candidate.length - written.length) >= bound) continue;
    const distance = editDistance(written.toLowerCase(), candidate.toLowerCase());
    if (distance < bound) [best, bound] = [candidate, distance];
  }
  return best ?? completionOf(written, candidates);
}

/** The one candidate that a word abbreviates. */
function completionOf(written: string, candidates: readonly string[]): string | undefined {
  if (written.length < 3) return undefined;
  const longer = candidates
    .slice(0, MOST_COMPARED)
    .filter((each) => each !== written && each.startsWith(written));
  return longer.length === 1 ? longer[0] : undefined;
}

export interface Suggestion extends Details {
  /** To append to a message: a question, or else the fallback. */
  hint: string;
}

export function suggest(meant: string | undefined, source: Source, fallback = ''): Suggestion {
  if (meant === undefined) return { hint: fallback && ` ${fallback}` };
  return { hint: ` Did you mean \`${meant}\`?`, fixes: [replacement(`Change to ${meant}`, source, meant)] };
}
