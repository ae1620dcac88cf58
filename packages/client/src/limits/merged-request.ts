import type { GraphQLRequest } from "@querent/builder";

import { mergeParts, requestFor } from "../execute/merge";
import type { Smaller } from "../options";
import type { ExceededLimit } from "../vendors/vendor";
import type { Part, Waiting } from "./fit";
import { resizablesIn, SMALLEST, maxRowsOf } from "./page-sizes";

/** The queries of one request. What becomes of it teaches their shapes. */
export class Pack {
  constructor(
    readonly parts: readonly [Part, ...Part[]],
    readonly smaller: Smaller | undefined = parts[0].smaller,
    /** Whether it is half of a request in which some query may be at fault. */
    readonly isHalf = false,
  ) {}

  get items(): Waiting[] {
    return this.parts.map(({ waiting }) => waiting);
  }

  get isMerged(): boolean {
    return this.parts.length > 1;
  }

  get isMutation(): boolean {
    return this.parts[0].query.node.operation === "mutation";
  }

  /** Whether a smaller request could take its place. A mutation may have run, so never for one. */
  get canShrink(): boolean {
    const [{ weight, waiting }] = this.parts;
    return !this.isMutation && (this.isMerged || weight > maxRowsOf(waiting.due.tree, SMALLEST));
  }

  /** Whether the server has taken one like it, and at least as large. */
  get isProven(): boolean {
    const [{ weight, waiting }] = this.parts;
    const { shape } = waiting;
    return this.parts.length <= shape.queries.taken && weight <= shape.weight.taken;
  }

  /** For the end of an error's message. */
  get whatWasTried(): string {
    const { cuts, due } = this.parts[0].waiting;
    if (cuts === 0 || this.canShrink) return "";
    const pages =
      resizablesIn(due.tree).length > 0 ? ", with the smallest pages that it could use" : "";
    return `\nAfter ${cuts} larger ${cuts === 1 ? "request" : "requests"}, this query was sent alone${pages}.`;
  }

  toRequest(): GraphQLRequest {
    const [{ waiting, query }] = this.parts;
    if (this.isMerged) return requestFor(mergeParts(this.parts.map((part) => part.query)));
    return waiting.due.request ?? requestFor(query);
  }

  /** One like it was taken before, but should it be refused again, that will count. */
  doubt(): void {
    for (const { shape } of this.items) {
      shape.queries.taken = Math.min(shape.queries.taken, this.parts.length - 1);
    }
  }

  get #weight(): number {
    return this.parts.reduce((sum, { weight }) => sum + weight, 0);
  }

  noteTaken(): void {
    const alike = new Map<string, number>();
    for (const {
      waiting: { shape },
      weight,
      share,
    } of this.parts) {
      shape.weight.take(weight);
      shape.share = Math.max(shape.share, share);
      alike.set(shape.name, (alike.get(shape.name) ?? 0) + 1);
    }
    for (const shape of new Set(this.items.map(({ shape }) => shape))) {
      shape.queries.take(alike.get(shape.name) ?? 0);
      shape.operation.noteTaken(this.#weight, shape);
    }
  }

  /** Makes sure that its queries are sent in smaller requests next. `false` if that cannot cure the exceeded. */
  noteRefused({ of, max, actual }: ExceededLimit, reason: Smaller): boolean {
    if (of === "page" && max && !this.isMutation) return this.#lowerPageSize(max);
    if (!this.canShrink || of === "depth" || (of === "breadth" && !this.isMerged)) return false;

    const over = max && actual && actual > max ? actual / max : undefined;
    const shapes = new Set(this.items.map(({ shape }) => shape));
    const [first] = this.parts;
    // Once tight, an operation's queries go lean and only with their own kind, which may be enough.
    const getsLighter = this.parts.some(
      ({ waiting: { shape }, share }) =>
        !shape.operation.tight &&
        (shape.name !== first.waiting.shape.name || (share > 1 && of !== "breadth")),
    );
    for (const shape of shapes) {
      shape.operation.noteRefused(reason, of === "breadth" ? Infinity : this.#weight / (over ?? 4));
      if (!this.isMerged) {
        // Then their number was cut for the weight of each, and says nothing of lighter ones.
        if (shape.weight.taken === 0) shape.queries.lift();
        shape.weight.refuse(first.weight, over);
      } else if (!getsLighter) shape.queries.refuse(this.parts.length, over);
    }
    return true;
  }

  #lowerPageSize(max: number): boolean {
    const over = this.parts.filter(
      ({ waiting, sizes, weight }) =>
        maxRowsOf(waiting.due.tree, (field) => Math.min(max, sizes(field))) < weight,
    );
    for (const { waiting } of over) {
      const { operation } = waiting.shape;
      operation.pageSize = Math.min(operation.pageSize, Math.max(1, Math.floor(max)));
    }
    if (over.length > 0) return max >= 1;
    // Pages within that size were rejected too, so the message may only have echoed a user's input.
    for (const { shape } of this.items) shape.operation.pageSize = Infinity;
    return false;
  }
}
