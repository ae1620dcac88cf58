import type { Flatten, Kept, WithEdge } from "@querent/response";

import type {
  FieldDefinition,
  FieldOf,
  Get,
  IsUnion,
  MembersOf,
  Rule,
  SchemaTypes,
} from "./schema";
import type { Absence, FieldShape, Group } from "./shapes";

/** `"wire"`: as the server sends it. `"parsed"`: stripped and decoded. `"dense"`: also without null nodes. */
export type ResultForm = "wire" | "parsed" | "dense";

/** The result of an operation. The root object is never taken for a connection. */
export type Result<S extends SchemaTypes, Root, Items, Form> = ObjectOf<
  S,
  Entries<S, Root, Root, Items, never>,
  Form
>;

/** One selected field of one object, with the fragments around it resolved. */
interface Entry<
  Key = unknown,
  Name = unknown,
  Definition = unknown,
  Items = unknown,
  Absent = unknown,
> {
  key: Key;
  name: Name;
  definition: Definition;
  items: Items;
  absent: Absent;
}

/** The fields that an object gets if its type is any of `Who`. They are looked up on `Owner`. */
type Entries<S extends SchemaTypes, Who, Owner, Item, Absent> = Item extends string
  ? Entry<Item, Item, DefinitionOf<S, Who, Owner, Item>, never, Absent>
  : Item extends FieldShape
    ? Entry<
        Item["key"],
        Item["name"],
        DefinitionOf<S, Who, Owner, Item["name"]>,
        Item["items"],
        Absent | Extract<Item["flags"], Absence>
      >
    : Item extends Group
      ? GroupEntries<
          S,
          Who,
          Owner,
          Item["on"],
          Item["items"],
          Absent | Extract<Item["flags"], Absence>
        >
      : never;

type GroupEntries<S extends SchemaTypes, Who, Owner, On, Items, Absent> = On extends undefined
  ? Entries<S, Who, Owner, Items, Absent>
  : string extends On
    ? Entry<string, string, undefined, never, "maybe">
    : [Who] extends [MembersOf<S, On>]
      ? Entries<S, Who, [Who] extends [Owner] ? Owner : On, Items, Absent>
      : never;

interface Typename<Who> {
  typename: Who;
}

type DefinitionOf<S extends SchemaTypes, Who, Owner, Name> = Name extends "__typename"
  ? Typename<Who>
  : string extends Name
    ? undefined
    : FieldOf<S, Owner, Name>;

type Present<All> = Extract<All, Entry<unknown, unknown, unknown, unknown, never>>;

// Entries with one key merge: tsc hands the property a union of them. The conditional hides this
// alias's name from hovers.
type ObjectOf<S extends SchemaTypes, All, Form> = [All] extends [
  Entry<unknown, unknown, unknown, unknown, never>,
]
  ? { [E in All as E["key"] & string]: ValueOf<S, E, E["items"], Form> }
  : Flatten<
      {
        [K in Get<Present<All>, "key"> & string]: MergedValue<S, Extract<All, Entry<K>>, Form>;
      } & {
        [
          E in Extract<All, Entry> as Exclude<E["key"], Get<Present<All>, "key">> & string
        ]?: MergedValue<S, E, Form>;
      }
    >;

type MergedValue<S extends SchemaTypes, E, Form> = ValueOf<S, E, MergedItems<E>, Form>;

/** Where a key is selected several times, what only an uncertain one selects is uncertain too. */
type MergedItems<E, All = E> = E extends Entry
  ? [All] extends [E]
    ? E["items"]
    : [E["absent"]] extends [never]
      ? E["items"]
      : [E["items"]] extends [never]
        ? never
        : Group<undefined, E["items"], E["absent"]>
  : never;

type ValueOf<S extends SchemaTypes, E, Items, Form> = FieldValue<
  S,
  Get<E, "definition">,
  Items,
  Form
>;

type FieldValue<S extends SchemaTypes, Definition, Items, Form> = Definition extends FieldDefinition
  ? Wrap<
      Definition["type"],
      [Items] extends [never]
        ? Leaf<S, Definition["name"], Form>
        : Composite<S, Definition["name"], Items, Form>
    >
  : Definition extends Typename<infer Who>
    ? Who
    : unknown;

/** `"[X]!", V` → `(V | null)[]` */
type Wrap<Type, Value> = Type extends `[${infer Item}]!`
  ? Wrap<Item, Value>[]
  : Type extends `[${infer Item}]`
    ? Wrap<Item, Value>[] | null
    : Type extends `${string}!`
      ? Value
      : Value | null;

interface BuiltInOutputs {
  String: string;
  ID: string;
  Int: number;
  Float: number;
  Boolean: boolean;
}

type Leaf<S extends SchemaTypes, Name, Form> = Name extends keyof BuiltInOutputs
  ? BuiltInOutputs[Name]
  : Name extends keyof S["enums"]
    ? S["enums"][Name]
    : Get<S["scalars"], Name> extends Rule<infer Decoded, infer Encoded>
      ? Form extends "wire"
        ? Encoded
        : Decoded
      : unknown;

type Composite<S extends SchemaTypes, Type, Items, Form> = Type extends keyof S["members"]
  ? Branches<S, Type, Items, Form, SingledOut<S, S["members"][Type], Items>>
  : Level<S, Entries<S, Type, Type, Items, never>, Form>;

/** The members that some fragment treats differently from the others. */
type SingledOut<S extends SchemaTypes, Members, Item> = Item extends Group
  ? | ([Members] extends [MembersOf<S, Item["on"]>]
        ? never
        : string extends Item["on"]
          ? never
          : Extract<MembersOf<S, Item["on"]>, Members>)
    | SingledOut<S, Members, Item["items"]>
  : never;

/** One object type for each member that is singled out, and one for all the rest. */
type Branches<
  S extends SchemaTypes,
  Type,
  Items,
  Form,
  Singled,
  Rest = Exclude<MembersOf<S, Type>, Singled>,
> =
  | (Singled extends unknown ? Level<S, Entries<S, Singled, Singled, Items, never>, Form> : never)
  | ([Rest] extends [never] ? never : Level<S, Entries<S, Rest, Type, Items, never>, Form>);

// From here on: the stripping rules, as `op.parse` applies them.

type Named<All, Name> = Extract<All, Entry<unknown, Name>>;
type Beside<All, Inner> = Exclude<All, Inner | Entry<unknown, "__typename">>;

type Level<S extends SchemaTypes, All, Form, List = Named<All, "edges" | "nodes">> = [
  List,
] extends [never]
  ? ObjectOf<S, All, Form>
  : Form extends "wire"
    ? ObjectOf<S, All, Form>
    : Stripped<S, All, List, Beside<All, List>, NodesOf<S, List, Form>, Form>;

/** `Nodes` is `never` when the level stays as it is. */
type Stripped<S extends SchemaTypes, All, List, Others, Nodes, Form> = [Nodes] extends [never]
  ? ObjectOf<S, All, Form>
  : "nodes" extends Get<Others, "key">
    ? ObjectOf<S, All, Form>
    : | (MayBeAlone<Others> extends true ? Nodes : never)
      | ([Others] extends [never] ? never : Flatten<ObjectOf<S, Others, Form> & { nodes: Nodes }>)
      | ([Present<List>] extends [never] ? ObjectOf<S, Exclude<All, List>, Form> : never);

/** Whether all of these may be missing from the query itself, and not only from the answer. */
type MayBeAlone<Others> = true extends (
  Others extends Entry
    ? [Exclude<Others["absent"], "conditional">] extends [never]
      ? true
      : false
    : never
)
  ? false
  : true;

type NodesOf<S extends SchemaTypes, List, Form, Definition = Get<List, "definition">> =
  true extends IsUnion<Get<List, "key">>
    ? never
    : Definition extends { type: `[${string}`; name: infer Type }
      ? Get<List, "name"> extends "nodes"
        ? Dense<MergedValue<S, List, Form>, Form>
        : EdgesOf<
            Definition["type"],
            EdgeOf<S, Entries<S, MembersOf<S, Type>, Type, MergedItems<List>, never>, Form>,
            Form
          >
      : never;

type EdgesOf<Type, Node, Form> = [Node] extends [never] ? never : Dense<Wrap<Type, Node>, Form>;

type Dense<List, Form> = List extends (infer Item)[]
  ? Kept<Item, Form extends "dense" ? true : false>[]
  : List;

type EdgeOf<
  S extends SchemaTypes,
  All,
  Form,
  Node = Named<All, "node">,
  Others = Beside<All, Node>,
> = [Node] extends [never]
  ? never
  : true extends IsUnion<Get<Node, "key">>
    ? never
    : [Others] extends [never]
      ? MergedValue<S, Node, Form> | ([Present<Node>] extends [never] ? null : never)
      : [Get<Node, "items">] extends [never]
        ? never
        : WithEdge<
            | MergedValue<S, Node, Form>
            | ([Present<Node>] extends [never] ? Record<never, never> : never),
            MayBeAlone<Others> extends true
              ? { $edge?: ObjectOf<S, Others, Form> }
              : { $edge: ObjectOf<S, Others, Form> }
          >;

/** The nodes of the outermost `.all()` connection in `Parsed`, the result of `Item`. */
export type PagedNode<Parsed, Item> = Item extends FieldShape
  ? "all" extends Item["flags"]
    ? NodeIn<Below<Parsed, Item["key"]>>
    : PagedNode<Below<Parsed, Item["key"]>, Item["items"]>
  : Item extends Group
    ? PagedNode<Parsed, Item["items"]>
    : never;

type Below<Parsed, Key> = unknown extends Parsed
  ? unknown
  : Parsed extends object
    ? Get<Parsed, Key>
    : never;

type NodeIn<Connection> = unknown extends Connection
  ? unknown
  : Connection extends readonly (infer Node)[] | { nodes: readonly (infer Node)[] | null }
    ? Node
    : never;
