import type { GraphQLErrorEntry } from "../errors";
import { everyPagedField, outermostPagedFields, type PagedField } from "../plan/levels";
import type { Plan } from "../plan/plan";
import { START, type Checkpoint, type Starts } from "../plan/query-writer";
import { readPageZero } from "./page-zero";

/** Where one operation's lists start: at a saved cursor, at page 0, or where the user's arguments say. */
export class ListStarts {
  static readonly AS_WRITTEN: Starts = { of: () => START, undecided: [] };
  /** The fields by page number for which it matters whether the server counts from 0. */
  readonly #numbered: readonly PagedField[];
  /** Fields whose page 0 may have got a whole request rejected. That is too little proof to keep for later calls. */
  readonly #assumedFromOne = new Set<PagedField>();

  constructor(
    private readonly plan: Plan,
    /** The number of the first page, by the field's name. It outlives the operation. */
    private readonly firstPages: {
      get(name: string): 0 | 1 | undefined;
      set(name: string, first: 0 | 1): unknown;
    } = new Map(),
    /** The outermost list, if it is to be handed out a page at a time, and where it starts. */
    private readonly stream?: {
      readonly fields: readonly PagedField[];
      readonly start: Checkpoint;
    },
  ) {
    const isResumed = (field: PagedField): boolean =>
      this.isStreamed(field) && stream?.start.position !== undefined;
    this.#numbered = everyPagedField(outermostPagedFields(plan.root)).filter(
      (field) => field.isAll && field.pagination.startFromZero && !isResumed(field),
    );
  }

  get hasStream(): boolean {
    return !!this.stream;
  }

  isStreamed(field: PagedField): boolean {
    return !!this.stream?.fields.includes(field);
  }

  mayStartFromZero(field: PagedField): boolean {
    return this.#numbered.includes(field) && this.#firstPageOf(field) !== 1;
  }

  isOfPageZero({ path }: GraphQLErrorEntry): boolean {
    return !!path?.some((key) => String(key).startsWith(`${this.plan.prefix}zero`));
  }

  now(): Starts {
    const fromZero = this.#numbered.filter((field) => this.#firstPageOf(field) === 0);
    return {
      undecided: this.#numbered.filter((field) => this.#firstPageOf(field) === undefined),
      of: (field) => {
        const start = (this.isStreamed(field) && this.stream?.start) || START;
        return fromZero.includes(field)
          ? { ...start, position: field.pagination.startFromZero }
          : start;
      },
    };
  }

  /** Learns from an answer that has pages 0. Returns its errors, or `undefined` if its query must be written and sent anew. */
  read(
    { undecided }: Starts,
    data: unknown,
    errors: readonly GraphQLErrorEntry[],
    isUnrelated = false,
  ): readonly GraphQLErrorEntry[] | undefined {
    const found = readPageZero(undecided, this.plan, data, errors);
    if (isUnrelated) return errors;
    for (const [{ name }, first] of found) this.firstPages.set(name, first);

    // An error at a page 0 may have nulled its parent, and one with no path may be about a page 0.
    const isRejected = errors.some(
      (error) => this.isOfPageZero(error) || (!data && !error.path?.length),
    );
    if (isRejected && found.size === 0) {
      for (const field of undecided) this.#assumedFromOne.add(field);
    }
    return isRejected || undecided.some((field) => this.#firstPageOf(field) === 0)
      ? undefined
      : errors;
  }

  #firstPageOf(field: PagedField): 0 | 1 | undefined {
    return this.firstPages.get(field.name) ?? (this.#assumedFromOne.has(field) ? 1 : undefined);
  }
}
