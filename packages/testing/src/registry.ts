import { isPlainObject } from "@querent/ast";

import type { Thing } from "./thing";

const listOf = ({ place }: Thing): string => place.path.replace(/\.\d+$/, "");

/** The objects whose ids have been sent, so that `node(id:)` finds them with no help from the data. */
export class Registry {
  readonly #things = new Map<string, Thing | null>();

  /** An object that is met again, as in a mutation's result, adds to what is known of it. */
  add(id: string, thing: Thing): void {
    const known = this.#things.get(id);
    if (known === null || known?.data === thing.data) return;
    if (known && known.place.path !== thing.place.path && listOf(known) === listOf(thing)) {
      this.#things.set(id, null);
    } else if (known && isPlainObject(known.data) && isPlainObject(thing.data)) {
      this.#things.set(id, { ...known, data: { ...known.data, ...thing.data } });
    } else this.#things.set(id, thing);
  }

  /** `null` if two rows of a list had the id, since either could be the wrong one. */
  find(id: string): Thing | null | undefined {
    return this.#things.get(id);
  }
}
