import { isList, type Data } from "@querent/ast";

import {
  QueryWriter,
  sizeAt,
  START,
  type Checkpoint,
  type Query,
  type PageSizes,
} from "./plan/query-writer";
import { PagingError, type Path } from "./errors";
import { FieldErrors, removeInjected, type FieldError } from "./read/field-errors";
import { FollowUp, type PageRequest } from "./follow-up/follow-up";
import { hasPageKey, treeOf, type PagedField, type PagedTree } from "./plan/levels";
import { PagedList } from "./read/list";
import { ReceivedPage } from "./read/page";
import type { Plan } from "./plan/plan";
import { Scan } from "./read/scan";
import { pathOf, rowPathOf, type RowPath } from "./read/location";

export interface Answer<Entry> {
  readonly data: Data | null | undefined;
  readonly errors?: readonly Entry[] | undefined;
}

/** A query that is due. Its page sizes are chosen when it is sent, and may be chosen again. */
export interface Ask<Entry> {
  /** Whether it asks for a next page, and is not the operation itself. */
  readonly isFollowUp: boolean;
  /** The fields whose page sizes decide how large it is. */
  readonly tree: readonly PagedTree[];
  /** Whether an error in its answer may only mean that its list has ended. */
  readonly mayBePastEnd: boolean;
  /** Whether a response key in its answer may be that of a page. */
  readonly isPageKey: (key: string) => boolean;
  readonly write: (sizes: PageSizes) => Query;
  /** Takes in the answer to what `write` gave. `false` if its errors have cut a list short. */
  accept(answer: Answer<Entry>, sizes: PageSizes): boolean;
}

export interface PagerOptions {
  /** The outermost list, if it is to be handed out a page at a time, and where it starts. */
  readonly stream?:
    { readonly fields: readonly PagedField[]; readonly start: Checkpoint } | undefined;
  readonly onPage?: ((list: PagedList, path: () => Path) => void) | undefined;
}

const rowPathTo = ({ location }: PagedList): RowPath => [
  ...rowPathOf(location.parent),
  location.key,
  ...location.indices,
];

/** Fetches one operation whole, without any I/O: it says what to ask, and takes in the answers. */
export class Pager<Entry extends FieldError> {
  readonly errors: FieldErrors<Entry>;
  /** The list that is handed out a page at a time, once it has been found. */
  streamed: PagedList | undefined;
  #data: Data | undefined;
  #hasStarted = false;
  #unfinished: PagedList[] = [];
  /** The lists whose rows in the result are not just those of their first page. */
  readonly #changed = new Set<PagedList>();

  constructor(
    private readonly plan: Plan,
    private readonly options: PagerOptions = {},
  ) {
    this.errors = new FieldErrors(plan);
  }

  /** The queries that can be sent now. Each is handed over once. None, when the result is whole. */
  due(): Ask<Entry>[] {
    if (this.#hasStarted) {
      return FollowUp.for(this.#unfinished.splice(0), this.plan).map((one) => this.#next(one));
    }
    this.#hasStarted = true;
    return [this.#first()];
  }

  /** Makes the streamed list's next page due. */
  turnPage(): void {
    if (this.streamed && !this.streamed.isDone) this.#unfinished.push(this.streamed);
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

  #startOf(field: PagedField): Checkpoint {
    return this.options.stream?.fields.includes(field) ? this.options.stream.start : START;
  }

  #first(): Ask<Entry> {
    return {
      isFollowUp: false,
      tree: treeOf(this.plan.root),
      mayBePastEnd: false,
      isPageKey: (key) => hasPageKey(this.plan.root, key),
      write: (sizes) => {
        const writer = new QueryWriter(this.plan);
        return writer.query(
          writer.firstPages(this.plan.selections, sizes, (field) => this.#startOf(field)),
          false,
        );
      },
      accept: ({ data, errors = [] }, sizes) => {
        const intake = this.#intake(sizes, errors);
        if (data) {
          this.#data = data;
          intake.scan.object({ object: data, level: this.plan.root, key: "", indices: [], sizes });
        }
        for (const error of errors) this.errors.add(error, [], data, error.path ?? []);
        // A stream has no place to show a null in, so there it would pass for an empty list.
        const isLost =
          !!this.options.stream &&
          errors.length > 0 &&
          !this.streamed?.pages[0]?.lists().some(isList);
        return !!data && !intake.isCut && !isLost;
      },
    };
  }

  #next(followUp: FollowUp): Ask<Entry> {
    const { field, location } = followUp.leader;
    return {
      isFollowUp: true,
      tree: followUp.isProbe ? [] : [{ field, below: treeOf(location.level) }],
      mayBePastEnd: followUp.leader.mayHaveEnded,
      isPageKey: (key) => key === followUp.key || hasPageKey(location.level, key),
      write: (sizes) => followUp.write(sizes),
      accept: (answer, sizes) => {
        const request = followUp.requestWith(sizes);
        const wholes = followUp.lists.map((list) =>
          this.#continue(list, followUp, answer, sizes, request),
        );
        return wholes.every(Boolean);
      },
    };
  }

  #continue(
    list: PagedList,
    followUp: FollowUp,
    { data, errors = [] }: Answer<Entry>,
    sizes: PageSizes,
    { checkpoint, size }: PageRequest,
  ): boolean {
    const found = data ? followUp.find(list, data) : undefined;
    const page = found && new ReceivedPage(list.field, found.value, checkpoint, size, list.limit);
    // The errors of a list's neighbours, or in a proof, are not this list's. An unknown path may be.
    const own = errors.filter(
      ({ path = [] }) =>
        !found ||
        path[0] !== found.path[0] ||
        found.path.every((key, index) => (path[index] ?? key) === key),
    );

    if (list.mayHaveEnded && own.length > 0 && !page?.lists().some(isList)) {
      this.#refuseIf(list, list.end());
      this.options.onPage?.(list, () => pathOf(rowPathTo(list)));
      return true;
    }
    if (!page) return this.#tryNextRoute(list, followUp, own);
    if (followUp.isProbe && page.taken > 0) {
      list.hasMoreRows = true;
      this.#unfinished.push(list);
      return true;
    }
    const intake = this.#intake(sizes, own);
    intake.take(list, page);
    for (const error of own) {
      const below = error.path?.slice(found.path.length) ?? [];
      this.errors.add(error, rowPathTo(list), page.value, below, checkpoint.count);
    }
    return !intake.isCut;
  }

  #tryNextRoute(list: PagedList, followUp: FollowUp, errors: readonly Entry[]): boolean {
    const { lookUp, steps } = followUp.routeOf(list);
    const concernsAll = errors.some(({ path }) => !path?.length);
    list.routes = list.routes?.slice(1);
    if (list.routes?.length && !concernsAll) {
      this.#unfinished.push(list);
      return true;
    }
    // Some servers report an id that they no longer know as an error.
    const telling = errors.filter(({ path }) => !lookUp || path?.length !== 1);
    if (telling.length === 0) {
      const advice =
        steps.at(-1)?.check === "everything"
          ? ", or changed. Select its id, leave out fields that change, or run"
          : ". Run";
      this.#refuseIf(
        list,
        `Its parent moved or vanished between pages${advice} the operation again.`,
      );
    }
    const depth = steps.reduce((sum, { indices }) => sum + 1 + indices.length, lookUp ? 2 : 1);
    for (const error of telling) {
      this.errors.add(
        error,
        rowPathTo(list),
        undefined,
        error.path?.slice(depth) ?? [],
        list.checkpoint.count,
      );
    }
    return false;
  }

  /** Takes in the pages of one answer. */
  #intake(sizes: PageSizes, errors: readonly Entry[]): Intake {
    const { rowsIn } = this.errors;
    rowsIn.clear();
    const intake: Intake = {
      isCut: false,
      scan: new Scan(sizes, {
        rows: errors.length > 0 ? (rows, rowAt) => rowsIn.set(rows, rowAt) : undefined,
        list: (field, location, limit, value) => {
          const start = this.#startOf(field);
          const list = new PagedList(field, location, limit, start);
          if (this.options.stream?.fields.includes(field)) this.#stream(list);
          intake.take(
            list,
            new ReceivedPage(field, value, start, sizeAt(field, start, sizes(field)), limit),
          );
        },
      }),
      take: (list, page) => {
        const problem = list.take(page);
        if (list.pages.length > 1 || page.taken < page.length || list.isStreamed) {
          this.#changed.add(list);
        }
        // What an error has nulled is better told by that error.
        if (problem && errors.length > 0 && page.hasNulls()) intake.isCut = true;
        else this.#refuseIf(list, problem);
        if (!list.isDone && !list.isStreamed) this.#unfinished.push(list);
        if (list.field.isAll) this.options.onPage?.(list, () => pathOf(rowPathTo(list)));
        intake.scan.page(list, page);
      },
    };
    return intake;
  }

  #stream(list: PagedList): void {
    const rowPath = rowPathTo(list);
    if (rowPath.some((step) => typeof step !== "string")) {
      const keys = rowPath.filter((step) => typeof step === "string");
      throw new PagingError(
        keys,
        "pages() cannot page a connection inside a list. Use run(), or page the list instead.",
      );
    }
    list.isStreamed = true;
    this.streamed = list;
  }

  #refuseIf(list: PagedList, problem: string | undefined): void {
    if (problem) throw new PagingError(pathOf(rowPathTo(list)), problem);
  }
}

interface Intake {
  isCut: boolean;
  readonly scan: Scan;
  take(list: PagedList, page: ReceivedPage): void;
}
