import { dig, isList } from "@querent/ast";

import type { GraphQLErrorEntry } from "../errors";
import type { Plan } from "../plan/plan";
import type { PagedList } from "./list";
import { pathOf, type PathStep } from "./location";
import type { ReceivedPage } from "./page";

/** Where the errors of one answer are. */
interface Source {
  /** The list that a follow-up asked for. */
  readonly list?: PagedList;
  /** Its page, or else the whole `data`. */
  readonly value?: unknown;
  /** How many steps of an error's path lead to that value. */
  readonly depth: number;
  /** The list that each list of rows in the answer belongs to, and its page. */
  readonly owners?: ReadonlyMap<unknown, readonly [PagedList, ReceivedPage]>;
  /** It places a row whose error has nulled the whole page. */
  readonly rowsBefore?: number;
}

/** The errors of a paged operation, each moved to its path in the user's own operation. */
export class FieldErrors {
  /** How many have been added in all. */
  size = 0;
  readonly #found: { readonly error: GraphQLErrorEntry; readonly steps: readonly PathStep[] }[] =
    [];

  constructor(private readonly plan: Plan) {}

  /** Adds the errors of one answer. An error in a row that is not taken is dropped. */
  add(errors: readonly GraphQLErrorEntry[], answer: Source): void {
    for (const error of errors) {
      let { value, rowsBefore = 0 } = answer;
      const below = (error.path ?? []).slice(answer.depth).map((key) => {
        const holder = value;
        value = dig(holder, key);
        if (typeof key === "string") return this.plan.injected.get(key) ?? key;
        const [offset, owner] = [rowsBefore, answer.owners?.get(holder)];
        rowsBefore = 0;
        if (!isList(holder)) return key + offset;
        return owner ? owner[0].rowAt(owner[1], holder, key) : key;
      });
      if (!below.every((step) => step !== undefined)) continue;
      this.size++;
      this.#found.push({ error, steps: [...(answer.list?.steps ?? []), ...below] });
    }
  }

  /** Returns the errors and forgets them. Unless `isLast`, it stops at the first whose path later pages may yet change. */
  take(isLast: boolean): GraphQLErrorEntry[] {
    const isShifting = (step: PathStep): boolean =>
      typeof step === "object" && step.list.isShifting;
    const held = isLast ? -1 : this.#found.findIndex(({ steps }) => steps.some(isShifting));
    // Locations point into a text that the user never wrote.
    return this.#found
      .splice(0, held < 0 ? Infinity : held)
      .map(({ error, steps }) =>
        error.path ? { ...error, locations: undefined, path: pathOf(steps) } : error,
      );
  }
}
