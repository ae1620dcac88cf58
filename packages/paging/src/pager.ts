import { isList, type Data } from "@querent/ast";

import { PagingError, type GraphQLErrorEntry, type Path } from "./errors";
import { FollowUp, followUpsFor } from "./follow-up/follow-up";
import { depthOf, forProbe, routesTo, type Route } from "./follow-up/route";
import { START, type Aim, type PageSizes } from "./plan/asked-page";
import { keyBefore, outermostPagedFields, pagedNamesOn, type PagedField } from "./plan/levels";
import type { Plan } from "./plan/plan";
import { QueryWriter, type Query } from "./plan/query-writer";
import { withPages } from "./read/assemble";
import { FieldErrors } from "./read/field-errors";
import { aimOf, type PagedList, type Streaming } from "./read/list";
import { ListSet, type Reading } from "./read/list-set";
import { listsIn } from "./read/scan";
import { visitFields } from "./read/visit-fields";

const PARENT_GONE = "Its parent moved or vanished between pages";
const OR_CHANGED = ", or changed. Select its id, or leave out fields that change.";

/** The server's answer to one query. */
export interface Answer {
  readonly data: Data | null | undefined;
  readonly errors: readonly GraphQLErrorEntry[];
  /** Whether the errors are known to say nothing of the query, as a rate limit or an expired token does. */
  readonly isNotAboutQuery?: boolean;
}

/** "cut": the answer's errors have cut a list short. */
type Verdict = "read" | "cut";

/** What an answer has done for one list. */
type Effect = Verdict | "again" | "ended";

/** A query that is due. Its page sizes are chosen when it is sent, and may be chosen again after a rejection. */
export interface PageQuery {
  /** The outermost fields whose page sizes decide how large it is. */
  readonly lists: readonly PagedField[];
  /** The fields whose pages are never made small to save quota: the one that it goes on with, or that is streamed. */
  readonly fullSized?: readonly PagedField[] | undefined;
  /** Whether an error may only mean that its page does not exist. */
  readonly mayFail?: boolean;
  /** The names of the paged fields on a path in its answer, from one of `lists` inwards. */
  readonly listsOn?: (path: Path) => readonly string[];
  readonly write: (sizes: PageSizes) => WrittenQuery;
}

/** The same with its sizes chosen. */
export interface WrittenQuery extends Query {
  /** Whether it asks for a next page, and is not the operation itself. */
  readonly isFollowUp?: boolean;
  /** For a probe, which cannot shrink: makes ordinary next pages due in its place. */
  readonly giveWay?: (() => void) | undefined;
  /** Absent for an operation without `.all()`. */
  readonly read?: (answer: Answer) => Verdict;
}

export interface StreamOptions extends Omit<Streaming, "stopsAt"> {
  /** Whether the list stops before a row. It gets the operation's data with just that row in the list. */
  readonly until?: ((data: unknown, field: PagedField) => boolean) | undefined;
}

/** Fetches one operation whole, without any I/O: it says which queries to send, and reads their answers. */
export class Pager {
  readonly errors: FieldErrors;
  #data: Data | undefined;
  readonly #lists: ListSet;
  /** Once a route back to a list's parent has failed: the routes that are left, the best one first. */
  readonly #routes = new WeakMap<PagedList, readonly Route[]>();

  constructor(
    private readonly plan: Plan,
    private readonly stream?: StreamOptions,
    onPage?: (list: PagedList) => void,
  ) {
    this.errors = new FieldErrors(plan);
    const until = stream?.until;
    const stopsAt: Streaming["stopsAt"] =
      until && ((list, page) => until(withPages(this.#data, list, [page]), list.field));
    this.#lists = new ListSet(stream && { ...stream, stopsAt }, onPage);
  }

  /** The list that is handed out a page at a time, once it has been found. */
  get streamed(): PagedList | undefined {
    return this.#lists.streamed;
  }

  /** The operation itself, with the first page of each list. */
  get first(): PageQuery {
    const { plan, stream } = this;
    const startOf = (field: PagedField): Aim =>
      stream?.fields.includes(field) ? aimOf(field, stream.start, stream.enough) : START;
    return {
      lists: outermostPagedFields(plan.root),
      fullSized: stream?.fields,
      listsOn: (path) => pagedNamesOn(plan.root, path),
      write: (sizes) => {
        const writer = new QueryWriter(plan);
        const query = writer.query(writer.firstPages(plan.selections, sizes, startOf), false);
        return { ...query, read: (answer) => this.#start(answer, sizes) };
      },
    };
  }

  /** The follow-ups that can be sent now. Each is returned once. There are none when the result is whole. */
  due(): PageQuery[] {
    const routes = this.#lists.takeUnfinished().map((list): [PagedList, Route] => {
      const [route = { steps: [] }] = this.#routesOf(list);
      return [list, list.toProbe ? forProbe(route) : route];
    });
    return followUpsFor(routes, this.plan).map((followUp) => this.#nextQuery(followUp));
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
    const { operation, selections, injected } = this.plan;
    const node = { ...operation.prepared.node, selections };
    visitFields(this.result(), { node }, (object, { key }) => {
      if (injected.has(key)) Reflect.deleteProperty(object, key);
    });
    return this.#data;
  }

  #start({ data, errors: all }: Answer, sizes: PageSizes): Verdict {
    const before: Path = (data && this.stream?.fields.map(keyBefore)) ?? [];
    const errors = all.filter(({ path = [] }) => !path.some((key) => before.includes(key)));
    const reading: Reading = { sizes, errors, owners: new Map(), isCut: false };
    this.#data = data ?? undefined;
    const root = data && { object: data, level: this.plan.root, key: "", indices: [], sizes };
    if (root) this.#lists.open(listsIn(root), reading);
    this.errors.add(errors, { value: data, depth: 0, owners: reading.owners });
    // A stream has no place to show a null in, so there a null would pass for an empty list.
    const hasRows = [...reading.owners.values()].some(([list]) => list.isStreamed);
    const isLost = !!this.stream && errors.length > 0 && !hasRows;
    return !data || reading.isCut || isLost ? "cut" : "read";
  }

  #nextQuery(followUp: FollowUp): PageQuery {
    const { leader, isProbe, routes } = followUp;
    const giveWay = (): void => routes.forEach((_, list) => this.#lists.askAgain(list));
    const read = (answer: Answer, sizes: PageSizes): Verdict => {
      const steps = [...routes.keys()].map((list) => {
        const step = this.#continue(list, followUp, answer, sizes);
        if (step === "again") this.#lists.askAgain(list);
        if (step === "ended") this.#lists.end(list);
        return step;
      });
      return steps.includes("cut") ? "cut" : "read";
    };
    return {
      lists: isProbe ? [] : [leader.field],
      fullSized: [leader.field],
      mayFail: leader.mayHaveEnded,
      listsOn: (path) => followUp.listsOn(path),
      write: (sizes) => ({
        ...followUp.write(sizes),
        isFollowUp: true,
        giveWay: isProbe ? giveWay : undefined,
        read: (answer) => read(answer, sizes),
      }),
    };
  }

  /** Reads one list's part of a follow-up's answer. */
  #continue(list: PagedList, followUp: FollowUp, answer: Answer, sizes: PageSizes): Effect {
    const asked = followUp.pageToAsk(sizes);
    const data = answer.data ?? {};
    const found = followUp.find(list, data);
    const errors = answer.errors.filter((error) => !found || !isElsewhere(error, found.path, data));
    const received = found && list.pageOf(found.value, asked);
    const hasRows = !!received?.lists.some(isList);
    if (errors.length > 0 && !hasRows && list.mayHaveEnded && !answer.isNotAboutQuery) {
      return "ended";
    }
    // A probe can only show that a list has ended. Otherwise its next page is asked for as usual.
    if (followUp.isProbe && hasRows) return received?.taken === 0 ? "ended" : "again";
    if (followUp.isProbe && !answer.isNotAboutQuery) return "again";
    if (!found || !received) return this.#tryNextRoute(list, followUp.route, { ...answer, errors });

    const page = list.joinedPageOf(found.value, asked, found.before);
    if (!page) return "again";

    const reading: Reading = { sizes, errors, owners: new Map(), isCut: false };
    this.#lists.add(list, page, reading);
    const { value, countBefore: rowsBefore } = page;
    const { owners } = reading;
    this.errors.add(errors, { list, value, depth: found.path.length, rowsBefore, owners });
    return reading.isCut ? "cut" : "read";
  }

  /** The route did not reach the list's parent. */
  #tryNextRoute(list: PagedList, route: Route, { errors, isNotAboutQuery }: Answer): Effect {
    const others = [...this.#routesOf(list)].slice(1);
    this.#routes.set(list, others);
    // The errors may come from another parent that the route found, which rejects this list's cursor.
    if (others.length > 0 && !isNotAboutQuery) return "again";
    // Some servers report an id that they no longer know as an error.
    const isGone = ({ path }: GraphQLErrorEntry): boolean => !!route.lookUp && path?.length === 1;
    const causes = isNotAboutQuery ? errors : errors.filter((error) => !isGone(error));
    if (causes.length === 0) {
      const end = route.steps.at(-1)?.check === "everything" ? OR_CHANGED : ".";
      throw new PagingError(list.path, "list-changed", PARENT_GONE + end);
    }
    this.errors.add(causes, { list, depth: depthOf(route), rowsBefore: list.checkpoint.count });
    return "cut";
  }

  #routesOf(list: PagedList): Iterable<Route> {
    // After a first page, the shared route costs no more than the query that was accepted.
    const isShared = !!list.toProbe && list.pages.length === 1;
    return this.#routes.get(list) ?? routesTo(list.location.parent, this.plan.isQuery, isShared);
  }
}

/** Whether an error is in some other part of the data than the page at this path, such as a neighbour or an identity check. */
function isElsewhere({ path = [] }: GraphQLErrorEntry, pagePath: Path, data: Data): boolean {
  const leavesPath = pagePath.some((key, index) => (path[index] ?? key) !== key);
  return leavesPath && Object.hasOwn(data, path[0] ?? "");
}
