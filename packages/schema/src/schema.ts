import { didYouMean, getOwn, quote, refuse, refuseCall, type OperationKind } from "@querent/ast";
import type * as z from "zod";

import {
  readDirective,
  readType,
  type CompositeType,
  type DirectiveDefinition,
  type FieldDefinition,
  type NamedType,
} from "./definitions";
import { SCHEMA_FORMAT, type StoredDirective, type StoredSchema, type StoredType } from "./format";
import { builtInScalar } from "./scalars";

/** Where a `Q` holds its schema. A registered symbol, so that the ESM and CommonJS builds agree. */
export const SCHEMA = Symbol.for("querent.schema");

/** Reads entries of JSON text on demand, so that a type costs nothing until it is used. */
function lazily<Stored, Read>(
  entries: Readonly<Record<string, string>>,
  read: (name: string, stored: Stored) => Read,
): (name: string) => Read | undefined {
  const known = new Map<string, Read>();
  return (name) => {
    let entry = known.get(name);
    if (!entry) {
      const json = getOwn(entries, name);
      if (json === undefined) return undefined;
      entry = read(name, JSON.parse(json) as Stored); // written by the generator, in a known format
      known.set(name, entry);
    }
    return entry;
  };
}

export class Schema {
  readonly type: (name: string) => NamedType | undefined;
  readonly directive: (name: string) => DirectiveDefinition | undefined;
  readonly #stored: StoredSchema;

  constructor(
    stored: StoredSchema,
    /** The user's zod schemas for custom scalars. */
    readonly scalars: ReadonlyMap<string, z.core.$ZodType> = new Map(),
  ) {
    if (stored.format !== 1 && stored.format !== SCHEMA_FORMAT) {
      refuseCall(
        `This schema module has format ${stored.format}, and this Querent reads formats up to ${SCHEMA_FORMAT}. Update Querent, or run node_modules/.bin/querent generate again.`,
      );
    }
    this.#stored = stored;
    this.type = lazily(stored.types, (name, json: StoredType) =>
      readType(name, json, (inner) => this.composite(inner)),
    );
    this.directive = lazily(stored.directives, (_, json: StoredDirective) => readDirective(json));
  }

  get knowsDeprecations(): boolean {
    return this.#stored.format > 1;
  }

  composite(name: string | undefined): CompositeType | undefined {
    const type = name === undefined ? undefined : this.type(name);
    return type?.kind === "composite" ? type : undefined;
  }

  field(parent: string | undefined, name: string): FieldDefinition | undefined {
    return this.composite(parent)?.field(name);
  }

  root(operation: OperationKind): CompositeType | undefined {
    return this.composite(this.#stored.roots[operation]);
  }

  typeNames(): string[] {
    return Object.keys(this.#stored.types);
  }

  directiveNames(): string[] {
    return Object.keys(this.#stored.directives);
  }

  /** The types that have a field of this name, the query root first. */
  owners(fieldName: string): CompositeType[] {
    const mentioning = Object.entries(this.#stored.types)
      .filter(([, json]) => fieldName === "__typename" || json.includes(`"${fieldName}":`))
      .map(([name]) => name);
    return [...new Set([this.#stored.roots.query, ...mentioning])]
      .flatMap((name) => this.composite(name) ?? [])
      .filter((type) => type.field(fieldName));
  }

  withScalars(scalars: Readonly<Record<string, z.core.$ZodType>>): Schema {
    const isCustom = (name: string): boolean =>
      this.type(name)?.kind === "scalar" && !builtInScalar(name);
    for (const name of Object.keys(scalars)) {
      if (isCustom(name)) continue;
      const hint = didYouMean(name, this.typeNames().filter(isCustom));
      refuse({
        code: "unknown-type",
        problem: `Q.scalars: The schema has no custom scalar ${quote(name)}.${hint}`,
      });
    }
    return new Schema(this.#stored, new Map([...this.scalars, ...Object.entries(scalars)]));
  }
}
