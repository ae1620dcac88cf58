import { isRecord } from "@querent/ast";

import { read } from "./thing";

/** The cursors of a list. Those of rows with ids still hold after a test has added or removed rows, as a server's do. */
export class Cursors {
  /** Empty unless each row has an id of its own. */
  readonly #ids: string[];
  /** The indices of the cursors that have been sent. */
  readonly #sent = new Map<unknown, number>();

  constructor(private readonly rows: readonly unknown[]) {
    const ids = rows.map((data) => (isRecord(data) ? read(data, "id") : undefined));
    const usable = ids.filter((id) => typeof id === "string" || typeof id === "number");
    this.#ids = new Set(usable).size === rows.length ? usable.map(encodeURIComponent) : [];
  }

  send(index: number): unknown {
    const cursor = this.#at(index);
    if (!this.#sent.has(cursor)) this.#sent.set(cursor, index);
    return cursor;
  }

  /** The rows before a cursor end at `before`, and those after it start at `after`. */
  find(cursor: unknown): { before: number; after: number } {
    // If its own row has gone, the one that followed it may still be there.
    const [, own = "", next = ""] = String(cursor).split(":");
    const index =
      this.#sent.get(cursor) ??
      this.rows.findIndex((_, one) => this.#at(one) === cursor || this.#ids[one] === own);
    if (index >= 0) return { before: index, after: index + 1 };
    const gap = this.#ids.indexOf(next);
    if (gap >= 0) return { before: gap, after: gap };
    throw new Error(`fakeServer: No row has the cursor ${JSON.stringify(cursor)}.`);
  }

  #at(index: number): unknown {
    const data = this.rows[index];
    if (isRecord(data) && isRecord(data.$edge) && data.$edge.cursor) return data.$edge.cursor;
    return `cursor:${this.#ids.length > 0 ? this.#ids.slice(index, index + 2).join(":") : index + 1}`;
  }
}
