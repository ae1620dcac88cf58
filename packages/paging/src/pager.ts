import { isList, type Data } from "@querent/ast";

import { PagingError, type GraphQLErrorEntry } from "./errors";
import { FollowUp, followUpsFor } from "./follow-up/follow-up";
import { routesTo, type Route } from "./follow-up/route";
import { hasPageKey, outermostPagedFields, type PagedField } from "./plan/levels";
import type { Plan } from "./plan/plan";
import {
  QueryWriter,
  sizeAt,
  START,
  type Checkpoint,
  type PageSizes,
  type Query,
} from "./plan/query-writer";
import { FieldErrors, removeInjected } from "./read/field-errors";
import { PagedList } from "./read/list";
import type { ListLocation } from "./read/location";
import type { ReceivedPage } from "./read/page";
import { listsIn, listsInPage } from "./read/scan";

/** A query that is due. Its page sizes are chosen when it is sent, and may be chosen again after a rejection. */
export interface PageQuery {
  /** Whether it asks for a next page, and is not the operation itself. */
  readonly isFollowUp: boolean;
  /** The outermost fields whose page sizes decide how large it is. */
  readonly lists: readonly PagedField[];
  /** Whether an error in its answer may only mean that its list has ended. */
  readonly mayBePastEnd: boolean;
  /** Whether a response key in its answer may be that of a page. */
  readonly isPageKey: (key: string) => boolean;
  readonly write: (sizes: PageSizes) => Query;
  /** Reads the answer to what `write` gave. Returns `false` if its errors have cut a list short. */
  readonly read: (
    data: Data | null | undefined,
    errors: readonly GraphQLErrorEntry[],
    sizes: PageSizes,
  ) => boolean;
}

/** What one answer has brought so far. */
interface Reading {
  readonly sizes: PageSizes;
  readonly errors: readonly GraphQLErrorEntry[];
  readonly pages: Map<PagedList, ReceivedPage>;
  isCut: boolean;
}

/** Fetches one operation whole, without any I/O: it says which queries to send, and reads their answers. */
export class Pager {
  readonly errors: FieldErrors;
  #streamed: PagedList | undefined;
  #data: Data | undefined;
  #hasStarted = false;
  #unfinished: PagedList[] = [];
  /** The lists whose rows in the result are not just those of their first page. */
  readonly #changed = new Set<PagedList>();
  /** The routes back to a list's parent that have not failed yet, the best one first. */
  readonly #routes = new WeakMap<PagedList, readonly Route[]>();
  readonly #histories = new Map<PagedField, PagedList["history"]>();

  /** `stream` is the outermost list, if it is to be handed out a page at a time, and where it starts. */
  constructor(
    private readonly plan: Plan,
    private readonly onPage?: (list: PagedList) => void,
    private readonly stream?: {
      readonly fields: readonly PagedField[];
      readonly start: Checkpoint;
    },
  ) {
    this.errors = new FieldErrors(plan);
  }

  /** The list that is handed out a page at a time, once it has been found. */
  get streamed(): PagedList | undefined {
    return this.#streamed;
  }

  /** The queries that can be sent now. Each is returned once. There are none when the result is whole. */
  due(): PageQuery[] {
    if (!this.#hasStarted) {
      this.#hasStarted = true;
      return [this.#firstQuery()];
    }
    const followUps = followUpsFor(
      this.#unfinished.splice(0),
      (list) => this.#routesOf(list)[0],
      this.plan,
    );
    return followUps.map((followUp) => this.#nextQuery(followUp));
  }

  /** Makes the streamed list's next page due. */
  turnPage(): void {
    if (this.#streamed && !this.#streamed.isDone) this.#unfinished.push(this.#streamed);
  }

  /** The operation's data with every list whole, and injected fields still in it. Of a streamed list, the latest page. */
  result(): Data | undefined {
    for (const list of this.#changed) list.assemble();
    this.#changed.clear();
    return this.#data;
  }

  /** All that has arrived, as the user selected it. */
  partialResult(): Data | undefined {
    removeInjected([this.result()], this.plan.selections, this.plan);
    return this.#data;
  }

  #firstQuery(): PageQuery {
    const { root, selections } = this.plan;
    return {
      isFollowUp: false,
      lists: outermostPagedFields(root),
      mayBePastEnd: false,
      isPageKey: (key) => hasPageKey(root, key),
      write: (sizes) => {
        const writer = new QueryWriter(this.plan);
        return writer.query(
          writer.firstPages(selections, sizes, (field) => this.#startOf(field)),
          false,
        );
      },
      read: (data, errors, sizes) => {
        const reading: Reading = { sizes, errors, pages: new Map(), isCut: false };
        this.#data = data ?? undefined;
        if (data)
          this.#open(listsIn({ object: data, level: root, key: "", indices: [], sizes }), reading);
        this.errors.add(errors, { value: data, depth: 0, pages: reading.pages });
        // A stream has no place to show a null in, so there a null would pass for an empty list.
        const isLost =
          !!this.stream && errors.length > 0 && !this.#streamed?.pages[0]?.lists().some(isList);
        return !!data && !reading.isCut && !isLost;
      },
    };
  }

  #nextQuery(followUp: FollowUp): PageQuery {
    const { field, location, mayHaveEnded } = followUp.leader;
    return {
      isFollowUp: true,
      lists: followUp.isProbe ? [] : [field],
      mayBePastEnd: mayHaveEnded,
      isPageKey: (key) => key === followUp.key || hasPageKey(location.level, key),
      write: (sizes) => followUp.write(sizes),
      read: (data, errors, sizes) => {
        const asked = followUp.pageToAsk(sizes);
        const areWhole = followUp.lists.map((list) => {
          const found = data ? followUp.find(list, data) : undefined;
          const own = errors.filter((error) => !found || !isElsewhere(error, found.path));
          const page = found && list.pageOf(found.value, asked.checkpoint, asked.size);
          if (list.mayHaveEnded && own.length > 0 && !page?.lists().some(isList))
            return this.#end(list);
          if (!page) return this.#tryNextRoute(list, followUp.routeOf(list), own);
          if (followUp.isProbe && page.taken > 0) return this.#goOnAfterProbe(list);

          const reading: Reading = { sizes, errors: own, pages: new Map(), isCut: false };
          this.#add(list, page, reading);
          const { pages } = reading;
          this.errors.add(own, {
            list,
            value: page.value,
            depth: found.path.length,
            rowsBefore: page.countBefore,
            pages,
          });
          return !reading.isCut;
        });
        return areWhole.every(Boolean);
      },
    };
  }

  /** Starts a list for each of these first pages. */
  #open(locations: readonly ListLocation[], reading: Reading): void {
    for (const location of locations) {
      const { field, firstPage } = location;
      const history = this.#histories.get(field) ?? { longest: 0 };
      this.#histories.set(field, history);
      const start = this.#startOf(field);
      const list = new PagedList(location, start, history, !!this.stream?.fields.includes(field));
      if (list.isStreamed) this.#streamed = list;
      this.#add(
        list,
        list.pageOf(firstPage, start, sizeAt(field, start, reading.sizes(field))),
        reading,
      );
    }
  }

  /** Adds a page to its list, and starts the lists inside its rows. */
  #add(list: PagedList, page: ReceivedPage, reading: Reading): void {
    const problem = list.add(page);
    reading.pages.set(list, page);
    if (list.pages.length > 1 || page.taken < page.length || list.isStreamed)
      this.#changed.add(list);
    // If an error has nulled part of the page, that error explains more than the problem does.
    if (problem && reading.errors.length > 0 && page.hasNulls()) reading.isCut = true;
    else if (problem) throw new PagingError(list.path, problem);
    if (!list.isDone && !list.isStreamed) this.#unfinished.push(list);
    if (list.field.isAll) this.onPage?.(list);
    this.#open(listsInPage(list, page, reading.sizes), reading);
  }

  #end(list: PagedList): true {
    const problem = list.end();
    if (problem) throw new PagingError(list.path, problem);
    this.onPage?.(list);
    return true;
  }

  #goOnAfterProbe(list: PagedList): true {
    list.noteMoreRows();
    this.#unfinished.push(list);
    return true;
  }

  /** The route did not reach the list's parent. Returns `false` if the errors are what ends the list. */
  #tryNextRoute(
    list: PagedList,
    { lookUp, steps }: Route,
    errors: readonly GraphQLErrorEntry[],
  ): boolean {
    const others = this.#routesOf(list).slice(1);
    this.#routes.set(list, others);
    if (others.length > 0 && errors.every(({ path }) => path?.length)) {
      this.#unfinished.push(list);
      return true;
    }
    // Some servers report an id that they no longer know as an error.
    const causes = errors.filter(({ path }) => !lookUp || path?.length !== 1);
    if (causes.length === 0) {
      const advice =
        steps.at(-1)?.check === "everything"
          ? ", or changed. Select its id, leave out fields that change, or run"
          : ". Run";
      throw new PagingError(
        list.path,
        `Its parent moved or vanished between pages${advice} the operation again.`,
      );
    }
    const depth = steps.reduce((sum, { indices }) => sum + 1 + indices.length, lookUp ? 2 : 1);
    this.errors.add(causes, { list, depth, rowsBefore: list.checkpoint.count });
    return false;
  }

  #routesOf(list: PagedList): readonly Route[] {
    const routes =
      this.#routes.get(list) ??
      routesTo(list.location.parent, this.plan.operation.node.operation === "query");
    this.#routes.set(list, routes);
    return routes;
  }

  #startOf(field: PagedField): Checkpoint {
    return this.stream?.fields.includes(field) ? this.stream.start : START;
  }
}

/** Whether an error belongs to a neighbour of the page at this path, or to an identity check. An unknown root may be the page's. */
function isElsewhere({ path = [] }: GraphQLErrorEntry, pagePath: readonly unknown[]): boolean {
  return path[0] === pagePath[0] && pagePath.some((key, index) => (path[index] ?? key) !== key);
}
