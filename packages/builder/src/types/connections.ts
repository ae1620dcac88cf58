import type { Flatten, Kept, WithEdge } from "@querent/response";

import type { Entries, Entry, MergedItems, Present } from "./entries";
import type { MergedValue, ObjectOf, Wrap } from "./result";
import type { FieldDefinition, MembersOf, SchemaTypes } from "./schema";
import type { FieldShape, Group } from "./shapes";
import type { Get, IsNever, IsUnion } from "./tools";

// The stripping rules, as `op.parse` applies them. A step yields `never` if the level must stay.

type ListName = "edges" | "nodes";
type Named<All, Name> = Extract<All, Entry<string, Name>>;
type Beside<All, Inner> = Exclude<All, Inner | Entry<string, "__typename">>;
type IsOne<Same> =
  IsUnion<Get<Same, "key">> extends false ? (IsNever<Same> extends true ? false : true) : false;
type IfAbsent<Same, Then> = IsNever<Present<Same>> extends true ? Then : never;

/** An object with these entries, stripped if it is a connection. */
export type Level<S extends SchemaTypes, All, Form> =
  IsNever<Get<All, "name"> & ListName> extends true
    ? ObjectOf<S, All, Form>
    : Form extends "wire"
      ? ObjectOf<S, All, Form>
      : WithList<S, All, Named<All, ListName>, Form>;

type WithList<
  S extends SchemaTypes,
  All,
  List,
  Form,
  Nodes = NodesOf<S, List, Form>,
> = true extends
  IsNever<Nodes> | (IsNever<Extract<Beside<All, List>, Entry<"nodes">>> extends true ? false : true)
  ? ObjectOf<S, All, Form>
  : | Connection<S, Beside<All, List>, Nodes, Form>
    | (IsNever<Present<List>> extends true ? ObjectOf<S, Exclude<All, List>, Form> : never);

/** `Node[]` alone, or `{ totalCount: number; nodes: Node[] }` beside other keys. */
type Connection<S extends SchemaTypes, Others, Nodes, Form> =
  IsNever<Others> extends true
    ? Nodes
    : | Flatten<ObjectOf<S, Others, Form> & { nodes: Nodes }>
      | (MayAllBeUnselected<Others> extends true ? Nodes : never);

/** Whether these may be missing from the query itself, and not only from the answer. */
type MayAllBeUnselected<Others> = IsNever<
  Extract<Others, Entry<string, unknown, unknown, unknown, "conditional">>
>;

type NodesOf<S extends SchemaTypes, List, Form> =
  IsOne<List> extends true ? ListOf<S, List, Get<List, "definition">, Form> : never;

type ListOf<S extends SchemaTypes, List, Definition, Form> =
  Definition extends FieldDefinition<infer Type extends `[${string}`, infer Name>
    ? Get<List, "name"> extends "nodes"
      ? Dense<MergedValue<S, List, Form>, Form>
      : EdgesOf<
          Type,
          EdgeOf<S, Entries<S, MembersOf<S, Name>, Name, MergedItems<List>>, Form>,
          Form
        >
    : never;

type EdgesOf<Type, Node, Form> = IsNever<Node> extends true ? never : Dense<Wrap<Type, Node>, Form>;

/** `(Node | null)[] | null` → `Node[] | null`, in the dense form. */
type Dense<List, Form> = Form extends "dense"
  ? List extends (infer Item)[]
    ? Kept<Item, true>[]
    : List
  : List;

type EdgeOf<
  S extends SchemaTypes,
  All,
  Form,
  Node = Named<All, "node">,
  Others = Beside<All, Node>,
> =
  IsOne<Node> extends false
    ? never
    : IsNever<Others> extends true
      ? MergedValue<S, Node, Form> | IfAbsent<Node, null>
      : IsNever<Get<Node, "items">> extends true
        ? never // a scalar node has no room for the edge's other fields
        : WithEdge<
            MergedValue<S, Node, Form> | IfAbsent<Node, object>,
            EdgeKey<ObjectOf<S, Others, Form>, Others>
          >;

type EdgeKey<Edge, Others> =
  MayAllBeUnselected<Others> extends true ? { $edge?: Edge } : { $edge: Edge };

/** The nodes of the outermost `.all()` connection in `Parsed`, the result of `Item`. */
export type PagedNode<Parsed, Item> =
  Item extends FieldShape<unknown, infer Key, unknown, infer Items, infer Flags>
    ? "all" extends Flags
      ? NodeIn<Below<Parsed, Key>>
      : PagedNode<Below<Parsed, Key>, Items>
    : Item extends Group<unknown, infer Items>
      ? PagedNode<Parsed, Items>
      : never;

type Below<Parsed, Key> = unknown extends Parsed
  ? unknown
  : Parsed extends object
    ? Get<Parsed, Key>
    : never;

type NodeIn<Parsed> = unknown extends Parsed
  ? unknown
  : Parsed extends readonly (infer Node)[]
    ? Node
    : Parsed extends { nodes: infer List }
      ? NodeIn<List>
      : never;
