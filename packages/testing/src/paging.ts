import { fieldNode, isList, isRecord, type Data } from "@querent/ast";
import type { CompositeType, FieldDefinition, Schema } from "@querent/schema";
import { argumentAt, detectStyles, findRows, type By, type Subject } from "@querent/styles";

import { applyKeyFilters, type FlatArguments } from "./key-filters";
import { leafValue } from "./leaves";
import type { GivenList, Listings } from "./listing";
import { edgeOf, withFacts } from "./page-facts";
import { placeOfField, read, Row, type Place } from "./thing";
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
  readonly listings: Listings;
}

/** The page that a list field's arguments ask for. */
export async function pageOfList(asked: Asked, items: readonly unknown[]): Promise<readonly Row[]> {
  const styles = detectStyles(subjectOf(asked, []));
  return (await cut(asked, { items }, styles, asked.definition.composite)).rows;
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
  const all = list && isPaged && (isList(given) ? { items: given } : await rowsIn(own, list));
  if (!all) return undefined;

  const { place, ...window } = await cut(asked, all, styles, (node ?? type.field(list))?.composite);
  const page = window.rows;
  const data = withFacts(own, type, window, styles);
  delete data[list];
  for (const name of type.fieldNames()) {
    const listed = type.field(name)?.type;
    // Some connections list their nodes a third time, under the type's name.
    if (name === list || (listed?.item && listed.name === node?.type.name)) data[name] = page;
  }
  if (edge && node) data.edges = page.map((row, index) => edgeOf(row, window.cursors[index], edge));
  return new Row(data, place);
}

async function rowsIn(own: Data, list: string): Promise<GivenList | undefined> {
  const rows = await called(own, list);
  if (rows !== undefined) return isList(rows) ? { items: rows } : undefined;
  const edges = (await called(own, "edges")) ?? [];
  return isList(edges) ? { items: edges, areEdges: true } : undefined;
}

function called(own: Data, name: string): unknown {
  const value = read(own, name);
  return typeof value === "function" ? value.call(own, {}) : value;
}

/** The styles are found as the client finds them, with the names in the data for a selection. */
function subjectOf({ schema, definition }: Asked, names: readonly string[]): Subject {
  const field = fieldNode(
    "",
    names.map((name) => fieldNode(name)),
  );
  return { schema, definition, field, args: {} };
}

async function cut(
  asked: Asked,
  list: GivenList,
  styles: readonly By[],
  rowType: CompositeType | undefined,
): Promise<Window & { place: Place }> {
  const { schema, name, args, parent, listings } = asked;
  const keyOf = ({ data, place }: Row, key: string): unknown => {
    const field = rowType?.field(key);
    if (!field || !isRecord(data)) return undefined;
    return leafValue(schema, field.type.name, key, read(data, key), placeOfField(place, key));
  };
  const place = placeOfField(parent, name, withoutPaging(args, styles));
  const listing = await listings.of(list, place);
  const indices = applyKeyFilters(listing, args, keyOf);
  return { place, ...windowOf(listing, indices, args, styles, firstPageOf(asked, styles)) };
}

/** Pages count from 0 if the schema says so, or once page 0 has been asked for. */
function firstPageOf(asked: Asked, styles: readonly By[]): number {
  const { args, definition, fromZero } = asked;
  const startsAtZero = ({ page }: By): boolean =>
    !!page && (args.get(page) === 0 || argumentAt(subjectOf(asked, []), page)?.firstPage === 0);
  if (styles.some(startsAtZero)) fromZero.add(definition.coordinate);
  return fromZero.has(definition.coordinate) ? 0 : 1;
}
