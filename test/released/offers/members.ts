const PROMISED_TIMINGS = ['assembly', 'solve', 'total'];

/** The path and the type of each member, however deep: `.steps[].t: number`. */
export function membersOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value))
    return [`${path}: list`, ...value.flatMap((item) => membersOf(item, `${path}[]`))];
  if (value === undefined || value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value)
    .filter(([name]) => path !== '.timings' || PROMISED_TIMINGS.includes(name))
    .flatMap(([name, member]) => membersOf(member, `${path}.${name}`));
}
