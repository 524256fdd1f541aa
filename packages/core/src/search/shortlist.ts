export interface Ranked {
  readonly distance: number;
  /** Settles ties, so that the answer does not depend on the order of looking. */
  readonly position: number;
}

export const byRank = (a: Ranked, b: Ranked): number => a.distance - b.distance || a.position - b.position;

/** Keeps the best few of what it is given. */
export class Shortlist<Item extends Ranked> {
  readonly #items: Item[] = [];
  #last: Ranked | undefined;

  constructor(private readonly limit: number) {}

  /** False if the rank is too poor for the list as it was last settled. */
  admits(rank: Ranked): boolean {
    return !this.#last || byRank(rank, this.#last) < 0;
  }

  add(item: Item): void {
    this.#items.push(item);
  }

  /** Drops what has been outdone. */
  settle(): void {
    if (this.#items.length < this.limit) return;
    this.#items.sort(byRank).length = this.limit;
    this.#last = this.#items.at(-1);
  }

  best(): Item[] {
    return this.#items.sort(byRank).slice(0, this.limit);
  }
}
