import { isPresent } from "@querent/styles";

/** The ids of so many pages are remembered in order. */
const REMEMBERED_PAGES = 4;

/** The ids of a list's latest rows, in the list's order. A row that an error has nulled has no id. */
export class RecentIds {
  #ids: readonly unknown[] = [];
  /** Rows that were taken, and then were not in their place. Most were deleted, but insertions may have pushed some far ahead. */
  readonly #missing = new Set<unknown>();
  #longest = 0;
  lastPageLength = 0;

  constructor(
    /** Whether rows were taken before the first that is remembered. */
    public hasOlderRows: boolean,
  ) {}

  get isEmpty(): boolean {
    return !this.#ids.some(isPresent);
  }

  get endsWithNull(): boolean {
    return !isPresent(this.#ids.at(-1));
  }

  hasNullFrom(place: number): boolean {
    return !this.#ids.slice(place).every(isPresent);
  }

  /** Where each of these ids is remembered, or `undefined` where it is not. */
  placesOf(ids: readonly unknown[]): (number | undefined)[] {
    const places = new Map(this.#ids.map((id, place) => [id, place]));
    return ids.map((id) => (isPresent(id) ? places.get(id) : undefined));
  }

  /** Notes which rows from this place on are not among these ids. */
  noteMissing(place: number, ids: readonly unknown[]): void {
    const found = new Set(ids);
    for (const id of this.#ids.slice(place)) if (!found.has(id)) this.#missing.add(id);
  }

  isMissing(id: unknown): boolean {
    return this.#missing.has(id);
  }

  /**
   * The first of these ids may be older than those that are remembered. A row that an error has nulled, then
   * or now, matches any other. But null rows alone do not stand for rows that had ids, since they may have moved there.
   */
  endsWith(ids: readonly unknown[]): boolean {
    const count = Math.min(ids.length, this.#ids.length);
    const compared = ids.slice(ids.length - count);
    const hasId = compared.some(isPresent);
    return compared.every((id, index) => {
      const remembered = this.#ids.at(index - count);
      if (!isPresent(id)) return hasId || !isPresent(remembered);
      return id === remembered || (!isPresent(remembered) && !this.#ids.includes(id));
    });
  }

  /** Notes the ids of a page, up to its last row that is taken, in place of any that it overlaps. */
  remember(ids: readonly unknown[]): void {
    const inPage = new Set(ids.filter(isPresent));
    const first = this.#ids.findIndex((id) => inPage.has(id));
    this.lastPageLength = ids.length;
    this.#longest = Math.max(this.#longest, ids.length);
    const merged = [...(first < 0 ? this.#ids : this.#ids.slice(0, first)), ...ids];
    this.#ids = merged.slice(-REMEMBERED_PAGES * this.#longest);
    this.hasOlderRows ||= this.#ids.length < merged.length;
  }
}
