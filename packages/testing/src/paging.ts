import { isList, isPlainObject, isRecord, type Data, type FieldNode } from "@querent/ast";
import type { CompositeType, FieldDefinition, Schema } from "@querent/schema";
import { detectStyles, findRows, type By, type Subject } from "@querent/styles";

import { applyKeyFilters } from "./key-filters";
import { leafValue } from "./leaves";
import { edgeOf, withFacts } from "./page-facts";
import { placeOfField, read, Row, rowsAt, type Place } from "./thing";
import type { FlatArguments } from "./key-filters";
import { SIZES, windowOf, withoutPaging, type Window } from "./window";

const RELAY: readonly By[] = [
  { after: "after", before: "before", offset: "offset" },
  { offset: "skip" },
];

/** A call of a field. */
export interface Asked {
  readonly schema: Schema;
  readonly name: string;
  readonly definition: FieldDefinition;
  readonly args: FlatArguments;
  readonly parent: Place;
  readonly fromZero: Set<string>;
}

/** The page that a list field's arguments ask for. */
export function pageOfList(asked: Asked, list: readonly unknown[]): Row[] {
  const styles = detectStyles(subjectOf(asked, []));
  const { rows, start, end } = cut(asked, list, styles, asked.definition.composite);
  return rows.slice(start, end);
}

/** The data of a connection, or of another object around a page. `undefined` for any other object. */
export async function pageOfWrapper(
  asked: Asked,
  type: CompositeType,
  given: unknown,
): Promise<Row | undefined> {
  const own = isRecord(given) ? given : {};
  const subject = subjectOf(asked, isRecord(given) ? Object.keys(own) : type.fieldNames());
  const detected = detectStyles(subject);
  const edge = type.field("edges")?.composite;
  const node = edge?.field("node");
  const list = node ? "nodes" : findRows(subject)?.list;
  const styles = list === "nodes" && detected.every((by) => !by.list) ? RELAY : detected;
  const isPaged = isList(given) || styles.length > 0 || SIZES.some((name) => asked.args.has(name));
  const all = list && isPaged && (isList(given) ? given : await rowsIn(own, list));
  if (!all) return undefined;

  const { rows, place, ...window } = cut(asked, all, styles, (node ?? type.field(list))?.composite);
  const page = rows.slice(window.start, window.end);
  const data = withFacts(own, type, rows, window, styles);
  delete data[list];
  for (const name of type.fieldNames()) {
    const listed = type.field(name)?.type;
    // Some connections list their nodes a third time, under the type's name.
    if (name === list || (listed?.item && listed.name === node?.type.name)) data[name] = page;
  }
  if (edge && node) data.edges = page.map((row, index) => edgeOf(row, window.cursors[index], edge));
  return new Row(data, place);
}

async function rowsIn(own: Data, list: string): Promise<unknown[] | undefined> {
  const rows = await called(own, list);
  if (rows !== undefined) return isList(rows) ? Promise.all(rows) : undefined;
  const edges = (await called(own, "edges")) ?? [];
  return isList(edges) ? edges.map(rowOfEdge) : undefined;
}

function called(own: Data, name: string): unknown {
  const value = read(own, name);
  return typeof value === "function" ? value.call(own, {}) : value;
}

function rowOfEdge(edge: unknown): unknown {
  if (!isRecord(edge)) return edge;
  const { node = {}, ...$edge } = edge;
  return isPlainObject(node) ? { ...node, $edge } : node;
}

/** The styles are found as the client finds them, with the names in the data for a selection. */
function subjectOf({ schema, definition }: Asked, names: readonly string[]): Subject {
  const leaf: FieldNode = {
    kind: "Field",
    name: "",
    arguments: [],
    directives: [],
    selections: [],
  };
  const field = { ...leaf, selections: names.map((name) => ({ ...leaf, name })) };
  return { schema, definition, field, args: {} };
}

function cut(
  { schema, name, definition, args, parent, fromZero }: Asked,
  list: readonly unknown[],
  styles: readonly By[],
  rowType: CompositeType | undefined,
): Window & { rows: Row[]; place: Place } {
  const keyOf = ({ data, place }: Row, key: string): unknown => {
    const field = rowType?.field(key);
    if (!field || !isRecord(data)) return undefined;
    return leafValue(schema, field.type.name, key, read(data, key), placeOfField(place, key));
  };
  const place = placeOfField(parent, name, withoutPaging(args, styles));
  const rows = applyKeyFilters(rowsAt(place, list), args, keyOf);
  if (styles.some(({ page = "" }) => args.get(page) === 0)) fromZero.add(definition.coordinate);
  return {
    rows,
    place,
    ...windowOf(rows, args, styles, fromZero.has(definition.coordinate) ? 0 : 1),
  };
}
