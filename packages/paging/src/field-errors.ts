import { collectFields, isList, isRecord, type SelectionNode } from "@querent/ast";

import type { Path } from "./errors";
import type { Plan } from "./plan";
import { pathOf, type Row, type Trail } from "./spot";

/** One entry of an answer's `errors`. */
export interface FieldError {
  readonly message: string;
  readonly path?: Path;
}

/** The errors of a paged operation, each moved to its path in the user's own. */
export class FieldErrors<Entry extends FieldError> {
  #found: { readonly error: Entry; readonly trail: Trail | undefined }[] = [];
  /** For each list of rows in the answer in hand, the row at an index, if it is taken. */
  readonly rowsIn = new Map<unknown, (index: number) => Row | undefined>();

  constructor(private readonly plan: Plan) {}

  get size(): number {
    return this.#found.length;
  }

  /**
   * Adds an error at `path` inside `value`, which the result has at `trail`. One in a row that is not
   * taken is dropped. `rowsBefore` places a row whose error has nulled the whole page.
   */
  add(error: Entry, trail: Trail, value: unknown, path: Path, rowsBefore = 0): void {
    const steps = [...trail];
    for (const key of path) {
      if (typeof key === "string") steps.push(this.plan.helpers.get(key) ?? key);
      else {
        const rowAt = this.rowsIn.get(value);
        const row = rowAt ? rowAt(key) : key + (isList(value) ? 0 : rowsBefore);
        if (row === undefined) return;
        steps.push(row);
        rowsBefore = 0;
      }
      value = isList(value) || isRecord(value) ? Reflect.get(value, key) : undefined;
    }
    this.#found.push({ error, trail: error.path && steps });
  }

  /** Hands over the errors. Unless `isLast`, those wait whose path later pages may yet change. */
  take(isLast: boolean): Entry[] {
    const waits = ({ trail = [] }: { trail?: Trail | undefined }): boolean =>
      !isLast && trail.some((step) => typeof step === "object" && step.list.isShifting);
    const ready = this.#found.filter((one) => !waits(one));
    this.#found = this.#found.filter(waits);
    // Locations point into a text that the user never wrote.
    return ready.map(({ error, trail }) =>
      trail ? { ...error, locations: undefined, path: pathOf(trail) } : error,
    );
  }
}

/** Takes the helpers out of data that the user is to see unparsed. */
export function removeHelpers(
  values: readonly unknown[],
  nodes: readonly SelectionNode[],
  plan: Plan,
): void {
  const objects = values.flat(Infinity).filter(isRecord);
  for (const [key, group] of objects.length > 0 ? collectFields(nodes) : []) {
    const below = group.flatMap(({ field }) => field.selections);
    if (plan.helpers.has(key)) for (const object of objects) Reflect.deleteProperty(object, key);
    else if (below.length > 0) {
      removeHelpers(
        objects.map((object) => object[key]),
        below,
        plan,
      );
    }
  }
}
