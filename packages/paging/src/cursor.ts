// A saved cursor is `q<version>.<hash>.<count>.<JSON, URI-encoded>`. The JSON is, by version:
// 1. `[a Relay cursor]`
// 2. `[a position in any style, the rows to skip there]`
// 3. the same, then `[marks of the last rows, marks of displaced rows, hasOlder, areIds, the longest page]` if its
//    next page is checked, and then the lowest total if there is one
// The hash is of what decides the list's rows, and from version 3 on of the rest of the cursor too, so that damage shows.

import { parseJSON } from "@querent/ast";
import { argumentsOf, canonicalJSON, paths, valueAt, withValueAt } from "@querent/styles";
import * as z from "zod";

import type { Level, OutermostList, PagedField } from "./plan/levels";
import type { Plan } from "./plan/plan";
import type { Progress } from "./read/list";
import type { Mark } from "./read/marks";

export const VERSION = 3;

const toMark = (text: string): Mark => (text === "-" ? null : parseInt(text, 36));
const marks = z
  .string()
  .regex(/^[0-9a-z_-]*$/)
  .transform((text) => text.split("_").filter(Boolean).map(toMark));
const marksText = (all: readonly Mark[]): string =>
  all.map((mark) => mark?.toString(36) ?? "-").join("_");
const contents = z.tuple([
  z.unknown().refine((position) => position !== undefined),
  z.int().nonnegative().optional(),
  z.tuple([marks, marks, z.boolean(), z.boolean(), z.int()]).nullish(),
  z.number().optional(),
]);

const FORMAT = /^q(\d+)\.(?:([0-9a-z]+)\.(\d+)\.(.+)$)?/;

/** What a cursor must have been made for. */
export interface ListIdentity {
  readonly rows: string;
  readonly start: string;
}

export function writeCursor(progress: Progress, list: ListIdentity): string {
  const { position = null, skip, count, total, boundary, longest = 0 } = progress;
  const rows = boundary && [
    marksText(boundary.recent),
    marksText(boundary.displaced),
    boundary.hasOlder,
    boundary.areIds,
    longest,
  ];
  const parts = [position, skip, rows, total];
  while (parts.at(-1) === undefined) parts.pop();
  const json = JSON.stringify(parts);
  return `q${VERSION}.${hashOf(VERSION, list, `${count}.${json}`)}.${count}.${encodeURIComponent(json)}`;
}

/** For what is no cursor there is no `progress`. `isOf` is false for one that is damaged or another list's. */
export function readCursor(saved: unknown): {
  version: number;
  progress: Progress | undefined;
  isOf(list: ListIdentity): boolean;
} {
  const match = typeof saved === "string" ? FORMAT.exec(saved) : null;
  const [, digits = 0, hash, count, encoded = ""] = match ?? [];
  const [version, json] = [Number(digits), decode(encoded)];
  const isOf = (list: ListIdentity): boolean => hash === hashOf(version, list, `${count}.${json}`);
  const { data } = contents.safeParse(parseJSON(json));
  if (!data || version === 0) return { version, progress: undefined, isOf };
  const [position, skip = 0, rows, total] = data;
  const [recent = [], displaced = [], hasOlder = false, areIds = false, longest = 0] = rows ?? [];
  const boundary = rows ? { recent, displaced, hasOlder, areIds } : undefined;
  const checkpoint = { position: position ?? undefined, skip, count: Number(count) };
  return { version, progress: { ...checkpoint, total, boundary, longest }, isOf };
}

/** FNV-1a. It guards against mix-ups and damage, not against forgery. */
function hashOf(version: number, { rows, start }: ListIdentity, content: string): string {
  let hash = 0x811c9dc5;
  const text = [rows, start, content].slice(0, version).join("");
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(36);
}

function decode(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return "";
  }
}

/** Saved cursors hold a hash of these texts, so they must never change. */
export function identityOf(plan: Plan, { keys, fields }: OutermostList): ListIdentity {
  return { rows: describe(plan, keys, fields[0]), start: canonicalJSON(fields.map(startOf)) };
}

/** Where the user's own arguments start. A page's number means nothing without its size. */
function startOf({ args, size, pagination }: PagedField): unknown[] {
  const start = valueAt(args, pagination.position);
  return pagination.resize && Number(start) > 1 ? [start, size] : [start];
}

/** What decides the rows and their order. Selections, aliases and page sizes may change between runs. */
function describe({ root, values }: Plan, keys: readonly string[], field: PagedField): string {
  let level: Level | undefined = root;
  const described = keys.map((key, index) => {
    const isLast = index === keys.length - 1;
    const node = isLast
      ? field.copies.find(({ all }) => all)
      : level?.selected.get(key)?.[0]?.field;
    level = level?.children.get(key);
    const args = node ? argumentsOf(node, values) : {};
    const { position, size } = field.pagination;
    if (isLast && node && (node.all?.by ?? position.includes("."))) {
      let filters: unknown = args;
      for (const path of paths(position, size)) {
        filters = withValueAt(filters, path.split("."), undefined);
      }
      return [node.name, [position], filters];
    }
    const { first, last, ...filters } = args;
    const isBackward = typeof first !== "number" && typeof last === "number";
    return [node?.name, isBackward, { ...filters, after: undefined, before: undefined }];
  });
  return canonicalJSON(described);
}
