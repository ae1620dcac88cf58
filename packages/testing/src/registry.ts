import type { Thing } from "./thing";

/** The objects whose ids have been sent, so that `node(id:)` finds them with no help from the data. */
export class Registry {
  readonly #things = new Map<string, Thing | null>();

  add(id: string, thing: Thing): void {
    const known = this.#things.get(id);
    const isSame = known?.data === thing.data || known?.place.path === thing.place.path;
    this.#things.set(id, known === undefined || isSame ? thing : null);
  }

  /** `null` if several objects had the id, since either could be the wrong one. */
  find(id: string): Thing | null | undefined {
    return this.#things.get(id);
  }
}
