import { collectFields, isList, isRecord, type SelectionNode } from "@querent/ast";

import type { Path } from "../errors";
import type { Plan } from "../plan/plan";
import { pathOf, type Row, type RowPath } from "./location";

/** One entry of an answer's `errors`. */
export interface FieldError {
  readonly message: string;
  readonly path?: Path;
}

/** The errors of a paged operation, each moved to its path in the user's own. */
export class FieldErrors<Entry extends FieldError> {
  #found: { readonly error: Entry; readonly rowPath: RowPath | undefined }[] = [];
  /** For each list of rows in the answer in hand, the row at an index, if it is taken. */
  readonly rowsIn = new Map<unknown, (index: number) => Row | undefined>();

  constructor(private readonly plan: Plan) {}

  get size(): number {
    return this.#found.length;
  }

  /**
   * Adds an error at `path` inside `value`, which the result has at `rowPath`. One in a row that is not
   * taken is dropped. `rowsBefore` places a row whose error has nulled the whole page.
   */
  add(error: Entry, rowPath: RowPath, value: unknown, path: Path, rowsBefore = 0): void {
    const steps = [...rowPath];
    for (const key of path) {
      if (typeof key === "string") steps.push(this.plan.injected.get(key) ?? key);
      else {
        const rowAt = this.rowsIn.get(value);
        const row = rowAt ? rowAt(key) : key + (isList(value) ? 0 : rowsBefore);
        if (row === undefined) return;
        steps.push(row);
        rowsBefore = 0;
      }
      value = isList(value) || isRecord(value) ? Reflect.get(value, key) : undefined;
    }
    this.#found.push({ error, rowPath: error.path && steps });
  }

  /** Hands over the errors. Unless `isLast`, those wait whose path later pages may yet change. */
  take(isLast: boolean): Entry[] {
    const waits = ({ rowPath = [] }: { rowPath?: RowPath | undefined }): boolean =>
      !isLast && rowPath.some((step) => typeof step === "object" && step.list.isShifting);
    const ready = this.#found.filter((one) => !waits(one));
    this.#found = this.#found.filter(waits);
    // Locations point into a text that the user never wrote.
    return ready.map(({ error, rowPath }) =>
      rowPath ? { ...error, locations: undefined, path: pathOf(rowPath) } : error,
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
  for (const [key, group] of objects.length > 0 ? collectFields(nodes) : []) {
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
