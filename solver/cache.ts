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
