import { areSame, isPlainObject, isRecord } from "@querent/ast";

import { Cursors } from "./cursors";
import type { Compare } from "./key-order";
import { rowAt, type Place, type Row } from "./thing";

/** One field of every row. */
export interface KeyColumn {
  /** As the data has it. */
  readonly given: readonly unknown[];
  readonly sent: readonly unknown[];
  /** The first row with each value, as text. */
  readonly indexOf: ReadonlyMap<string, number>;
  /** Absent unless each row has it, in ascending or descending order. */
  readonly order: Compare | undefined;
}

/** A list as the data gives it: of rows, or of the edges around them. */
export interface GivenList {
  readonly items: readonly unknown[];
  readonly areEdges?: boolean;
}

/** What is known of a whole list. It is kept, so that each page need not work it out again. */
export class Listing {
  /** The index of every row. A part of it is a view, and no copy. */
  readonly indices: Uint32Array;
  readonly columns = new Map<string, KeyColumn>();
  readonly cursors: Cursors;
  readonly #ids: readonly unknown[];

  constructor(
    private readonly list: GivenList,
    private readonly place: Place,
  ) {
    this.indices = Uint32Array.from(list.items.keys());
    this.cursors = new Cursors(list.items.map((_, index) => this.row(index).data));
    this.#ids = list.items.map((_, index) => this.given(index, "id"));
  }

  hasSameIds(): boolean {
    return this.#ids.every((id, index) => id === this.given(index, "id"));
  }

  /** A row's field as the data has it. */
  given(index: number, key: string): unknown {
    const node = this.#node(index);
    return isRecord(node) ? node[key] : undefined;
  }

  /** A row's own data, without its edge's. */
  #node(index: number): unknown {
    const item = this.list.items[index];
    if (!this.list.areEdges || !isRecord(item)) return item;
    return item.node === undefined ? {} : item.node;
  }

  row(index: number): Row {
    const [item, node] = [this.list.items[index], this.#node(index)];
    if (item === node || !isRecord(item) || !isPlainObject(node)) {
      return rowAt(this.place, node, index);
    }
    const $edge = { ...item };
    delete $edge.node;
    return rowAt(this.place, { ...node, $edge }, index);
  }
}

/** The listing of each place. A test may change a list between pages, so it holds only while the items and their ids are the same. */
export class Listings {
  readonly #known = new Map<string, { items: readonly unknown[]; listing: Listing }>();

  async of(list: GivenList, place: Place): Promise<Listing> {
    const known = this.#known.get(place.path);
    if (known && areSame(known.items, list.items) && known.listing.hasSameIds()) {
      return known.listing;
    }
    const items = [...list.items];
    const listing = new Listing({ ...list, items: await Promise.all(items) }, place);
    this.#known.set(place.path, { items, listing });
    return listing;
  }
}
