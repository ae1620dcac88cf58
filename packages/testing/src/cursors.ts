import { isRecord } from "@querent/ast";

import { read, type Row } from "./thing";

/** The cursors of a list. Those of rows with ids still hold after a test has added or removed rows, as a server's do. */
export class Cursors {
  readonly #ids: string[];
  readonly #hasIds: boolean;

  constructor(private readonly rows: readonly Row[]) {
    const ids = rows.map(({ data }) => (isRecord(data) ? read(data, "id") : undefined));
    const usable = ids.filter((id) => typeof id === "string" || typeof id === "number");
    this.#hasIds = new Set(usable).size === rows.length;
    this.#ids = usable.map((id) => encodeURIComponent(id));
  }

  at(index: number): unknown {
    const data = this.rows[index]?.data;
    if (isRecord(data) && isRecord(data.$edge) && data.$edge.cursor) return data.$edge.cursor;
    return `cursor:${this.#hasIds ? this.#ids.slice(index, index + 2).join(":") : index + 1}`;
  }

  /** The rows before a cursor end at `before`, and those after it start at `after`. */
  find(cursor: unknown): { before: number; after: number } {
    // If its own row has gone, the one that followed it may still be there.
    const [, own = "", next = ""] = this.#hasIds ? String(cursor).split(":") : [];
    const index = this.rows.findIndex(
      (_, one) => this.at(one) === cursor || this.#ids[one] === own,
    );
    if (index >= 0) return { before: index, after: index + 1 };
    const gap = this.#ids.indexOf(next);
    if (gap >= 0) return { before: gap, after: gap };
    throw new Error(`fakeServer: No row has the cursor ${JSON.stringify(cursor)}.`);
  }
}
