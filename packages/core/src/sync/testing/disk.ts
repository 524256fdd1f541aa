/** A store that copies nothing, and whose reserve is there from the start. It makes a history a third cheaper. */
export function quickDisk() {
  const values = new Map([['reserve', new ArrayBuffer(1)]]);
  const keys = (prefix) => [...values.keys()].filter((key) => key.startsWith(prefix)).sort();
  return {
    getMany: (wanted) => wanted.map((key) => values.get(key)),
    keys,
    entries: (prefix) => keys(prefix).map((key) => [key, values.get(key)]),
    write({ put = [], delete: dropped = [], deletePrefixes = [], onlyIf }) {
      if (onlyIf && values.get(onlyIf.key) !== onlyIf.is) return false;
      for (const key of [...dropped, ...deletePrefixes.flatMap(keys)]) values.delete(key);
      for (const [key, value] of put) values.set(key, value);
      return true;
    },
    close() {},
  };
}
