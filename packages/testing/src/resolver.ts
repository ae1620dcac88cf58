import { describeKind, isList, isRecord, type Data } from "@querent/ast";
import {
  applyRule,
  InputRules,
  type FieldDefinition,
  type Schema,
  type TypeRef,
} from "@querent/schema";
import { LOOK_UP, lookUpArgument } from "@querent/styles";
import type { GraphQLResolveInfo } from "graphql";

import { leafValue } from "./leaves";
import { Listings } from "./listing";
import { objectTypeOf } from "./object-type";
import { pageOfList, pageOfWrapper, type Asked } from "./paging";
import { successByDefault } from "./payloads";
import { Registry } from "./registry";
import { placeOfField, read, Row, rowAt, unknownFieldIn, type Place, type Thing } from "./thing";
import { flatten } from "./window";

/** Answers each field from the data: it calls a function, cuts a page, and fills in what is left out. */
export class Resolver {
  readonly #inputs: InputRules;
  readonly #registry = new Registry();
  readonly #listings = new Listings();
  /** The fields that have been asked for a page 0, and so count from there. */
  readonly #fromZero = new Set<string>();
  readonly #idName: string | undefined;

  constructor(private readonly schema: Schema) {
    this.#inputs = new InputRules(schema);
    this.#idName = lookUpArgument(schema);
  }

  async resolve(parent: Thing, args: Data, info: GraphQLResolveInfo): Promise<unknown> {
    const { schema } = this;
    const { fieldName: name, parentType } = info;
    const definition = schema.field(parentType.name, name);
    if (!definition) return undefined;
    const asked: Asked = {
      schema,
      name,
      definition,
      args: flatten(args),
      parent: parent.place,
      fromZero: this.#fromZero,
      listings: this.#listings,
    };

    let given: unknown = await read(parent.data, name);
    if (typeof given === "function") {
      given = await given.call(parent.data, this.#decoded(definition, args));
    }
    if (given === undefined) given = successByDefault(parent, schema, info);
    const isRoot = parentType.name === schema.root("query")?.name;
    const found = isRoot ? this.#lookUps(name, args, given) : undefined;
    const chosen = found === undefined ? await paged(asked, given) : found;
    const place = placeOfField(parent.place, name, asked.args);
    const value = this.#complete(definition.type, chosen, place, info);
    if (name === this.#idName) this.#registry.add(String(value), parent);
    return value;
  }

  /** The arguments as a program holds them, with custom scalars through their codecs. */
  #decoded({ args: { byName } }: FieldDefinition, args: Data): Data {
    const decode = (type: TypeRef, value: unknown): unknown => {
      const { item } = type;
      if (value === null) return null;
      if (item && isList(value)) return value.map((one) => decode(item, one));
      const outcome = applyRule(this.#inputs.of(type.name), value);
      if (!outcome.faults) return outcome.output;
      throw new Error(`fakeServer: Not a valid ${type.name}. ${outcome.faults[0]?.problem}`);
    };
    const sent = [...byName].filter(([name]) => Object.hasOwn(args, name));
    return Object.fromEntries(sent.map(([name, { type }]) => [name, decode(type, args[name])]));
  }

  /** Relay's `node(id:)`, and the `nodes(ids:)` that often stands beside it. */
  #lookUps(name: string, args: Data, given: unknown): unknown {
    const idName = this.#idName;
    if (!idName) return undefined;
    if (name === LOOK_UP) return this.#lookUp(idName, args[idName], given);
    const isMany = name === "nodes" && given === undefined;
    return isMany && isList(args.ids) ? args.ids.map((id) => this.#lookUp(idName, id)) : undefined;
  }

  #lookUp(idName: string, id: unknown, given: unknown = {}): unknown {
    const known = this.#registry.find(String(id));
    if (!isRecord(given) || given instanceof Error) return given;
    const isGiven = Object.keys(given).length > 0;
    if (!known) return known === null && !isGiven ? null : { [idName]: id, ...given };
    const data = isGiven ? { ...known.data, ...given } : known.data;
    return new Row(data, known.place, known.typeName);
  }

  /** A value in the form that graphql-js takes. An `Error` becomes an error at its path. */
  #complete(
    type: TypeRef,
    given: unknown,
    place: Place,
    info: GraphQLResolveInfo,
    typeName = type.name,
  ): unknown {
    if (given instanceof Row) {
      return this.#complete(type, given.data, given.place, info, given.typeName);
    }
    if (given === null || given instanceof Error) return given;
    const mismatch = (wanted: string): Error =>
      new Error(
        `fakeServer: ${info.parentType.name}.${info.fieldName} takes ${wanted}, not ${describeKind(given)}.`,
      );

    const { item } = type;
    if (item) {
      if (given !== undefined && !isList(given)) return mismatch("a list");
      return (given ?? []).map((data, index) =>
        this.#complete(item, rowAt(place, data, index), place, info),
      );
    }
    const declared = this.schema.composite(typeName);
    if (!declared) return leafValue(this.schema, type.name, info.fieldName, given, place);
    const data = given ?? {};
    if (!isRecord(data) || Symbol.iterator in data) {
      return mismatch("an object, or an array for a page");
    }
    const object = objectTypeOf(this.schema, declared, data, info);
    const problem = unknownFieldIn(data, [object]);
    return problem ? new Error(problem) : ({ data, typeName: object.name, place } satisfies Thing);
  }
}

async function paged(asked: Asked, given: unknown): Promise<unknown> {
  const { type, composite } = asked.definition;
  if (type.item) {
    const isCut = isList(given) && given[0] instanceof Row;
    return isList(given) && !isCut ? pageOfList(asked, given) : given;
  }
  const isData =
    given === undefined || isList(given) || (isRecord(given) && !(Symbol.iterator in given));
  if (!composite || !isData || given instanceof Row || given instanceof Error) return given;
  return (await pageOfWrapper(asked, composite, given)) ?? given;
}
