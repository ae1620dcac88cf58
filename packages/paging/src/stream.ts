import { argumentOf, dig, isList, parseJSON } from "@querent/ast";
import {
  argumentsOf,
  canonicalJSON,
  DEFAULT_PAGE_SIZE,
  paths,
  valueAt,
  withValueAt,
} from "@querent/styles";
import * as z from "zod";

import { PagingError } from "./errors";
import { START, type Checkpoint } from "./plan/asked-page";
import { byOf, limitOf, type Level, type PagedField } from "./plan/levels";
import { Plan } from "./plan/plan";
import type { Progress } from "./read/list";
import type { Mark } from "./read/marks";

// A saved cursor is `q<version>.<fingerprint>.<count>.<JSON, URI-encoded>`, in the lowest version that says all. The JSON is:
// 1. `[a Relay cursor]`
// 2. `[a position in any style, the rows to skip there]`
// 3. the same, and then `[marks of the last rows, marks of displaced rows, hasOlder, areIds, the longest page]`
// Every version ever released stays readable.

const marks = z
  .string()
  .regex(/^[0-9a-z_-]*$/)
  .transform((text) =>
    text
      .split("_")
      .flatMap((mark) => (mark === "" ? [] : mark === "-" ? null : parseInt(mark, 36))),
  );
const marksText = (all: readonly Mark[]): string =>
  all.map((mark) => mark?.toString(36) ?? "-").join("_");
const contents = z.tuple([
  z.unknown().refine((position) => position !== undefined),
  z.int().nonnegative().optional(),
  z.tuple([marks, marks, z.boolean(), z.boolean(), z.int()]).optional(),
]);

const FORMAT = /^q(\d+)\.(?:([0-9a-z]+)\.(\d+)\.(.+)$)?/;

/** The one outermost `.all()` of a query, which `pages` hands out, and the cursors that go on from its pages. */
export class Stream {
  /** Members of a union may each have their own under the one key. */
  readonly fields: readonly [PagedField, ...PagedField[]];
  readonly #keys: readonly string[];
  /** By the version of the cursor. */
  readonly #fingerprints: Readonly<Record<string, string>>;

  /**
   * A stored `q1.` or `q2.` cursor may count backwards in a list whose `first` and `last` are both variables
   * without values. Its fingerprint shows that, and the list then goes on backwards, with another `plan`.
   */
  static open(plan: Plan, saved: unknown): Stream {
    const stream = new Stream(plan);
    const last = unsetLastOf(stream.fields[0]);
    if (last === undefined) return stream;
    const backwards = fingerprintsOf(plan, stream.#keys, stream.fields, "");
    const [, version = "", print] = FORMAT.exec(String(saved)) ?? [];
    if (print === undefined || print !== backwards[version]) return stream;
    const { operation } = plan;
    const variables = { ...operation.variables, [last]: DEFAULT_PAGE_SIZE };
    const values = new Map([...operation.values, [last, DEFAULT_PAGE_SIZE]]);
    return new Stream(new Plan({ ...operation, variables, values }), backwards);
  }

  private constructor(
    readonly plan: Plan,
    fingerprints?: Readonly<Record<string, string>>,
  ) {
    const { operation } = plan.operation.node;
    if (operation !== "query") {
      throw new PagingError([], "unpageable", `pages() takes a query, not a ${operation}.`);
    }
    const all = outermostIn(plan.root);
    const [only, another] = all;
    if (!only) {
      throw new PagingError(
        [],
        "unpageable",
        "pages() needs a connection that is marked with .all().",
      );
    }
    if (another) {
      const places = all.map(({ keys }) => keys.join(".")).join(" and ");
      throw new PagingError(
        [],
        "unpageable",
        `pages() follows one outermost .all() connection, but there are ${places}. Use run(), or split the query.`,
      );
    }
    this.fields = only.fields;
    this.#keys = only.keys;
    if (new Set(this.fields.map((field) => canonicalJSON(byOf(field)))).size > 1) {
      this.#refuse(
        "unpageable",
        "pages() cannot follow lists that page in different styles. Use run().",
      );
    }
    const mark = unsetLastOf(only.fields[0]) === undefined ? "" : "forwards";
    this.#fingerprints = fingerprints ?? fingerprintsOf(plan, only.keys, only.fields, mark);
  }

  /** Whether a checkpoint is at the limit, so that nothing is left to fetch. */
  isSpent({ count }: Checkpoint): boolean {
    return count > 0 && this.fields.every((field) => count >= (limitOf(field) ?? 0));
  }

  save({ position = null, skip, count, boundary }: Progress): string {
    const isPlain = !this.fields.some(byOf) && skip === 0;
    const rows = boundary && [
      marksText(boundary.recent),
      marksText(boundary.displaced),
      boundary.hasOlder,
      boundary.areIds,
      boundary.longest,
    ];
    const json = rows ? [position, skip, rows] : isPlain ? [position] : [position, skip];
    return `q${json.length}.${this.#fingerprints[json.length]}.${count}.${encodeURIComponent(JSON.stringify(json))}`;
  }

  load(saved: unknown): Progress {
    if (saved === undefined || saved === null || saved === "") return START;
    const [, version = "1", print, count, encoded = ""] =
      (typeof saved === "string" && FORMAT.exec(saved)) || [];
    if (!Object.hasOwn(this.#fingerprints, version)) {
      this.#refuse(
        "bad-cursor",
        `The cursor has format ${version}, and this Querent reads formats up to 3. Update Querent.`,
      );
    }
    const { data } = contents.safeParse(decode(encoded));
    if (!data) {
      this.#refuse(
        "bad-cursor",
        "The cursor is not one that pages() gave. To start from a server's own cursor, pass it as an argument.",
      );
    }
    if (print !== this.#fingerprints[version]) {
      this.#refuse(
        "bad-cursor",
        "The cursor belongs to another connection, or to other arguments. Start again without it.",
      );
    }
    const [position, skip = 0, rows] = data;
    const checkpoint = { position: position ?? undefined, skip, count: Number(count) };
    if (!rows || !this.fields[0].isChecked) return checkpoint;
    const [recent, displaced, hasOlder, areIds, longest] = rows;
    return { ...checkpoint, boundary: { recent, displaced, hasOlder, areIds, longest } };
  }

  /** The rows in a parsed result. Stripping may have taken levels out of the way to them. */
  rowsIn(result: unknown, { rows, pagination }: PagedField): unknown[] {
    const way = pagination.lists.length > 1 ? ["nodes"] : (rows[0] ?? []);
    const found = way.reduce(
      (value, key) =>
        isList(value)
          ? value
          : (dig(value, key) ?? dig(value, "nodes") ?? dig(value, rows[0]?.[0] ?? key)),
      dig(result, ...this.#keys),
    );
    if (isList(found)) return found;
    this.#refuse(
      "unpageable",
      "The parsed result has no list here. Keep this path in the schema given to .returns().",
    );
  }

  #refuse(code: PagingError["code"], problem: string): never {
    throw new PagingError(this.#keys, code, problem);
  }
}

/** The variable for `last`, if it has no value and the list pages forwards though `first` has none either. */
function unsetLastOf(field: PagedField): string | undefined {
  const [copy] = field.copies;
  const last = copy && argumentOf(copy, "last");
  const isUnset = field.size === undefined && field.pagination.size === "first" && !byOf(field);
  return isUnset && last?.kind === "Variable" ? last.name : undefined;
}

function fingerprintsOf(
  plan: Plan,
  keys: readonly string[],
  fields: Stream["fields"],
  mark: string,
): Record<string, string> {
  const text = describe(plan, keys, fields[0]) + mark;
  const withStart = fingerprint(text + canonicalJSON(fields.map(startOf)));
  return { 1: fingerprint(text), 2: withStart, 3: withStart };
}

/** Where the user's own arguments start. A page's number means nothing without its size. */
function startOf({ args, size, pagination }: PagedField): unknown[] {
  const start = pagination.position.map((path) => valueAt(args, path));
  return pagination.resize && Number(start[0]) > 1 ? [...start, size] : start;
}

function outermostIn({
  children,
}: Level): { keys: readonly string[]; fields: readonly [PagedField, ...PagedField[]] }[] {
  return [...children].flatMap(([key, level]) => {
    const [field, ...others] = level.paged.filter(({ isAll }) => isAll);
    if (field) return [{ keys: [key], fields: [field, ...others] }];
    return outermostIn(level).map((inner) => ({ ...inner, keys: [key, ...inner.keys] }));
  });
}

/**
 * What decides the rows and their order. Selections, aliases and page sizes may change between runs.
 * Saved cursors hold a fingerprint of this text, so it must never change.
 */
function describe({ root, operation }: Plan, keys: readonly string[], field: PagedField): string {
  let level: Level | undefined = root;
  const described = keys.map((key, index) => {
    const isLast = index === keys.length - 1;
    const node = isLast
      ? field.copies.find(({ all }) => all)
      : level?.selected.get(key)?.[0]?.field;
    level = level?.children.get(key);
    const args = node ? argumentsOf(node, operation.values) : {};
    if (isLast && node && (node.all?.by ?? field.pagination.position[0]?.includes("."))) {
      const { position, size } = field.pagination;
      const filters = paths(...position, size).reduce<unknown>(
        (rest, path) => withValueAt(rest, path.split("."), undefined),
        args,
      );
      return [node.name, position, filters];
    }
    const { first, last, ...filters } = args;
    return [
      node?.name,
      typeof first !== "number" && typeof last === "number",
      { ...filters, after: undefined, before: undefined },
    ];
  });
  return canonicalJSON(described);
}

/** FNV-1a. It guards against mix-ups, not against forgery. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(36);
}

function decode(encoded: string): unknown {
  try {
    return parseJSON(decodeURIComponent(encoded));
  } catch {
    return undefined;
  }
}
