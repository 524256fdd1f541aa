/** Beyond this many changes, a copy merges them into a map of its own. */
const MOST_CHANGES = 256;

/** A map whose copies share most of their entries, so that copying a large one is cheap. */
export class SharedMap<Value extends object> {
  constructor(
    private readonly shared: ReadonlyMap<string, Value> = new Map(),
    /** Undefined marks a deleted key. */
    private readonly changes = new Map<string, Value | undefined>(),
  ) {}

  get(key: string): Value | undefined {
    return this.changes.has(key) ? this.changes.get(key) : this.shared.get(key);
  }

  /** Undefined deletes. */
  set(key: string, value: Value | undefined): void {
    this.changes.set(key, value);
  }

  values(): Value[] {
    const values: Value[] = [];
    this.#forEach((value) => values.push(value));
    return values;
  }

  copy(): SharedMap<Value> {
    if (this.changes.size <= MOST_CHANGES) return new SharedMap(this.shared, new Map(this.changes));
    const merged = new Map<string, Value>();
    this.#forEach((value, key) => merged.set(key, value));
    return new SharedMap(merged);
  }

  #forEach(visit: (value: Value, key: string) => void): void {
    const { shared, changes } = this;
    shared.forEach((old, key) => {
      const value = changes.has(key) ? changes.get(key) : old;
      if (value) visit(value, key);
    });
    changes.forEach((value, key) => value && !shared.has(key) && visit(value, key));
  }
}
