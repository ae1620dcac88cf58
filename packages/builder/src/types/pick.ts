// The types of `.pick`: paths become the shapes that the same selection would have by hand.

import type { InferringWhole, Mistake, OneOf } from "@querent/ast";

import type { AllOptions } from "./all";
import type { Children, ListNameOf } from "./candidates";
import type { NoSuchField } from "./check-names";
import type { ListShape } from "./field";
import type { IsExact } from "./fragment";
import type { Item, ShapesOf } from "./items";
import type { FieldNames, IsComposite, SchemaTypes } from "./schema";
import type { ArgsIn, FieldShape, Group, Reported, ScalarFields } from "./shapes";
import type { Fits, Get, IsLiteral, IsNever, Or } from "./tools";

/** From an optional property, tsc would infer just one member of a union, as in `isAdmin ? all : some`. */
export type PickOptions<Allow, Args, All> = ByPath<Args, All> &
  (Allowing<Allow> | { readonly allow?: never });

interface Allowing<Allow> {
  /** For paths from outside: any other is rejected, and errors tell of no other field. */
  readonly allow: Allow;
}

interface ByPath<Args, All> {
  /** Arguments by path. Those of a path that is not picked are ignored. */
  readonly args?: Args | undefined;
  /** The paths of lists to fetch whole, or by path the options of their `.all()`. */
  readonly all?: All | undefined;
}

export type AllLists = readonly string[] | Readonly<Record<string, AllOptions<string, string>>>;

/** The type of a connection's nodes, or `never` for any other type. */
type NodeOf<S extends SchemaTypes, Type> = Or<
  Children<S, Children<S, Type, "edges">, "node">,
  true extends
    Fits<"pageInfo", FieldNames<S, Type>> | Fits<FieldNames<S, Type>, "nodes" | "__typename">
    ? Children<S, Type, "nodes">
    : never
>;

/** The type in which a path goes on after this field. */
type Below<S extends SchemaTypes, Parent, Name, Type = Children<S, Parent, Name>> = Or<
  NodeOf<S, Type>,
  Type
>;

// Checks and completion

/** The type of a parameter that takes these paths. `Given` keeps tsc from inferring through the check, which would never end. */
export type CheckedPaths<S extends SchemaTypes, On, Paths> = InferringWhole<
  Paths,
  [IsExact<S, On>, Paths] extends [true, infer Given]
    ? { readonly [K in keyof Given]: CheckedPath<S, On, Given[K], ""> }
    : readonly string[]
>;

/** A path itself, if it is right, and the paths that the editor offers in place of its last name. */
type CheckedPath<S extends SchemaTypes, Type, Path, Done extends string> =
  IsLiteral<Path> extends false
    ? `${Done}${Path & string}`
    : Path extends `${infer Name}.${infer Rest}`
      ? Name extends FieldNames<S, Type>
        ? CheckedPath<S, Below<S, Type, Name>, Rest, `${Done}${Name}.`>
        : Wrong<NoSuchField<S, Type, Name>, S, Type, Done>
      : Path extends "*" | FieldNames<S, Type>
        ? IsComposite<S, Children<S, Type, Path>> extends true
          ? Wrong<
              `'${Path}' is an object. Pick its fields, as in '${Done}${Path}.*'`,
              S,
              Type,
              Done
            >
          : Offers<S, Type, Done>
        : Wrong<Path extends "" ? "A name is missing" : NoSuchField<S, Type, Path>, S, Type, Done>;

/** The alias hides the offers from an error's message. */
type Wrong<Sentence, S extends SchemaTypes, Type, Done extends string> =
  Mistake<OneOf<Sentence>> | Offers<S, Type, Done>;

/** Each is a right path, so an object is offered with its `*`. */
type Offers<
  S extends SchemaTypes,
  Type,
  Done extends string,
  Name = FieldNames<S, Type>,
> = Name extends string
  ? `${Done}${IsComposite<S, Children<S, Type, Name>> extends true ? `${Name}.*` : Name | "*"}`
  : never;

// Shapes

/** The shapes of what is picked. A path that only may be among the paths is optional. */
export type Picked<
  S extends SchemaTypes,
  On,
  Paths extends readonly string[],
  Allow extends readonly string[],
  Args,
  All,
  Possible = false extends IsLiteral<Paths[number]>
    ? Or<Allow[number], string>
    : WithinAllowed<Paths[number], Allow, Allow[number]>,
> = false extends IsExact<S, On> | IsLiteral<Possible>
  ? ShapesOf<Item[]>
  : Shapes<
      S,
      On,
      Possible,
      WithinAllowed<CertainIn<Paths>, Allow, CertainIn<Allow>>,
      Options<Args, All extends readonly (infer Path)[] ? Path : keyof All, "">
    >;

/** The paths that a list surely holds. */
type CertainIn<Paths extends readonly string[]> = Extract<ShapesOf<Paths>, string>;

/** Under `allow`, a `*` stands for the allowed fields on its level. */
type WithinAllowed<Path, Allow, Allowed> =
  IsNever<Allow> extends true
    ? Path
    : Path extends `${infer Start}*`
      ? string extends Allowed
        ? string
        : Exclude<Extract<Allowed, `${Start}${string}`>, `${Start}${string}.${string}`>
      : Path;

interface Options<Args, All, Done extends string> {
  args: Args;
  all: All;
  done: Done;
}

type FirstName<Path> = Path extends `${infer Name}.${string}` ? Name : Path;
type After<Path, Name extends string> = Path extends `${Name}.${infer Rest}` ? Rest : never;

type Shapes<S extends SchemaTypes, Type, Possible, Certain, Given, Name = FirstName<Possible>> =
  Name extends FirstName<Certain>
    ? Shape<S, Type, Name & string, Possible, Certain, Given>
    : Group<undefined, Shape<S, Type, Name & string, Possible, Certain, Given>, "maybe">;

type Shape<
  S extends SchemaTypes,
  Type,
  Name extends string,
  Possible,
  Certain,
  Given,
> = Name extends "*"
  ? ScalarFields<never, never>
  : Name extends FieldNames<S, Type>
    ? Given extends Options<infer Args, infer All, infer Done>
      ? FieldShape<
          Name,
          Name,
          ArgsIn<Get<Args, `${Done}${Name}`>>,
          ItemsOf<
            S,
            Children<S, Type, Name>,
            Shapes<
              S,
              Below<S, Type, Name>,
              After<Possible, Name>,
              After<Certain, Name>,
              Options<Args, All, `${Done}${Name}.`>
            >
          >,
          `${Done}${Name}` extends All ? "all" : never
        >
      : never
    : Reported;

type ItemsOf<S extends SchemaTypes, Type, Items> =
  IsNever<NodeOf<S, Type>> extends true ? Items : ListShape<ListNameOf<S, Type>, Items>;
