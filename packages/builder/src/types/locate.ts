import type { Inspect } from "./inspect";
import type { FieldOf, SchemaTypes } from "./schema";
import type { FieldShape, Group, Sentences } from "./shapes";
import type { Each, IsLiteral, IsNever, Keys, Or } from "./tools";
import type { InspectUses } from "./variables";

/** A sentence for each mistake in these shapes, those in the use of a variable included. */
export type Faults<
  S extends SchemaTypes,
  Parent,
  Items,
  Declared,
  Findings = Inspect<S, Parent, Items>,
> = Sentences<Findings | InspectUses<S, Findings, Declared>>;

/**
 * The same sentences, each with its path: `"repository.owner: Actor has no field 'name'"`. It runs
 * only after a mistake, and follows only the wrong branches.
 */
export type Locate<
  S extends SchemaTypes,
  Parent,
  Item,
  Declared,
  Path extends string = "",
> = Item extends unknown
  ? IsNever<Faults<S, Parent, Item, Declared>> extends true
    ? never
    : Or<Deeper<S, Parent, Item, Declared, Path>, WithPath<Path, Faults<S, Parent, Item, Declared>>>
  : never;

type Deeper<S extends SchemaTypes, Parent, Item, Declared, Path extends string> =
  Item extends FieldShape<infer Name, infer Key extends string, unknown, infer Items>
    ? Inside<S, Each<FieldOf<S, Parent, Name>, "name">, Items, Declared, Down<Path, Key>>
    : Item extends Group<infer On, infer Items>
      ? Inside<S, On extends undefined ? Parent : On, Items, Declared, Path>
      : never;

type Inside<S extends SchemaTypes, Type, Items, Declared, Path extends string> =
  Type extends Keys<S["types"]> ? Locate<S, Type, Items, Declared, Path> : never;

/** `"a", "b"` → `"a.b"`. Like the result, a path has no `edges` and `node`. */
type Down<Path extends string, Key extends string> = Path extends ""
  ? Printed<Key>
  : Key extends "edges" | "node"
    ? Path
    : `${Path}.${Printed<Key>}`;

/** An alias that is only known at run time would turn the sentence into a pattern. */
type Printed<Key extends string> = IsLiteral<Key> extends true ? Key : "*";

type WithPath<Path extends string, Sentence> = Path extends ""
  ? Sentence
  : `${Path}: ${Sentence & string}`;
