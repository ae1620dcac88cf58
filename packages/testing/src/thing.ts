import { didYouMean, getOwn, isPlainObject, quote, type Data } from "@querent/ast";
import type { CompositeType } from "@querent/schema";

/** Where a value stands in the data. Values that are filled in follow from it, and so never change. */
export interface Place {
  /** `repository(name:"docs").issues.3` */
  readonly path: string;
  /** Its number in the nearest list, from 1. */
  readonly row: number;
}

/** An object that graphql-js is asking about. */
export interface Thing {
  readonly data: Data;
  readonly typeName: string;
  readonly place: Place;
}

/** A row that keeps its place in the whole list, whichever page or field it comes in. */
export class Row {
  constructor(
    readonly data: unknown,
    readonly place: Place,
    /** Its object type, once that has been chosen. */
    readonly typeName?: string,
  ) {}
}

export function placeOfField(
  parent: Place,
  name: string,
  args: ReadonlyMap<string, unknown> = new Map(),
): Place {
  const pairs = [...args].map(([path, value]) => `${path}:${JSON.stringify(value)}`);
  const call = pairs.length > 0 ? `${name}(${pairs.join()})` : name;
  return { path: parent.path ? `${parent.path}.${call}` : call, row: parent.row };
}

export function rowAt({ path }: Place, data: unknown, index: number): Row {
  return new Row(data, { path: `${path}.${index + 1}`, row: index + 1 });
}

/** A class's getters and methods count, but not what every object inherits. */
export function read(data: Data, name: string): unknown {
  return name in Object.prototype ? getOwn(data, name) : data[name];
}

/** A misspelt name would be filled in without a word, and tsc does not see it in what a function returns. */
export function unknownFieldIn(data: Data, types: readonly CompositeType[]): string | undefined {
  const keys = isPlainObject(data) ? Object.keys(data) : [];
  const unknown = keys.find((key) => key !== "$edge" && !types.some((type) => type.field(key)));
  if (unknown === undefined) return undefined;
  const hint = didYouMean(
    unknown,
    types.flatMap((type) => type.fieldNames()),
  );
  return `fakeServer: ${types[0]?.name} has no field ${quote(unknown)}.${hint}`;
}
