// What Langium and its parser call, and Node 20 lacks. Every Node bundle starts with this file.

type KeyOf = (item: unknown, index: number) => unknown;

function groupToMap(items: Iterable<unknown>, keyOf: KeyOf): Map<unknown, unknown[]> {
  const groups = new Map<unknown, unknown[]>();
  let index = 0;
  for (const item of items) {
    const key = keyOf(item, index++);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function groupToObject(items: Iterable<unknown>, keyOf: KeyOf): object {
  return Object.assign(Object.create(null), Object.fromEntries(groupToMap(items, keyOf)));
}

function provide(owner: object, name: string, value: unknown): void {
  if (!(name in owner)) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}

provide(Map, 'groupBy', groupToMap);
provide(Object, 'groupBy', groupToObject);
