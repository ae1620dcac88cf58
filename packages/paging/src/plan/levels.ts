import {
  argumentOf,
  collectFields,
  inlineFragmentNode,
  obtain,
  refuse,
  responseKey,
  someField,
  type Data,
  type FieldNode,
  type InlineFragmentNode,
  type Occurrence,
} from "@querent/ast";
import type { Schema } from "@querent/schema";
import {
  argumentsOf,
  canonicalJSON,
  detectStyles,
  fieldAt,
  ID_NAMES,
  isPresent,
  keysAt,
  leadsToAll,
  paginationOf,
  rowIdOf,
  rowPathIn,
  valueAt,
  whatBlocksPaths,
  type By,
  type LookUp,
  type Pagination,
  type Subject,
} from "@querent/styles";

import type { Path } from "../errors";

/** Each copy gets injected fields of its own, and fragments that spread each other double the copies. */
const MAX_COPIES = 200;
const NO_START =
  ".all() cannot tell whether the first page is 0 or 1. Say which, as in .all({ by: { firstPage: 1 } }).";

/** One response key of an operation that has an `.all()` at or below it: where to look in an answer. */
export interface Level {
  readonly children: ReadonlyMap<string, Level>;
  /** The keys of `children`, and those of the other fields, as the user selected them. */
  readonly selected: ReadonlyMap<string, readonly Occurrence[]>;
  /** The fields under this key that come in pages. Members of a union may each have their own. */
  readonly paged: readonly PagedField[];
  /** What is selected here, injected fields included, each inside a fragment on its type. */
  readonly selections: InlineFragmentNode[];
  /** The keys that may hold an object's id, each with the root field that finds the object by it, if any. */
  readonly ids: { readonly key: string; readonly lookUp?: LookUp | undefined }[];
}

/** A field whose list comes in pages: an `.all()`, or a list on the way to one. */
export interface PagedField {
  /** Its path of field names, such as `"repository.issues"`. */
  readonly name: string;
  readonly key: string;
  /** Its fields in the operation, which a server merges. */
  readonly copies: readonly FieldNode[];
  readonly args: Data;
  /** Absent for Relay's style. */
  readonly by: By | undefined;
  readonly pagination: Pagination;
  readonly isAll: boolean;
  readonly hasSchema: boolean;
  /** The page size that the operation asks for. */
  readonly size: number | undefined;
  /** How many more rows a page may have, which only show where it starts and ends. `page` sets it. */
  spareRows: number;
  /** The most rows that any of its pages has held so far. */
  longest: number;
  /** Whether its first page had best be small: GitHub charges each connection by the page sizes around it. */
  readonly startsSmall: boolean;
  readonly total: string | undefined;
  /** The paths of the arguments that are left out of later pages. */
  readonly firstPageOnly: readonly string[];
  /** Whether its pages are checked against each other, where a position may come to point at another row. */
  readonly isChecked: boolean;
  /** The path in a row to its key or id. With a schema that is selected for it, and without, only if the user names it. */
  readonly idPath: string | undefined;
  /** The paths of response keys to the user's lists of rows, to what describes a page's end, such as `hasNextPage`, and to the scalars beside them. */
  readonly rows: readonly (readonly string[])[];
  readonly farEnd: readonly (readonly string[])[];
  readonly scalars: readonly (readonly string[])[];
  /** The paths of response keys to the rows' keys or ids. */
  readonly rowIds: (readonly string[])[];
  /** Injected fields that few lists need, and so are selected only once a cursor has shown the need. */
  readonly lateAliases: Set<string>;
  /** Whether the rows' ids are among them, since only cursors that are indices need those. */
  readonly hasLateIds: boolean;
  /** For each path that its style reads of a page: the response keys that it is injected under. */
  readonly injected: Map<string, readonly string[]>;
  /** What every injected alias starts with. */
  readonly injectedPrefix: string;
  /** For each copy that applies only at times, the key in the parent that shows that it did. */
  readonly markers: Map<FieldNode, string>;
  /** The outermost paged fields inside its rows. */
  readonly below: readonly PagedField[];
}

/** What all of one operation's levels have in common. */
interface Scope {
  readonly schema: Schema | undefined;
  readonly values: ReadonlyMap<string, unknown>;
  readonly prefix: string;
}

export function levelOf(fragments: readonly InlineFragmentNode[], scope: Scope, path = ""): Level {
  const selected = collectFields(fragments);
  const children = new Map<string, Level>();
  for (const [key, group] of selected) {
    if (!group.some(({ field }) => leadsToAll(field))) continue;
    if (group.length > MAX_COPIES) {
      const problem = `${path}${key} is selected more than ${MAX_COPIES} times on the way to an .all(), counting each spread of a fragment. Select it less often.`;
      refuse({ code: "too-large", problem });
    }
    const name = path + (group[0]?.field.name ?? key);
    const child = levelOf(bodiesOf(group, scope.schema), scope, `${name}.`);
    const below = outermostPagedFields(child);
    const paged = alikeIn(group, scope).flatMap((one) => pagedField(name, one, below, scope) ?? []);
    children.set(key, { ...child, paged });
  }
  const ids = ID_NAMES.flatMap((name) => keysAt(fragments, name)).map(([key = ""]) => ({ key }));
  return { children, selected, paged: [], selections: [], ids };
}

/** What the fields under one key select, each inside a fragment on its type. */
export const bodiesOf = (group: readonly Occurrence[], schema?: Schema): InlineFragmentNode[] =>
  group.map(({ field, on }) =>
    inlineFragmentNode(schema?.field(on, field.name)?.type.name, field.selections),
  );

/** The fields under one key, in sets that a server merges. */
function alikeIn(group: readonly Occurrence[], { schema, values }: Scope): Subject[][] {
  const alike = new Map<string, Subject[]>();
  for (const { field, on } of group) {
    const definition = schema?.field(on, field.name);
    const args = argumentsOf(field, values);
    const signature = canonicalJSON([field.name, definition?.type.name, args]);
    obtain(alike, signature, () => []).push({ field, args, schema, definition });
  }
  return [...alike.values()];
}

function pagedField(
  name: string,
  subjects: readonly Subject[],
  below: readonly PagedField[],
  { prefix }: Scope,
): PagedField | undefined {
  const copies = subjects.map(({ field }) => field);
  const selections = copies.flatMap((field) => field.selections);
  const marked = subjects.find(({ field }) => field.all);
  const subject = marked ?? subjects[0];
  const by = marked ? (marked.field.all?.by ?? {}) : subject && detectStyles(subject)[0];
  if (!subject || !by) return undefined;

  const options = copies.flatMap(({ all }) => all ?? []);
  const { id } = options.find(({ id }) => id !== undefined) ?? {};
  const { total } = options.find(({ total }) => total) ?? {};
  const field = { ...subject.field, all: { ...subject.field.all, id, total } };
  const pagination = paginationOf(by, { ...subject, field });
  const blocked =
    marked && (pagination.lacksStart ? NO_START : whatBlocksPaths(pagination, subject.args));
  if (blocked) refuse({ code: "invalid-selection", problem: `${name}: ${blocked}` });
  const given = pagination.size && valueAt(subject.args, pagination.size);
  const rows = pagination.lists.flatMap((path) => keysAt(selections, path));
  // Without a schema, only a page size shows that a field is a connection.
  if (!marked && (rows.length === 0 || (!subject.schema && !isPresent(given)))) return undefined;
  const hasOwnSize = isPresent(given) && !copies.every(({ all }) => all?.hasDefaultSize);
  const isRelay = Object.keys(by).length === 0;
  const rowPaths = pagination.lists.map(rowPathIn);
  const rowType = rowPaths.map((path) => fieldAt(subject, path.join("."))?.composite).find(Boolean);
  const foundId = marked && subject.schema && rowType && rowIdOf(subject.schema, rowType);
  const idPath = pagination.rowKey ?? (id === false ? undefined : (id ?? foundId));
  const ownIds = (idPath || id === false ? [] : ID_NAMES).map((name) =>
    rowPaths.flatMap((path) => keysAt(selections, [...path, name].join("."))),
  );
  const scalars = [...collectFields(pagination.lists.includes("") ? [] : selections)].flatMap(
    ([key, [first]]) =>
      first?.field.selections.length === 0 && !rows.some(([own]) => own === key) ? [[key]] : [],
  );
  return {
    name,
    key: responseKey(subject.field),
    firstPageOnly: [pagination, ...options].flatMap(({ firstPageOnly = [] }) => firstPageOnly),
    isChecked: id !== false,
    idPath,
    scalars,
    lateAliases: new Set(),
    hasLateIds: !!foundId && id === undefined && isRelay,
    copies,
    args: subject.args,
    by: isRelay ? undefined : by,
    pagination,
    isAll: !!marked,
    hasSchema: !!subject.schema,
    size: typeof given === "number" && given > 0 ? given : undefined,
    spareRows: 0,
    longest: 0,
    startsSmall: isRelay && !hasOwnSize && someField(selections, isConnection),
    total: total ?? (marked && pagination.check?.total),
    rows,
    farEnd: pagination.farEnd.flatMap((path) => keysAt(selections, path)),
    rowIds: ownIds.find((found) => found.length > 0) ?? [],
    injected: new Map(),
    injectedPrefix: prefix,
    markers: new Map(),
    below,
  };
}

const isConnection = (field: FieldNode): boolean =>
  !!(field.all ?? argumentOf(field, "first") ?? argumentOf(field, "last"));

/** The alias of a field's page before the one that is wanted. */
export const keyBefore = ({ injectedPrefix, key }: PagedField): string =>
  `${injectedPrefix}before_${key}`;

/**
 * How many rows are wanted of a field, by the copies that apply to a parent. If only a plain copy
 * does, that is its one page. `undefined` if none does.
 */
export function limitOf({ copies, markers, size }: PagedField, parent?: Data): number | undefined {
  let limit: number | undefined;
  let isPlain = false;
  for (const copy of copies) {
    const marker = markers.get(copy);
    if (parent && marker && !(marker in parent)) continue;
    if (copy.all) limit = Math.max(limit ?? 0, copy.all.limit ?? Infinity);
    else isPlain = true;
  }
  return limit ?? (isPlain ? (size ?? Infinity) : undefined);
}

export function outermostPagedFields({ children }: Level): PagedField[] {
  return [...children.values()].flatMap((child) =>
    child.paged.length > 0 ? child.paged : outermostPagedFields(child),
  );
}

/** An `.all()` that is inside no other, and the response keys that lead to it. */
export interface OutermostList {
  readonly keys: readonly string[];
  /** Members of a union may each have their own under the one key. */
  readonly fields: readonly [PagedField, ...PagedField[]];
}

export function outermostIn({ children }: Level): OutermostList[] {
  return [...children].flatMap(([key, level]) => {
    const [field, ...others] = level.paged.filter(({ isAll }) => isAll);
    if (field) return [{ keys: [key], fields: [field, ...others] }];
    return outermostIn(level).map((inner) => ({ ...inner, keys: [key, ...inner.keys] }));
  });
}

/** The names of the paged fields on a path that starts inside this level, the outermost first. */
export function pagedNamesOn(level: Level, path: Path): string[] {
  const index = path.findIndex((step) => typeof step === "string");
  const child = level.children.get(String(path[index]));
  const own = child?.paged.slice(0, 1).map(({ name }) => name) ?? [];
  return child ? [...own, ...pagedNamesOn(child, path.slice(index + 1))] : [];
}
