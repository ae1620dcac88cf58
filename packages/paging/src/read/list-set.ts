import { getOwn, isList } from "@querent/ast";

import type { GraphQLErrorEntry } from "../errors";
import { pageFor, START, type PageSizes } from "../plan/asked-page";
import { keyBefore } from "../plan/levels";
import { assemble } from "./assemble";
import { PagedList, type Streaming } from "./list";
import type { ListLocation } from "./location";
import type { ReceivedPage } from "./page";
import { listsInPage } from "./scan";

/** What one answer has brought so far. */
export interface Reading {
  readonly sizes: PageSizes;
  readonly errors: readonly GraphQLErrorEntry[];
  /** For placing errors: the list and the page that each list of rows belongs to. */
  readonly owners: Map<unknown, [PagedList, ReceivedPage]>;
  isCut: boolean;
}

/** The lists that one operation has found so far, and which of them need another page. */
export class ListSet {
  /** The list that is handed out a page at a time, once it has been found. */
  streamed: PagedList | undefined;
  readonly #unfinished: PagedList[] = [];
  /** The other lists whose rows in the result are not just those of their first page. */
  readonly #changed = new Set<PagedList>();

  constructor(
    private readonly stream: Streaming | undefined,
    private readonly onPage?: (list: PagedList) => void,
  ) {}

  /** Starts a list for each of these first pages. */
  open(locations: readonly ListLocation[], reading: Reading): void {
    for (const location of locations) {
      const { field, firstPage, parent } = location;
      const stream = this.stream?.fields.includes(field) ? this.stream : undefined;
      const list = new PagedList(location, stream);
      if (stream) this.streamed = list;
      const asked = pageFor(field, stream ? list.aim : START, reading.sizes(field));
      const before = asked.hasBefore && getOwn(parent.object, keyBefore(field));
      const page = list.joinedPageOf(firstPage, asked, before);
      if (asked.hasBefore) Reflect.deleteProperty(parent.object, keyBefore(field));
      if (page) this.add(list, page, reading);
      else {
        noteOwner(list, list.pageOf(firstPage, asked).withRows([]), reading);
        if (!stream) this.#changed.add(list);
        this.askAgain(list);
      }
    }
  }

  /** Adds a page to its list, and starts the lists inside its rows. */
  add(list: PagedList, page: ReceivedPage, reading: Reading): void {
    const problem = list.add(page);
    noteOwner(list, page, reading);
    if (!list.isStreamed && (list.pages.length > 1 || page.taken < page.length)) {
      this.#changed.add(list);
    }
    // If an error has nulled part of the page, that error explains more than the problem does.
    if (problem && reading.errors.length > 0 && page.hasNulls()) reading.isCut = true;
    else if (problem) throw problem;
    // A streamed list waits for `Pager.turnPage`.
    if (!list.isDone && !list.isStreamed) this.askAgain(list);
    if (list.field.isAll) this.onPage?.(list);
    if (list.location.level.children.size > 0) {
      this.open(listsInPage(list, page, reading.sizes), reading);
    }
  }

  end(list: PagedList): void {
    const problem = list.end();
    if (problem) throw problem;
    this.onPage?.(list);
  }

  askAgain(list: PagedList): void {
    this.#unfinished.push(list);
  }

  takeUnfinished(): PagedList[] {
    return this.#unfinished.splice(0);
  }

  /** Puts the rows that have arrived into the result. */
  assemble(): void {
    for (const list of this.#changed) assemble(list);
    this.#changed.clear();
  }
}

function noteOwner(list: PagedList, page: ReceivedPage, { errors, owners }: Reading): void {
  if (errors.length === 0) return;
  for (const rows of page.lists.filter(isList)) owners.set(rows, [list, page]);
}
