import type { Dropped, FiltersIn } from "./marks";
import type { ParentOf, Peers, Place, Places, TypeOf } from "./places";
import type { IsUntyped, MembersOf, SchemaTypes } from "./schema";
import type { StrippingFacts } from "./stripping-facts";
import type { At, IsLiteral, IsNever, IsUnion } from "./tools";

// A builder that selects more may stand in for one that selects less, in `a = a.select(…)` and in
// `cond ? a.select(…) : a`. That is sound only if all that the smaller one's result relies on still
// holds. So each builder lists such facts, and the larger one must list them too.

/**
 * The facts of some shapes. As an anonymous object type it is worked out only when two builders are
 * compared, and then by its structure. Without a schema results have no type, so there are no facts.
 */
export type Guarantees<S extends SchemaTypes, Parent, Shapes, Path = ""> = S extends unknown
  ? { holds: (fact: Facts<S, Parent, Shapes, Path>) => void }
  : never;

/** Declarations name this type while the shapes hold a type parameter. */
export type Facts<S extends SchemaTypes, Parent, Shapes, Path = ""> = {
  [waiting: string]: unknown;
  ready: AllFacts<S, Parent, Shapes, Path>;
}[[AllFacts<S, Parent, Shapes, Path>] extends [string] ? "ready" : string];

type AllFacts<S extends SchemaTypes, Parent, Shapes, Path> =
  IsUntyped<S> extends true
    ? never
    : | Gather<S, Level<Parent, Places<Shapes, undefined, Doubt<Shapes, Path>>, Path>>
      | FilterFacts<S, Parent, Shapes>;

/** A field's or fragment's own shapes are a union if its name is one of several. */
type Doubt<Shapes, Path> = Path extends Root
  ? never
  : true extends IsUnion<Shapes>
    ? "listed"
    : never;

/** The path of an operation's own level, which is never taken for a connection. */
export type Root = "root";

/** The fields of one object in a result. */
interface Level<Parent = unknown, All = unknown, Path = unknown> {
  parent: Parent;
  all: All;
  path: Path;
}

/** One depth at a time, since tsc allows far more steps in a loop than calls within calls. */
type Gather<S extends SchemaTypes, Levels, Found = never> =
  IsNever<Levels> extends true
    ? Found
    : Gather<S, Below<S, Levels>, Found | FactsOfLevel<S, Levels>>;

type Below<S extends SchemaTypes, Levels> =
  Levels extends Level<infer Parent, infer All, infer Path extends string>
    ? BelowEach<S, Parent, All, All, Path>
    : never;

type BelowEach<S extends SchemaTypes, Parent, One, All, Path extends string> = One extends Place
  ? IsNever<One["items"]> extends true
    ? never
    : Level<TypeOf<S, One, Parent>, Places<At<SameKey<S, One, All>, "items">>, PathOf<One, Path>>
  : never;

type FactsOfLevel<S extends SchemaTypes, Levels> =
  Levels extends Level<infer Parent, infer All, infer Path extends string>
    ? FactsOfEach<S, Parent, All, All, Path>
    : never;

/** `".posts.nodes is nodes" | ".posts.nodes is stripped"` */
type FactsOfEach<S extends SchemaTypes, Parent, One, All, Path extends string> = One extends Place
  ? `${PathOf<One, Path>} ${
      | Presence<S, One, All>
      | FilterFacts<S, TypeOf<S, One, Parent>, At<SameKey<S, One, All>, "items">>
      | (Path extends Root
          ? never
          : StrippingFacts<S, ParentOf<One, Parent>, One, Peers<S, One["on"], All>>)}`
  : never;

/** What a field that may be absent selects is certain inside it, but only while it has its key to itself. */
type Presence<S extends SchemaTypes, One extends Place, All> =
  IsNever<One["absent"]> extends true
    ? `is ${Label<One["name"]>}`
    : true extends IsNever<One["items"]> | IsUnion<SameKey<S, One, All>>
      ? "may be absent"
      : "may be absent" | "is selected once";

/** A further `.only()` may turn objects into null, or keep objects that were null before. */
type FilterFacts<
  S extends SchemaTypes,
  Type,
  Items,
  Filters = FiltersIn<S, MembersOf<S, Type>, Items>,
> = IsNever<Filters> extends true ? "keeps every type" : `drops ${Label<Dropped<Filters>>}`;

type SameKey<S extends SchemaTypes, One extends Place, All> = Extract<
  Peers<S, One["on"], All>,
  Place<One["name"], One["key"]>
>;

/** `Place<"bio", "bio", never, "User">, ".owner"` → `".owner.User:bio"` */
type PathOf<
  One extends Place,
  Path extends string,
> = `${Path}.${One["on"] extends string ? `${Label<One["on"]>}:` : ""}${Label<One["key"]>}`;

/** As a pattern, a name that is only known at run time would match the facts of every other. */
type Label<Name> = Name extends string ? (IsLiteral<Name> extends true ? Name : "*") : "*";

/**
 * What no larger builder may add: a condition, an `.only()`, or a list where `.nodes` was not called. Unlike
 * facts, it also covers a builder that selects nothing yet.
 */
export type Reform<S extends SchemaTypes, Form> = IsUntyped<S> extends true ? never : Form;
