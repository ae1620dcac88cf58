import { PagingError, type GraphQLErrorEntry } from "../errors";
import type { PagedField } from "../plan/levels";
import { sizeAt, START, type PageSizes, type Streamed } from "../plan/query-writer";
import { assemble } from "./assemble";
import { PagedList } from "./list";
import type { ListLocation } from "./location";
import type { ReceivedPage } from "./page";
import { listsInPage } from "./scan";

/** What one answer has brought so far. */
export interface Reading {
  readonly sizes: PageSizes;
  readonly errors: readonly GraphQLErrorEntry[];
  readonly pages: Map<PagedList, ReceivedPage>;
  isCut: boolean;
}

/** The lists that one operation has found so far, and which of them need another page. */
export class ListSet {
  /** The list that is handed out a page at a time, once it has been found. */
  streamed: PagedList | undefined;
  readonly #unfinished: PagedList[] = [];
  /** The lists whose rows in the result are not just those of their first page. */
  readonly #changed = new Set<PagedList>();
  readonly #histories = new Map<PagedField, PagedList["history"]>();

  constructor(
    private readonly stream: Streamed | undefined,
    private readonly onPage?: (list: PagedList) => void,
  ) {}

  /** Starts a list for each of these first pages. */
  open(locations: readonly ListLocation[], reading: Reading): void {
    for (const location of locations) {
      const { field, firstPage } = location;
      const history = this.#histories.get(field) ?? { longest: 0 };
      this.#histories.set(field, history);
      const stream = this.stream?.fields.includes(field) ? this.stream : undefined;
      const start = stream?.start ?? START;
      const list = new PagedList(location, start, history, !!stream);
      if (stream) this.streamed = list;
      const size = sizeAt(field, start, reading.sizes(field));
      this.add(list, list.pageOf(firstPage, { ...start, size, overlap: 0 }), reading);
    }
  }

  /** Adds a page to its list, and starts the lists inside its rows. */
  add(list: PagedList, page: ReceivedPage, reading: Reading): void {
    const problem = list.add(page);
    reading.pages.set(list, page);
    if (list.pages.length > 1 || page.taken < page.length || list.isStreamed) {
      this.#changed.add(list);
    }
    // If an error has nulled part of the page, that error explains more than the problem does.
    if (problem && reading.errors.length > 0 && page.hasNulls()) reading.isCut = true;
    else if (problem) throw new PagingError(list.path, problem);
    // A streamed list waits for `Pager.turnPage`.
    if (!list.isDone && !list.isStreamed) this.#unfinished.push(list);
    if (list.field.isAll) this.onPage?.(list);
    this.open(listsInPage(list, page, reading.sizes), reading);
  }

  end(list: PagedList): true {
    const problem = list.end();
    if (problem) throw new PagingError(list.path, problem);
    this.onPage?.(list);
    return true;
  }

  askAgain(lists: readonly PagedList[]): true {
    for (const list of lists) this.#unfinished.push(list);
    return true;
  }

  takeUnfinished(): PagedList[] {
    return this.#unfinished.splice(0);
  }

  /** Puts the rows that have arrived into the result. */
  assemble(): void {
    for (const list of this.#changed) assemble(list.location, list.takePages());
    this.#changed.clear();
  }
}
