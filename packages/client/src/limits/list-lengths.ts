/** The assumed length of a list, until enough lists have been seen whole. */
export const FIRST_GUESS = 5;
const ENOUGH_SEEN = 16;
/** Longer lists are counted as this long. */
const LONGEST = 100;

/** How long one field's lists have turned out to be. */
export class ListLengths {
  readonly #counts: number[] = new Array<number>(LONGEST + 1).fill(0);
  #total = 0;

  add(length: number): void {
    const index = Math.min(length, LONGEST);
    this.#counts[index] = (this.#counts[index] ?? 0) + 1;
    this.#total++;
  }

  /** The size of a first page that asks for the fewest rows, if each list that outgrows it costs a follow-up. */
  bestFirstPage(followUpSize: number): number {
    if (this.#total < ENOUGH_SEEN) return FIRST_GUESS;
    let best = { size: 1, rows: Infinity };
    let longer = this.#total;
    for (const [size, count] of this.#counts.slice(0, LONGEST).entries()) {
      longer -= count;
      const rows = size + (longer / this.#total) * followUpSize;
      if (size > 0 && rows < best.rows) best = { size, rows };
    }
    return best.size;
  }
}
