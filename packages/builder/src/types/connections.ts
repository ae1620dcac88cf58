import type { Flatten, Kept, WithEdge } from "@querent/response";

import type { Entries, Entry, MergedItems, Present, Site, Unforeseen } from "./entries";
import type { FiltersIn, Marked, NullIfDropped } from "./marks";
import type { ObjectOf } from "./objects";
import type { FieldValue, MergedValue, Wrap } from "./result";
import type { FieldDefinition, FieldOf, MembersOf, Nullable, SchemaTypes } from "./schema";
import type { FieldShape } from "./shapes";
import type { At, Fits, Get, IsNever, Keys } from "./tools";

// The stripping rules, as `op.parse` applies them. Where an item may be missing from the query, a
// step yields each form that the result may then take.

export type ListName = "edges" | "nodes";
type Named<All, Name> = Extract<All, Entry<string, Name>>;
type Beside<All, Inner> = Exclude<All, Inner | Entry<string, "__typename">>;
type IfSkipped<Same, Then> = IsNever<Present<Same>> extends true ? Then : never;

/** A step yields this if the level is not stripped, and otherwise a `Becomes`. */
type Stays = "stays";
interface Becomes<Value> {
  value: Value;
}

/** Whether these may be missing from the query itself, and not only from the answer. */
type MayAllBeUnselected<Others> = IsNever<
  Extract<Others, Entry<string, unknown, unknown, unknown, "conditional">>
>;
type IfUnselected<Others, Then> = MayAllBeUnselected<Others> extends true ? Then : never;

/** A shortcut for the usual connection, which is what `.nodes` alone makes. Else it is a `Level`. */
export type OfObjectType<S extends SchemaTypes, Type, Items, Form> = Form extends "wire"
  ? Level<S, Site<Type>, Items, Form>
  : Items | "~" extends OnlyNodes<infer NodeItems> | "~"
    ? FieldOf<S, Type, "edges"> extends FieldDefinition<
        infer Edges extends `[${string}`,
        infer Edge
      >
      ? Dense<Wrap<Edges, FieldValue<S, FieldOf<S, Edge, "node">, NodeItems, Form>>, Form>
      : Level<S, Site<Type>, Items, Form>
    : Level<S, Site<Type>, Items, Form>;

type OnlyNodes<Items> = FieldShape<
  "edges",
  "edges",
  unknown,
  FieldShape<"node", "node", unknown, Items, never>,
  never
>;

/** An object with these items, stripped if it is a connection. */
export type Level<
  S extends SchemaTypes,
  Here extends Site,
  Items,
  Form,
  All = Entries<S, Here, Items>,
> =
  IsNever<At<All, "name"> & ListName> extends true
    ? ObjectOf<S, Here["owner"], All, Form>
    : Form extends "wire"
      ? ObjectOf<S, Here["owner"], All, Form>
      : Stripped<S, Here, All, Named<All, ListName>, Form>;

type Stripped<S extends SchemaTypes, Here extends Site, All, Lists, Form> =
  IsNever<Lists> extends true
    ? ObjectOf<S, Here["owner"], All, Form> | UnforeseenList<S, Here, All>
    : ByEachList<S, Here, All, Lists, At<Lists, "key">, Form>;

/** An `Item` may be the list of a connection, and the only thing in it. */
type UnforeseenList<S extends SchemaTypes, Here extends Site, All> =
  IsNever<Get<Extract<All, Entry<string, string, Unforeseen>>, "items">> extends true
    ? never
    : IfUnselected<
        Beside<All, never>,
        Wrap<Extract<Get<FieldOf<S, Here["who"], ListName>, "type">, `[${string}`>, unknown>
      >;

type ByEachList<
  S extends SchemaTypes,
  Here extends Site,
  All,
  Lists,
  Key,
  Form,
> = Key extends unknown
  ? ByList<S, Here, All, Extract<Lists, Entry<Key>>, Lists | Extract<All, Entry<"nodes">>, Form>
  : never;

/** A second list, or anything else that is called `nodes`, is a rival: beside one the level stays. */
type ByList<
  S extends SchemaTypes,
  Here extends Site,
  All,
  List,
  Claimants,
  Form,
  Rivals = Exclude<Claimants, List>,
> =
  IsNever<Rivals> extends true
    ? | Outcome<S, Here, All, List, ListOf<S, List, Form>, Form>
      | (IsNever<Present<List>> extends true
          ? ObjectOf<S, Here["owner"], Exclude<All, List>, Form>
          : never)
    : | ObjectOf<S, Here["owner"], All, Form>
      | IfUnselected<
          Rivals,
          Outcome<S, Here, Exclude<All, Rivals>, List, ListOf<S, List, Form>, Form>
        >;

type Outcome<S extends SchemaTypes, Here extends Site, All, List, Step, Form> =
  Step extends Becomes<infer Nodes>
    ? Connection<S, Here["owner"], Beside<All, List>, TagsIn<S, Here, All>, Nodes, Form>
    : ObjectOf<S, Here["owner"], All, Form>;

/** `__typename` is kept where it tells the members of a union or interface apart. */
type TagsIn<S extends SchemaTypes, Here extends Site, All> =
  Here["parent"] extends Keys<S["members"]> ? Named<All, "__typename"> : never;

/** `Node[]` alone, or `{ totalCount: number; nodes: Node[] }` beside other keys. */
type Connection<S extends SchemaTypes, Owner, Others, Tags, Nodes, Form> =
  IsNever<Others> extends true
    ? Tagged<S, Owner, Tags, Nodes>
    : | Flatten<ObjectOf<S, Owner, Others | Tags, Form> & { nodes: Nodes }>
      | IfUnselected<Others, Tagged<S, Owner, Tags, Nodes>>;

type Tagged<S extends SchemaTypes, Owner, Tags, Nodes> =
  IsNever<Tags> extends true
    ? Nodes
    : (Nodes & ObjectOf<S, Owner, Tags, "parsed">) | Extract<Nodes, null>;

/** A list that is required is as good as one that cannot be null. */
type AsRequired<Definition> =
  Definition extends Marked<FieldDefinition<infer Type extends string, infer Name>>
    ? FieldDefinition<`${Nullable<Type> & string}!`, Name>
    : Definition;

type ListOf<S extends SchemaTypes, List, Form, Definition = AsRequired<At<List, "definition">>> =
  Definition extends FieldDefinition<infer Type extends `[${string}`, infer Name>
    ? At<List, "name"> extends "nodes"
      ? Becomes<Dense<MergedValue<S, List, Form>, Form>>
      : EdgesOf<
          Type,
          EdgeOf<S, Name, MergedItems<List>, Form>,
          NullIfDropped<FiltersIn<S, MembersOf<S, Name>, MergedItems<List>>>,
          Form
        >
    : Stays;

type EdgesOf<Type, Step, DroppedEdge, Form> =
  Step extends Becomes<infer Node> ? Becomes<Dense<Wrap<Type, Node | DroppedEdge>, Form>> : Stays;

/** `(Node | null)[] | null` → `Node[] | null`, in the dense form. */
type Dense<List, Form> = Form extends "dense"
  ? List extends (infer Item)[]
    ? Kept<Item, true>[]
    : List
  : List;

/** An edge goes if it has exactly one `node`. */
type EdgeOf<
  S extends SchemaTypes,
  Type,
  Items,
  Form,
  All = Entries<S, Site<MembersOf<S, Type>, Type>, Items>,
  Nodes = Named<All, "node">,
> = IfUnselected<Nodes, Stays> | ByEachNode<S, Type, All, Nodes, At<Nodes, "key">, Form>;

type ByEachNode<S extends SchemaTypes, Type, All, Nodes, Key, Form> = Key extends unknown
  ? Fits<Nodes, Entry<Key>> extends true
    ? ByNode<S, Type, Nodes, Beside<All, Nodes>, Form>
    : | Stays
      | IfUnselected<
          Exclude<Nodes, Entry<Key>>,
          ByNode<S, Type, Extract<Nodes, Entry<Key>>, Beside<All, Nodes>, Form>
        >
  : never;

type ByNode<S extends SchemaTypes, Type, Node, Others, Form, Value = MergedValue<S, Node, Form>> =
  IsNever<Others> extends true
    ? Becomes<Value | IfSkipped<Node, null>>
    : IsNever<At<Node, "items">> extends true
      ? Stays | IfUnselected<Others, Becomes<Value | IfSkipped<Node, null>>> // a scalar has no room for them
      : Becomes<
          | WithEdge<
              Value | IfSkipped<Node, object>,
              EdgeKey<ObjectOf<S, Type, Others, Form>, Others>
            >
          | IfUnselected<Others, Extract<Value, unknown[]> | IfSkipped<Node, null>>
        >;

type EdgeKey<Edge, Others> =
  MayAllBeUnselected<Others> extends true ? { $edge?: Edge } : { $edge: Edge };
