interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value that a Map or a WeakMap holds for a key, made and stored if it holds none. */
export function cached<Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value): Value {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}

/** Makes its value when it is first asked for. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** As `map`, but equal items share one result: patches of one material thus share their compiled forms. */
export function mapDistinct<Item, Value>(items: readonly Item[], make: (item: Item) => Value): Value[] {
  const made = new Map([...new Set(items)].map((item) => [item, make(item)]));
  return items.map((item) => made.get(item) as Value);
}

/** As `cached`, but the map keeps only the values that were asked for last. */
export function cachedLately<Key, Value>(
  store: Map<Key, Value>,
  most: number,
  key: Key,
  make: () => Value,
): Value {
  const value = store.get(key) ?? make();
  store.delete(key);
  store.set(key, value);
  if (store.size > most) store.delete(store.keys().next().value as Key);
  return value;
}

type Argument = object | string | number | boolean;

interface Memo<Value> {
  value?: Value;
  byObject?: WeakMap<object, Memo<Value>>;
  byPrimitive?: Map<Argument, Memo<Value>>;
}

/** A function that runs once for each list of arguments. Objects count by identity, and a result dies with any of them. */
export function memoised<Arguments extends Argument[], Value>(
  make: (...args: Arguments) => Value,
): (...args: Arguments) => Value {
  const root: Memo<Value> = {};
  const empty = (): Memo<Value> => ({});
  return (...args) => {
    let memo = root;
    for (const argument of args) {
      if (typeof argument === 'object') memo = cached((memo.byObject ??= new WeakMap()), argument, empty);
      else memo = cached((memo.byPrimitive ??= new Map()), argument, empty);
    }
    return (memo.value ??= make(...args));
  };
}

const MOST_SHARED = 256;

/**
 * A function that gives, for each item, one and the same object for all that are equal to it, so that what is
 * `memoised` for one serves them all. Equal items have equal keys. Items must never change.
 */
export function sharing<Item>(
  keyOf: (item: Item) => string | number,
  areEqual: (a: Item, b: Item) => boolean = () => true,
): (item: Item) => Item {
  const known = new Map<string | number, Item>();
  return (item) => {
    const key = keyOf(item);
    const earlier = known.get(key);
    if (earlier !== undefined && areEqual(earlier, item)) return earlier;
    if (known.size === MOST_SHARED) known.clear();
    known.set(key, item);
    return item;
  };
}

/** As `sharing`, for items that some lists of numbers describe in full. */
export function sharingByNumbers<Item>(
  listsOf: (item: Item) => readonly (readonly number[])[],
): (item: Item) => Item {
  const hashOf = (item: Item): number => {
    let hash = 0;
    for (const list of listsOf(item)) {
      for (let at = 0; at < list.length; at++) hash = (Math.imul(hash, 31) + list[at] * 1e8 + 1) | 0;
      hash = Math.imul(hash, 37);
    }
    return hash;
  };
  return sharing(hashOf, (a, b) => {
    const [ours, theirs] = [listsOf(a), listsOf(b)];
    return ours.length === theirs.length && ours.every((list, at) => areSameLists(list, theirs[at]));
  });
}

export function areSameLists(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
