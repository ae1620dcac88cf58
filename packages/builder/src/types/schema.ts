import type { Each, Fits, Get, IsNever, Keys, Or } from "./tools";

/**
 * The types that a generated module declares. The constraint is shallow on purpose: a detailed one
 * would make tsc walk the whole schema to check it.
 */
export interface SchemaTypes {
  /** `{ query: "Query" }` */
  roots: unknown;
  /** Objects, interfaces and unions: `{ Issue: { title: "String!" } }` */
  types: unknown;
  /** All the fields of one name, whatever their parent: `{ title: "String!" | "String" }` */
  fields: unknown;
  /** The object types of each interface and union: `{ Actor: "Bot" | "User" }` */
  members: unknown;
  /** `{ IssueState: "OPEN" | "CLOSED" }` */
  enums: unknown;
  /** Type strings, with `=` for a default: `{ IssueOrder: { field: "IssueOrderField!=" } }` */
  inputs: unknown;
  /** The names of the `@oneOf` inputs. */
  oneOf: unknown;
  /** Custom scalars, each with its zod schema once it has one: `{ DateTime: unknown }` */
  scalars: unknown;
  /** `{ skip: { on: "FIELD" | …; args: { if: "Boolean!" } } }` */
  directives: unknown;
}

/** `FieldDefinition<"[Issue!]!", "Issue", { first: "Int" }>` */
export interface FieldDefinition<Type = string, Name = string, Args = unknown> {
  type: Type;
  name: Name;
  args: Args;
}

/** A generated module gives a field as `"ID!"`, or as `{ type: "ID!"; args: { … } }`. */
export type Define<Stored> = Stored extends string
  ? FieldDefinition<Stored, NameIn<Stored>, object>
  : FieldDefinition<Get<Stored, "type">, NameIn<Get<Stored, "type">>, Get<Stored, "args">>;

/** The schema of the plain `Q`, in which any name may exist. */
export interface NoSchema {
  roots: { query: string; mutation: string; subscription: string };
  types: Record<string, Record<string, string>>;
  fields: Record<string, string>;
  members: object;
  enums: object;
  inputs: object;
  oneOf: never;
  scalars: object;
  directives: Record<string, { on: string; args: unknown }>;
}

/** The schema of a `Q` from `loadSchema`. tsc knows as little of it, but lets any name be one of its scalars or inputs. */
export interface LoadedSchema extends NoSchema {
  scalars: Record<string, unknown>;
}

/** A schema after `Q.scalars(Rules)`. */
export interface WithScalars<S extends SchemaTypes, Rules> {
  roots: S["roots"];
  types: S["types"];
  fields: S["fields"];
  members: S["members"];
  enums: S["enums"];
  inputs: S["inputs"];
  oneOf: S["oneOf"];
  scalars: Omit<S["scalars"], keyof Rules> & Rules;
  directives: S["directives"];
  deprecated: DeprecatedIn<S>;
  leftOut: LeftOutIn<S>;
}

/** `{ Issue: "timeline" }`, or `never` for a module of format 1, which does not say. */
export type DeprecatedIn<S> = Get<S, "deprecated">;

/** The reasons of the fields that `--no-deprecated` has left out: `{ Issue: { timeline: "Use timelineItems." } }` */
export type LeftOutIn<S> = Get<S, "leftOut">;

/** A zod 4 schema. Naming only this much spares tsc from loading zod's declarations. */
export interface Rule<Output = unknown, Input = unknown> {
  readonly _zod: { readonly output: Output; readonly input: Input };
}

export type IsUntyped<S extends SchemaTypes> = string extends Keys<S["types"]> ? true : false;

export type FieldsOf<S extends SchemaTypes, Parent> = Get<S["types"], Parent>;

/** `"Issue", "title"` → its definition, or `never`. */
export type FieldOf<S extends SchemaTypes, Parent, Name> = Define<Each<FieldsOf<S, Parent>, Name>>;

export type IsComposite<S extends SchemaTypes, Name> = Name extends Keys<S["types"]> ? true : false;

/** `"Actor"` → `"Bot" | "User"`; `"User"` → `"User"`. A schema may hide an interface's members, which gives `string`. */
export type MembersOf<S extends SchemaTypes, Name> =
  Name extends Keys<S["members"]> ? Or<S["members"][Name], string> : Name;

/** Whether an object can be of both types: `"Actor", "User"` → `true` */
export type Overlap<S extends SchemaTypes, A, B> =
  IsNever<Extract<KnownMembers<S, A>, KnownMembers<S, B>>> extends true ? Fits<A, B> : true;

type KnownMembers<S extends SchemaTypes, Name> =
  Name extends Keys<S["members"]> ? S["members"][Name] : Name;

/** The names that a variable's type may have. */
export type InputTypeNames<S extends SchemaTypes> = (
  ("String" | "Int" | "Float" | "Boolean" | "ID") | Keys<S["enums"] | S["inputs"] | S["scalars"]>
) &
  string;

/** `"[Int!]!="` → `"[Int!]"` */
export type Nullable<Type> = Type extends `${infer Inner}=`
  ? Nullable<Inner>
  : Type extends `${infer Inner}!`
    ? Inner
    : Type;

/** `"[Int!]!"` → `"Int"` */
export type NameIn<Type> = Nullable<Type> extends `[${infer Item}]` ? NameIn<Item> : Nullable<Type>;

/** `{ a: "Int!"; b: "Int!="; c: "Int" }` → `"a"` */
export type RequiredIn<Inputs> = {
  [K in keyof Inputs]: Inputs[K] extends `${string}!` ? K : never;
}[keyof Inputs];

/** The fields of any of the `Parent` types. `string` stands for a parent that is not known. */
export type FieldNames<S extends SchemaTypes, Parent> = string extends Parent
  ? Keys<S["fields"]> & string
  : Parent extends Keys<S["types"]>
    ? Keys<S["types"][Parent]> & string
    : never;
