import { PagingError, type GraphQLErrorEntry } from "../errors";
import type { PagedField } from "../plan/levels";
import { sizeAt, START, type PageSizes, type Starts } from "../plan/query-writer";
import { assemble } from "./assemble";
import { PagedList } from "./list";
import type { ListLocation } from "./location";
import type { ReceivedPage } from "./page";
import { listsInPage } from "./scan";
import { ListStarts } from "./starts";

/** What one answer has brought so far. */
export interface Reading {
  readonly sizes: PageSizes;
  readonly starts: Starts;
  readonly errors: readonly GraphQLErrorEntry[];
  readonly pages: Map<PagedList, ReceivedPage>;
  /** Set for a mutation or an event, which cannot be asked for again and so has no page 0. */
  readonly lacksPageZero?: boolean;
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
    private readonly starts: ListStarts,
    private readonly onPage?: (list: PagedList) => void,
  ) {}

  /** Starts a list for each of these first pages. */
  open(locations: readonly ListLocation[], reading: Reading): void {
    for (const location of locations) {
      const { field, firstPage } = location;
      const history = this.#histories.get(field) ?? { longest: 0 };
      this.#histories.set(field, history);
      const start = reading.starts.of(field);
      const list = new PagedList(location, start, history, this.starts.isStreamed(field));
      if (list.isStreamed) this.streamed = list;
      if (reading.lacksPageZero && this.starts.mayStartFromZero(field)) {
        this.#changed.add(list);
        this.askAgain([list]);
      } else {
        const size = sizeAt(field, start, reading.sizes(field));
        this.add(list, list.pageOf(firstPage, { ...start, size, overlap: 0 }), reading);
      }
    }
  }

  /** Adds a page to its list, and starts the lists inside its rows. */
  add(list: PagedList, page: ReceivedPage, reading: Reading): void {
    const problem = list.add(page, reading.sizes);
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
    this.open(listsInPage(list, page, reading), reading);
  }

  /** A mutation may have deleted the list's parent. Then its own page 1 is all there is, and will do if it is the only page. */
  useFirstPage(list: PagedList): boolean {
    const { field, firstPage, parent } = list.location;
    if (this.starts.countsFromZero(field)) return false;
    const { sizes } = parent;
    const size = sizeAt(field, START, sizes(field));
    const page = list.pageOf(firstPage, { ...START, size, overlap: 0 });
    if (field.pagination.next(page).hasMore !== false) return false;
    this.add(list, page, {
      sizes,
      starts: ListStarts.AS_WRITTEN,
      errors: [],
      pages: new Map(),
      lacksPageZero: true,
      isCut: false,
    });
    return true;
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
