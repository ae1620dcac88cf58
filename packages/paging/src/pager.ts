import { isList, refuse, type Data } from "@querent/ast";

import { PagingError, type GraphQLErrorEntry, type Path } from "./errors";
import { FollowUp, followUpsFor } from "./follow-up/follow-up";
import { depthOf, routesTo, type Route } from "./follow-up/route";
import { START, type Aim, type PageSizes } from "./plan/asked-page";
import {
  everyPagedField,
  keyBefore,
  outermostPagedFields,
  pagedNamesOn,
  type PagedField,
} from "./plan/levels";
import type { Plan } from "./plan/plan";
import { QueryWriter, type Query } from "./plan/query-writer";
import { withPages } from "./read/assemble";
import { FieldErrors, removeInjected } from "./read/field-errors";
import { aimOf, type PagedList } from "./read/list";
import { ListSet, type Reading, type Streamed } from "./read/list-set";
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

/** "cut": the answer's errors have cut a list short. */
type Verdict = "read" | "cut";

/** A query that is due. Its page sizes are chosen when it is sent, and may be chosen again after a rejection. */
export interface PageQuery {
  /** Whether it asks for a next page, and is not the operation itself. */
  readonly isFollowUp: boolean;
  /** The outermost fields whose page sizes decide how large it is. */
  readonly lists: readonly PagedField[];
  /** The fields whose pages are never made small to save quota: the one that it goes on with, or that is streamed. */
  readonly fullSized: readonly PagedField[];
  /** Whether an error may only mean that its page does not exist. */
  readonly mayFail?: boolean;
  /** For a probe, which cannot shrink: makes ordinary next pages due in its place. */
  readonly giveWay?: (() => void) | undefined;
  /** The names of the paged fields on a path in its answer, from one of `lists` inwards. */
  readonly listsOn: (path: Path) => readonly string[];
  readonly write: (sizes: PageSizes) => Query;
  /** Reads the answer to what `write` gave. */
  readonly read: (answer: Answer, sizes: PageSizes) => Verdict;
}

export interface StreamOptions extends Omit<Streamed, "stopsAt"> {
  /** Whether the list stops before a row. It gets the operation's data with just that row in the list. */
  readonly until?: ((data: unknown, field: PagedField) => boolean) | undefined;
}

/** Fetches one operation whole, without any I/O: it says which queries to send, and reads their answers. */
export class Pager {
  readonly errors: FieldErrors;
  #data: Data | undefined;
  #isFirstDue = true;
  readonly #lists: ListSet;
  /** Once a route back to a list's parent has failed: the routes that are left, the best one first. */
  readonly #routes = new WeakMap<PagedList, readonly Route[]>();

  constructor(
    private readonly plan: Plan,
    private readonly stream?: StreamOptions,
    onPage?: (list: PagedList) => void,
  ) {
    const unknown = everyPagedField(outermostPagedFields(plan.root)).find(
      (field) => field.isAll && field.pagination.lacksStart,
    );
    if (unknown) refuse({ code: "invalid-selection", problem: `${unknown.name}: ${NO_START}` });
    this.errors = new FieldErrors(plan);
    const until = stream?.until;
    const stopsAt: Streamed["stopsAt"] =
      until && ((list, page) => until(withPages(this.#data, list, [page]), list.field));
    this.#lists = new ListSet(stream && { ...stream, stopsAt }, onPage);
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
    const followUps = followUpsFor(
      this.#lists.takeUnfinished(),
      (list) => this.#routesOf(list)[0],
      this.plan,
    );
    return followUps.map((followUp) => this.#nextQuery(followUp));
  }

  /** Makes the streamed list's next page due. */
  turnPage(): void {
    if (this.streamed?.isDone === false) this.#lists.askAgain(this.streamed);
  }

  /** The operation's data with every list whole, and injected fields still in it. Of a streamed list, the rows since the last result. */
  result(): Data | undefined {
    this.#lists.assemble();
    const list = this.streamed;
    if (list) this.#data = withPages(this.#data, list, list.takePages()) as Data; // a copy of an object is one
    return this.#data;
  }

  /** All that has arrived, as the user selected it. */
  partialResult(): Data | undefined {
    removeInjected([this.result()], this.plan.selections, this.plan);
    return this.#data;
  }

  #firstQuery(): PageQuery {
    const { root, selections } = this.plan;
    const startOf = (field: PagedField): Aim =>
      this.stream?.fields.includes(field) ? aimOf(this.stream) : START;
    return {
      isFollowUp: false,
      lists: outermostPagedFields(root),
      fullSized: this.stream?.fields ?? [],
      listsOn: (path) => pagedNamesOn(root, path),
      write: (sizes) => {
        const writer = new QueryWriter(this.plan);
        return writer.query(writer.firstPages(selections, sizes, startOf), false);
      },
      read: (answer, sizes) => this.#start(answer, sizes),
    };
  }

  #start({ data, errors: all }: Answer, sizes: PageSizes): Verdict {
    const before = this.stream?.fields.map(keyBefore) ?? [];
    const errors = all.filter(
      ({ path }) => !data || !path?.some((key) => before.includes(String(key))),
    );
    const reading: Reading = { sizes, errors, pages: new Map(), isCut: false };
    this.#data = data ?? undefined;
    if (data) {
      this.#lists.open(
        listsIn({ object: data, level: this.plan.root, key: "", indices: [], sizes }),
        reading,
      );
    }
    this.errors.add(errors, { value: data, depth: 0, pages: reading.pages });
    // A stream has no place to show a null in, so there a null would pass for an empty list.
    const streamed = this.streamed && reading.pages.get(this.streamed);
    const isLost = !!this.stream && errors.length > 0 && !streamed?.lists.some(isList);
    return !data || reading.isCut || isLost ? "cut" : "read";
  }

  #nextQuery(followUp: FollowUp): PageQuery {
    const { field, mayHaveEnded } = followUp.leader;
    const giveWay = (): void => {
      for (const list of followUp.lists) {
        list.noteProbe();
        this.#lists.askAgain(list);
      }
    };
    return {
      isFollowUp: true,
      lists: followUp.isProbe ? [] : [field],
      fullSized: [field],
      mayFail: mayHaveEnded,
      giveWay: followUp.isProbe ? giveWay : undefined,
      listsOn: (path) => followUp.listsOn(path),
      write: (sizes) => followUp.write(sizes),
      read: (answer, sizes) => {
        const steps = followUp.lists.map((list) => {
          const step = this.#continue(list, followUp, answer, sizes);
          if (step === "again") this.#lists.askAgain(list);
          if (step === "ended") this.#lists.end(list);
          return step;
        });
        return steps.includes("cut") ? "cut" : "read";
      },
    };
  }

  /** Reads one list's part of a follow-up's answer. */
  #continue(
    list: PagedList,
    followUp: FollowUp,
    answer: Answer,
    sizes: PageSizes,
  ): Verdict | "again" | "ended" {
    const asked = followUp.pageToAsk(sizes);
    const found = answer.data ? followUp.find(list, answer.data) : undefined;
    const errors = answer.errors.filter(
      (error) => !found || !isElsewhere(error, found.path, answer.data ?? {}),
    );
    const received = found && list.pageOf(found.value, asked);
    const hasRows = !!received?.lists.some(isList);
    if (errors.length > 0 && !hasRows && list.mayHaveEnded && !answer.isNotAboutQuery) {
      return "ended";
    }
    if (!found || !received) {
      return this.#tryNextRoute(list, followUp.routeOf(list), { ...answer, errors });
    }

    if (followUp.isProbe && hasRows) {
      list.noteProbe();
      return received.taken > 0 ? "again" : "ended";
    }
    const page = list.joinedPageOf(found.value, asked, found.before);
    if (!page) return "again";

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
    return reading.isCut ? "cut" : "read";
  }

  /** The route did not reach the list's parent. */
  #tryNextRoute(
    list: PagedList,
    route: Route,
    { errors, isNotAboutQuery }: Answer,
  ): "again" | "cut" {
    const others = this.#routesOf(list).slice(1);
    this.#routes.set(list, others);
    // The errors may come from another parent that the route found, which rejects this list's cursor.
    if (others.length > 0 && !isNotAboutQuery) return "again";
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
        "list-changed",
        `Its parent moved or vanished between pages${advice}`,
      );
    }
    this.errors.add(causes, { list, depth: depthOf(route), rowsBefore: list.checkpoint.count });
    return "cut";
  }

  #routesOf(list: PagedList): readonly Route[] {
    return (
      this.#routes.get(list) ??
      routesTo(
        list.location.parent,
        this.plan.operation.node.operation === "query",
        // After a first page, the shared route costs no more than the query that was accepted.
        list.needsProbe && list.pages.length === 1,
      )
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
