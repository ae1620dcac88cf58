import { collectFields, dig, isList, isRecord, type SelectionNode } from "@querent/ast";

import type { GraphQLErrorEntry } from "../errors";
import type { Plan } from "../plan/plan";
import type { PagedList } from "./list";
import { pathOf, type Row } from "./location";
import type { ReceivedPage } from "./page";

interface Found {
  readonly error: GraphQLErrorEntry;
  readonly steps: readonly (string | number | Row)[];
}

/** The errors of a paged operation, each moved to its path in the user's own operation. */
export class FieldErrors {
  /** How many have been added in all. */
  size = 0;
  readonly #found: Found[] = [];
  /** Those whose path may yet change, by the list that is still being paged backwards. */
  readonly #held = new Map<Row["list"], Found[]>();

  constructor(private readonly plan: Plan) {}

  /** Adds the errors of one answer. An error in a row that is not taken is dropped. */
  add(
    errors: readonly GraphQLErrorEntry[],
    answer: {
      /** The list that a follow-up asked for. */
      readonly list?: PagedList;
      /** Its page, or else the whole `data`. */
      readonly value?: unknown;
      /** How many steps of an error's path lead to that value. */
      readonly depth: number;
      /** It places a row whose error has nulled the whole page. */
      readonly rowsBefore?: number;
      readonly pages?: ReadonlyMap<PagedList, ReceivedPage>;
    },
  ): void {
    const owners = new Map<unknown, readonly [PagedList, ReceivedPage]>();
    for (const entry of answer.pages ?? []) {
      for (const rows of entry[1].lists) owners.set(rows, entry);
    }

    for (const error of errors) {
      let { value, rowsBefore = 0 } = answer;
      const below = (error.path ?? []).slice(answer.depth).map((key) => {
        const holder = value;
        value = dig(holder, key);
        if (typeof key === "string") return this.plan.injected.get(key) ?? key;
        const [offset, owner] = [rowsBefore, owners.get(holder)];
        rowsBefore = 0;
        if (!isList(holder)) return key + offset;
        return owner ? owner[0].rowAt(owner[1], holder, key) : key;
      });
      if (!below.every((step) => step !== undefined)) continue;
      this.size++;
      this.#found.push({ error, steps: [...(answer.list?.steps ?? []), ...below] });
    }
  }

  /** Returns the errors and forgets them. Unless `isLast`, it keeps those whose path later pages may yet change. */
  take(isLast: boolean): GraphQLErrorEntry[] {
    const released = [...this.#held].filter(
      ([list]) => (isLast || !list.isShifting) && this.#held.delete(list),
    );
    const ready = [...released.flatMap(([, held]) => held), ...this.#found.splice(0)].filter(
      (found) => {
        const row = found.steps.find((step) => typeof step === "object" && step.list.isShifting);
        if (isLast || typeof row !== "object") return true;
        if (!this.#held.get(row.list)?.push(found)) this.#held.set(row.list, [found]);
        return false;
      },
    );
    // Locations point into a text that the user never wrote.
    return ready.map(({ error, steps }) =>
      error.path ? { ...error, locations: undefined, path: pathOf(steps) } : error,
    );
  }
}

/** Takes the injected fields out of data that the user is to see unparsed. */
export function removeInjected(
  values: readonly unknown[],
  nodes: readonly SelectionNode[],
  plan: Plan,
): void {
  const objects = values.flat(Infinity).filter(isRecord);
  for (const [key, group] of collectFields(nodes)) {
    const below = group.flatMap(({ field }) => field.selections);
    if (plan.injected.has(key)) for (const object of objects) Reflect.deleteProperty(object, key);
    else if (below.length > 0) {
      removeInjected(
        objects.map((object) => object[key]),
        below,
        plan,
      );
    }
  }
}
