// A builder does not know its parent. Its type carries a small literal description of what it
// selects, its shape, and the operation reads the shapes from the root. A selection's shape is a
// union of field names, `FieldShape`s and `Group`s. None of this exists at run time.

/** What `Q.var` returns. */
export interface Variable<Name = string, Type = string | undefined> {
  readonly "~variable": { name: Name; type: Type };
}

/** What `Q.enum` returns. `Name` is `never` when it is only known at run time. */
export interface EnumValue<Name = string> {
  readonly "~enum": Name;
}

/** What `Q.float` returns. */
export interface FloatValue {
  readonly "~float": true;
}

/** The type-level record of one argument, or one field of an input object. */
export interface Arg<Name = unknown, Value = unknown> {
  name: Name;
  value: Value;
}

/** `{ first: 5; after?: string }` → `Arg<"first", 5> | Arg<"after", string | undefined>` */
export type ArgsIn<Values> = [Values] extends [unknown]
  ? { [K in keyof Values]-?: Arg<K, Values[K]> }[keyof Values]
  : never;

/** `Arg<"a", 1> | Arg<"b", 1 | undefined>` → `"a"` */
export type CertainNames<Args> =
  Args extends Arg<infer Name, infer Value> ? (undefined extends Value ? never : Name) : never;

/** The type-level record of one use of a variable. */
export interface Use<Name = unknown, Stated = unknown, Position = unknown, IsCertain = boolean> {
  variable: Name;
  /** The type given to `Q.var`, if any. */
  stated: Stated;
  /** The type of the argument that it stands in, if known. */
  position: Position;
  /** False under `cond && item`. */
  certain: IsCertain;
}

/** Where variables may be that tsc cannot see. Any value is then allowed, and checked at run time. */
export type AnyUse = Use<string, undefined, undefined, false>;

/** Says that a variable is part of a filter. In a mutation, it is then required. */
export interface InFilter<Name = unknown> {
  filter: Name;
}

/** Why a selection may be missing from the result. */
export type Absence =
  | "conditional" // it has `.include` or `.skip`
  | "maybe" // it is one side of `cond && item` or `cond ? a : b`
  | "listed"; // it is in an array of unknown length

/** The type-level record of a field. `Flags` holds an `Absence`, `"all"`, its marks and its directives' `Use`s. */
export interface FieldShape<
  Name = unknown,
  Key = unknown,
  Args = unknown,
  Items = unknown,
  Flags = unknown,
> {
  name: Name;
  key: Key;
  args: Args;
  items: Items;
  flags: Flags;
}

/** The type-level record of a fragment, or of items that may be absent together. */
export interface Group<On = unknown, Items = unknown, Flags = unknown> {
  on: On;
  items: Items;
  flags: Flags;
}

/**
 * All that `.select` needs of a builder: comparing whole builders would be slow. The shape is a
 * parameter, so a builder that selects more is a subtype, and `field = field.select(…)` compiles.
 */
export interface Piece<Shape = never> {
  readonly "~shape": (shape: Shape) => void;
}

/**
 * A fragment that a helper was given. It has passed its check, so nothing needs to look inside,
 * and `Items` may be a type parameter. With `On` as `undefined`, it stands for the items of a generic call.
 */
export interface Sealed<On = unknown, Items = unknown> extends Group<On, Items, never> {
  sealed: true;
}

/** The shape of `Q.scalarFields`: the names that it may leave out, and those that it surely does. */
export interface ScalarFields<in out Except, in out Certain> {
  except: Except;
  certain: Certain;
}

/** Stands for an item that has had its error, so that nothing else complains of it. */
export type Reported = "~reported";

/** The mistakes among the findings of a check, which also hold `Use`s. */
export type Sentences<Findings> = Extract<Findings, string>;
