import { isList, refuse, type Data } from "@querent/ast";

import { PagingError, type GraphQLErrorEntry, type Path } from "./errors";
import { FollowUp, followUpsFor } from "./follow-up/follow-up";
import { depthOf, routesTo, type Route } from "./follow-up/route";
import { ShortLists } from "./follow-up/short-lists";
import {
  everyPagedField,
  outermostPagedFields,
  pagedNamesOn,
  type PagedField,
} from "./plan/levels";
import type { Plan } from "./plan/plan";
import { QueryWriter, type PageSizes, type Query, type Streamed } from "./plan/query-writer";
import { RUN_AGAIN } from "./read/boundary";
import { FieldErrors, removeInjected } from "./read/field-errors";
import type { PagedList } from "./read/list";
import { ListSet, type Reading } from "./read/list-set";
import { listsIn } from "./read/scan";

const NO_START =
  ".all() cannot tell whether the first page is 0 or 1. Say which, as in .all({ by: { firstPage: 1 } }).";

/** The server's answer to one query. */
export interface Answer {
  readonly data: Data | null | undefined;
  readonly errors: readonly GraphQLErrorEntry[];
  /** Whether the errors are known to say nothing of the query, as a rate limit or an expired token does. */
  readonly isNotAboutQuery?: boolean;
}

/** A query that is due. Its page sizes are chosen when it is sent, and may be chosen again after a rejection. */
export interface PageQuery {
  /** Whether it asks for a next page, and is not the operation itself. */
  readonly isFollowUp: boolean;
  /** The outermost fields whose page sizes decide how large it is. */
  readonly lists: readonly PagedField[];
  /** Whether an error may only mean that its page does not exist. */
  readonly mayFail?: boolean;
  /** The names of the paged fields on a path in its answer, from one of `lists` inwards. */
  readonly listsOn: (path: Path) => readonly string[];
  readonly write: (sizes: PageSizes) => Query;
  /** Reads the answer to what `write` gave. Returns `false` if its errors have cut a list short. */
  readonly read: (answer: Answer, sizes: PageSizes) => boolean;
}

/** Fetches one operation whole, without any I/O: it says which queries to send, and reads their answers. */
export class Pager {
  readonly errors: FieldErrors;
  #data: Data | undefined;
  #isFirstDue = true;
  readonly #lists: ListSet;
  /** Once a route back to a list's parent has failed: the routes that are left, the best one first. */
  readonly #routes = new WeakMap<PagedList, readonly Route[]>();
  readonly #shortLists = new ShortLists();

  constructor(
    private readonly plan: Plan,
    private readonly stream?: Streamed,
    onPage?: (list: PagedList) => void,
  ) {
    const isResumed = (field: PagedField): boolean =>
      !!stream?.fields.includes(field) && !!stream.start.position;
    const unknown = everyPagedField(outermostPagedFields(plan.root)).find(
      (field) => field.isAll && field.pagination.lacksStart && !isResumed(field),
    );
    if (unknown) refuse({ code: "invalid-selection", problem: `${unknown.name}: ${NO_START}` });
    this.errors = new FieldErrors(plan);
    this.#lists = new ListSet(stream, onPage);
  }

  /** The list that is handed out a page at a time, once it has been found. */
  get streamed(): PagedList | undefined {
    return this.#lists.streamed;
  }

  /** The queries that can be sent now. Each is returned once. There are none when the result is whole. */
  due(): PageQuery[] {
    if (this.#isFirstDue) {
      this.#isFirstDue = false;
      return [this.#firstQuery()];
    }
    const { ask, wait, ended } = this.#shortLists.sort(this.#lists.takeUnfinished());
    this.#lists.askAgain(wait);
    for (const list of ended) this.#lists.end(list);
    const followUps = followUpsFor(ask, (list) => this.#routesOf(list)[0], this.plan);
    return followUps.map((followUp) => this.#nextQuery(followUp));
  }

  /** Makes the streamed list's next page due. */
  turnPage(): void {
    if (this.streamed?.isDone === false) this.#lists.askAgain([this.streamed]);
  }

  /** The operation's data with every list whole, and injected fields still in it. Of a streamed list, the latest page. */
  result(): Data | undefined {
    this.#lists.assemble();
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
      listsOn: (path) => pagedNamesOn(root, path),
      write: (sizes) => {
        const writer = new QueryWriter(this.plan);
        return writer.query(writer.firstPages(selections, sizes, this.stream), false);
      },
      read: ({ data, errors }, sizes) => {
        const reading: Reading = { sizes, errors, pages: new Map(), isCut: false };
        this.#data = data ?? undefined;
        if (data) {
          this.#lists.open(
            listsIn({ object: data, level: root, key: "", indices: [], sizes }),
            reading,
          );
        }
        this.errors.add(errors, { value: data, depth: 0, pages: reading.pages });
        // A stream has no place to show a null in, so there a null would pass for an empty list.
        const isLost =
          !!this.stream && errors.length > 0 && !this.streamed?.pages[0]?.lists().some(isList);
        return !!data && !reading.isCut && !isLost;
      },
    };
  }

  #nextQuery(followUp: FollowUp): PageQuery {
    const { field, mayHaveEnded } = followUp.leader;
    return {
      isFollowUp: true,
      lists: followUp.isProbe ? [] : [field],
      mayFail: mayHaveEnded,
      listsOn: (path) => followUp.listsOn(path),
      write: (sizes) => followUp.write(sizes),
      read: (answer, sizes) =>
        followUp.lists.map((list) => this.#continue(list, followUp, answer, sizes)).every(Boolean),
    };
  }

  /** Reads one list's part of a follow-up's answer. Returns `false` if the errors have cut the list short. */
  #continue(list: PagedList, followUp: FollowUp, answer: Answer, sizes: PageSizes): boolean {
    const asked = followUp.pageToAsk(sizes);
    const found = answer.data ? followUp.find(list, answer.data) : undefined;
    const errors = answer.errors.filter(
      (error) => !found || !isElsewhere(error, found.path, answer.data ?? {}),
    );
    const received = found && list.pageOf(found.value, asked);
    const hasFailed = errors.length > 0 && !received?.lists().some(isList);
    if (hasFailed && list.mayHaveEnded && !answer.isNotAboutQuery) return this.#lists.end(list);
    if (!found || !received) {
      return this.#tryNextRoute(list, followUp.routeOf(list), { ...answer, errors });
    }

    if (followUp.isProbe && !hasFailed) this.#shortLists.noteProbe(list, received.taken > 0);
    if (followUp.isProbe && received.taken > 0) {
      list.noteMoreRows();
      return this.#lists.askAgain([list]);
    }
    const page =
      followUp.isProbe || hasFailed
        ? received
        : list.alignedPageOf(found.value, asked, found.before);
    if (!page) return this.#lists.askAgain([list]);

    const reading: Reading = { sizes, errors, pages: new Map(), isCut: false };
    this.#lists.add(list, page, reading);
    const { pages } = reading;
    this.errors.add(errors, {
      list,
      value: page.value,
      depth: found.path.length,
      rowsBefore: page.countBefore,
      pages,
    });
    return !reading.isCut;
  }

  /** The route did not reach the list's parent. Returns `false` if the errors are what ends the list. */
  #tryNextRoute(list: PagedList, route: Route, { errors, isNotAboutQuery }: Answer): boolean {
    const others = this.#routesOf(list).slice(1);
    this.#routes.set(list, others);
    // The errors may come from another parent that the route found, which rejects this list's cursor.
    if (others.length > 0 && !isNotAboutQuery) return this.#lists.askAgain([list]);
    // Some servers report an id that they no longer know as an error.
    const causes = errors.filter(
      ({ path }) => isNotAboutQuery || !route.lookUp || path?.length !== 1,
    );
    if (causes.length === 0) {
      const advice =
        route.steps.at(-1)?.check === "everything"
          ? ", or changed. Select its id, or leave out fields that change."
          : ".";
      throw new PagingError(
        list.path,
        `Its parent moved or vanished between pages${advice}${RUN_AGAIN}`,
      );
    }
    this.errors.add(causes, { list, depth: depthOf(route), rowsBefore: list.checkpoint.count });
    return false;
  }

  #routesOf(list: PagedList): readonly Route[] {
    return (
      this.#routes.get(list) ??
      routesTo(list.location.parent, this.plan.operation.node.operation === "query")
    );
  }
}

/** Whether an error is in some other part of the data than the page at this path, such as a neighbour or an identity check. */
function isElsewhere(
  { path = [] }: GraphQLErrorEntry,
  pagePath: readonly unknown[],
  data: Data,
): boolean {
  return (
    Object.hasOwn(data, path[0] ?? "") &&
    pagePath.some((key, index) => (path[index] ?? key) !== key)
  );
}
