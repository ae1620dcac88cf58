import {
  collectFields,
  getOwn,
  isList,
  isRecord,
  responseKey,
  setOwn,
  type Data,
  type SelectionNode,
} from "@querent/ast";

import { PagingError } from "../errors";
import { narrow, withArguments } from "./edit";
import { keysOf } from "./guide";
import { FORWARD, type PageHelper, type Resume } from "./helpers";
import { amendLast, findParent, selectRoute } from "./route";
import type { Site } from "./scan";
import { Witness } from "./witness";

/** One `.all()` connection of one parent, and how far it has been fetched. */
export class Connection {
  count: number;
  cursor: unknown;
  done = false;
  /** The keys of `edges` and `nodes`, the helper's included, and of the user's own `pageInfo`. */
  readonly listKeys: readonly string[];
  readonly #infoKeys: readonly string[];
  readonly #seen = new Set<unknown>();
  readonly #witness: Witness | undefined;
  #pages: Data[] = [];

  constructor(
    /** The first page, which in the end holds them all. */
    readonly site: Site,
    readonly helper: PageHelper,
    start: Resume,
  ) {
    const { object, guide, route } = site;
    this.count = start.count;
    this.cursor = start.cursor;
    this.#seen.add(start.cursor);
    this.listKeys = keysOf(guide, "edges", "nodes").filter((key) => key in object);
    this.#infoKeys = keysOf(guide, "pageInfo").filter((key) => key !== helper.alias);
    this.#witness = route.isUnproven ? Witness.of(object, guide.fragments, helper) : undefined;
  }

  /** Takes in a page, cut down to the limit. */
  accept(page: Data): void {
    const { alias, direction, limit } = this.helper;
    const info = page[alias];
    const hasMore = isRecord(info) ? info[direction.more] : undefined;
    if (!isRecord(info) || typeof hasMore !== "boolean") {
      this.#fail(`The server sent no ${direction.more}.`);
    }

    const room = limit - this.count;
    let length = 0;
    for (const key of this.listKeys) {
      const list = page[key];
      if (!isList(list)) {
        if (hasMore || this.count > 0) {
          this.#fail(`A page has no ${key}, so the list would be incomplete.`);
        }
        continue;
      }
      if (list.length > room) list.splice(direction === FORWARD ? room : 0, list.length - room);
      // The helper's edges do not count: a server may leave items out of `nodes` alone.
      if (!this.site.guide.helpers.some((helper) => helper.alias === key)) {
        length = Math.max(length, list.length);
      }
    }
    this.count += length;
    this.done = !hasMore || this.count >= limit || this.listKeys.length === 0;
    this.#advance(info[direction.end] ?? "", length);
    this.#pages.push(page);
  }

  #advance(end: unknown, length: number): void {
    const { end: name } = this.helper.direction;
    if (end === "") {
      if (!this.done) this.#fail(`The server reports more pages, but sent no ${name}.`);
      return;
    }
    // An empty last page may echo the cursor that it was given.
    if (this.#seen.has(end) && (length > 0 || !this.done)) {
      this.#fail(`The server sent the same ${name} twice, so paging would repeat itself.`);
    }
    this.#seen.add(end);
    this.cursor = end;
  }

  /** The arguments for the next page. */
  get nextArguments(): Data {
    const { field, direction, size, limit } = this.helper;
    const takesSize = field.arguments.some(({ name }) => name === direction.size);
    return {
      [direction.size]: takesSize ? Math.min(size, limit - this.count) : undefined,
      [direction.from]: this.cursor,
    };
  }

  /** Asks for the next page, and for nothing else but the way to it. */
  selectNext(root: readonly SelectionNode[]): SelectionNode[] {
    const wanted = [...this.listKeys, ...this.#infoKeys, this.helper.alias];
    return selectRoute(this.#routeWith({}), root, (field) => {
      const selections = narrow(field.selections, (child) =>
        wanted.includes(responseKey(child)) ? [child] : [],
      );
      if (selections.length === 0) return [];
      return [
        { ...withArguments(field, this.nextArguments), selections },
        ...(this.#witness?.select(field) ?? []),
      ];
    });
  }

  /** The next page, in the answer to `selectNext`. `undefined` if that did not reach the same parent. */
  findNext(data: unknown): Site | undefined {
    const { route } = this.site;
    const parent = findParent(route, data);
    const page = parent && getOwn(parent, route.steps.at(-1)?.key ?? "");
    if (!parent || !isRecord(page) || this.#witness?.confirms(parent) === false) return undefined;
    return { ...this.site, object: page, route: this.#routeWith(this.nextArguments) };
  }

  /** Puts the pages taken in since the last call into the result, in place of what was there. */
  flush(): void {
    const { object } = this.site;
    const last = this.#pages.at(-1);
    const pages = this.helper.direction === FORWARD ? this.#pages : this.#pages.toReversed();
    this.#pages = [];
    if (!last || last === object) return;
    for (const key of this.listKeys) {
      setOwn(
        object,
        key,
        pages.flatMap((page) => page[key] ?? []),
      );
    }
    for (const key of this.#infoKeys) this.#updatePageInfo(key, last);
  }

  /** The user's `pageInfo` spans all that was fetched: its far end is the last page's. */
  #updatePageInfo(key: string, lastPage: Data): void {
    const { object, guide } = this.site;
    const [info, latest] = [object[key], lastPage[key]];
    if (!isRecord(info) || !isRecord(latest)) return;
    const { more, end } = this.helper.direction;
    const selections = guide.selected.get(key)?.flatMap((field) => field.selections) ?? [];
    for (const [name, [first]] of collectFields(selections)) {
      const isFarEnd = first?.field.name === more || first?.field.name === end;
      if (isFarEnd && name in info) setOwn(info, name, latest[name] ?? info[name]);
    }
  }

  #routeWith(args: Data): Site["route"] {
    return amendLast(this.site.route, () => ({ page: { name: this.helper.field.name, args } }));
  }

  #fail(problem: string): never {
    throw new PagingError(this.site.path, problem);
  }
}
