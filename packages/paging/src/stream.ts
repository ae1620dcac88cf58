import { argumentOf, dig, isList, refuse } from "@querent/ast";
import { canonicalJSON, DEFAULT_PAGE_SIZE, isPresent, valueAt } from "@querent/styles";

import { identityOf, readCursor, VERSION, writeCursor, type ListIdentity } from "./cursor";
import { PagingError } from "./errors";
import { fullSize, isResizable, START } from "./plan/asked-page";
import { limitOf, outermostIn, type OutermostList, type PagedField } from "./plan/levels";
import { Plan } from "./plan/plan";
import { aimOf, type Progress } from "./read/list";

/** A stranger's cursor may not ask for pages longer than this, unless the operation does. */
const MAX_ROWS = 1000;
const MAX_SPARE_ROWS = 10;
const NO_LIST =
  "The parsed result has no list here. Keep this path in the schema given to .returns().";

/** The one outermost `.all()` of a query, which `pages` and `page` hand out, from a cursor on. */
export class Stream {
  readonly fields: OutermostList["fields"];
  readonly start: Progress;
  readonly #keys: readonly string[] = [];
  readonly #identity: ListIdentity;

  constructor(
    readonly plan: Plan,
    private readonly method: "pages" | "page",
    saved: unknown,
  ) {
    let list = this.#onlyList();
    this.#identity = identityOf(plan, list);
    // If `first` and `last` are both variables without values, a list pages forwards. But a stored
    // cursor may count backwards there. Its hash shows that, and the list then goes on backwards.
    const last = unsetLastOf(list.fields[0]);
    if (last && readCursor(saved).isOf(this.#identity)) {
      const variables = { ...plan.operation.variables, [last]: DEFAULT_PAGE_SIZE };
      this.plan = new Plan({ ...plan.operation, variables });
      list = this.#onlyList();
    } else if (last) this.#identity = { ...this.#identity, rows: `${this.#identity.rows}forwards` };
    this.fields = list.fields;
    this.#keys = list.keys;
    if (new Set(this.fields.map(({ by }) => canonicalJSON(by))).size > 1) {
      this.#refuse(`${method}() cannot follow lists that page in different styles. Use run().`);
    }
    if (method === "page") this.fields.forEach((field) => this.#checkFilters(field));
    this.start = isPresent(saved) ? this.#load(saved) : START;
    for (const field of this.fields) field.longest = this.start.longest ?? 0;
  }

  /** Whether it starts at the limit, so that nothing is left to fetch. */
  get isSpent(): boolean {
    const { count } = this.start;
    return count > 0 && this.fields.every((field) => count >= (limitOf(field) ?? 0));
  }

  /**
   * Makes ready for just one page, of the size that the field asks for. Without a flag, only one more row
   * shows whether the list goes on. That row, and those that check the cursor, come in the same request.
   */
  onePage(): Record<"end" | "enough", number> {
    const { start, fields } = this;
    const { pagination } = fields[0];
    const given = pagination.size && valueAt(fields[0].args, pagination.size);
    if (typeof given === "number" && given < 1) {
      const problem = `page() needs a size of 1 or more as ${pagination.size}.`;
      refuse({ code: "invalid-value", problem });
    }
    const end = start.count + fullSize(fields[0]);
    const ahead = pagination.farEnd.length === 0 ? 1 : 0;
    const spare = ahead + aimOf(fields[0], start).skip;
    // A numbered page of another size would start elsewhere.
    if (!pagination.resize) {
      for (const field of fields) field.spareRows = Math.min(spare, MAX_SPARE_ROWS);
    }
    return { end, enough: end + ahead };
  }

  save(progress: Progress): string {
    return writeCursor(progress, this.#identity);
  }

  /** The rows in a parsed result. Stripping may have taken levels out of the way to them. */
  rowsIn(result: unknown, { rows, pagination }: PagedField): unknown[] {
    const way = pagination.lists.length > 1 ? ["nodes"] : (rows[0] ?? []);
    let found = dig(result, ...this.#keys);
    for (const key of way) {
      if (!isList(found)) {
        found = dig(found, key) ?? dig(found, "nodes") ?? dig(found, rows[0]?.[0] ?? key);
      }
    }
    return isList(found) ? found : this.#refuse(NO_LIST);
  }

  #onlyList(): OutermostList {
    const fail = (problem: string): never => this.#refuse(`${this.method}() ${problem}`);
    const { operation } = this.plan.operation.prepared.node;
    if (operation !== "query") fail(`takes a query, not a ${operation}.`);
    const all = outermostIn(this.plan.root);
    if (all.length > 1) {
      const places = all.map(({ keys }) => keys.join(".")).join(" and ");
      fail(
        `follows one outermost .all() connection, but there are ${places}. Use run(), or split the query.`,
      );
    }
    return all[0] ?? fail("needs a connection that is marked with .all().");
  }

  /** The cursors of `page` come from strangers, so none may stand in for a filter. */
  #checkFilters({ args, copies, pagination: { position, rowKey } }: PagedField): void {
    const bounds = rowKey && isPresent(valueAt(args, position)) ? [position] : [];
    const [path] = [...bounds, ...copies.flatMap(({ all }) => all?.firstPageOnly ?? [])];
    if (path === undefined) return;
    this.#refuse(
      `A cursor takes the place of your ${path}, so a made-up one could reach other rows. Filter by another argument, or use pages() with cursors that you keep.`,
    );
  }

  #load(saved: unknown): Progress {
    const fail = (problem: string): never => this.#refuse(problem, "bad-cursor");
    const cursor = readCursor(saved);
    if (cursor.version > VERSION) {
      fail(
        `The cursor has format ${cursor.version}, and this Querent reads formats up to ${VERSION}. Update Querent.`,
      );
    }
    const notOurs = `The cursor is not one that ${this.method}() gave. To start from a server's own cursor, pass it as an argument.`;
    const progress = cursor.progress ?? fail(notOurs);
    if (!cursor.isOf(this.#identity)) {
      fail(
        "The cursor is damaged, or belongs to another connection or to other arguments. Start again without it.",
      );
    }
    if (this.method === "page" && !(cursor.version === VERSION && this.#isSound(progress))) {
      fail(notOurs);
    }
    return this.fields[0].isChecked ? progress : { ...progress, boundary: undefined, longest: 0 };
  }

  #isSound({ position, skip, count, longest = 0 }: Progress): boolean {
    const [field] = this.fields;
    // Where the server chooses the size of a page, the operation does not tell how long one can be.
    const most = isResizable(field) ? fullSize(field) + MAX_SPARE_ROWS : MAX_ROWS;
    const isPosition =
      position === undefined || field.pagination.isPosition?.(position, Math.max(most, MAX_ROWS));
    const isInReach = skip <= most && longest <= Math.max(most, MAX_ROWS);
    return isPosition !== false && isInReach && Number.isSafeInteger(count + most);
  }

  #refuse(problem: string, code: PagingError["code"] = "unpageable"): never {
    throw new PagingError(this.#keys, code, problem);
  }
}

/** The variable for `last`, if it has no value and the list pages forwards though `first` has none either. */
function unsetLastOf(field: PagedField): string | undefined {
  const [copy] = field.copies;
  const last = copy && argumentOf(copy, "last");
  const isUnset = field.size === undefined && field.pagination.size === "first" && !field.by;
  return isUnset && last?.kind === "Variable" ? last.name : undefined;
}
