// The steps of stripping that need no result type. result.ts puts them together.

import type { Kept } from "@querent/response";

import type { Entry, Present, Site, Unforeseen } from "./entries";
import type { Wrap } from "./leaves";
import type { Marked } from "./marks";
import type { FieldDefinition, FieldOf, Nullable, SchemaTypes } from "./schema";
import type { FieldShape } from "./shapes";
import type { Get, IsNever, Keys } from "./tools";

export type ListName = "edges" | "nodes";

export type Named<All, Name> = Extract<All, Entry<string, Name>>;

export type Beside<All, Inner> = Exclude<All, Inner | Entry<string, "__typename">>;

export type IfSkipped<Same, Then> = IsNever<Present<Same>> extends true ? Then : never;

/** A step yields this if the level is not stripped, and otherwise a `Becomes`. */
export type Stays = "stays";

export interface Becomes<Value> {
  value: Value;
}

/** Whether these may be missing from the query itself, and not only from the answer. */
type MayAllBeUnselected<Others> = IsNever<
  Extract<Others, Entry<string, unknown, unknown, unknown, "conditional">>
>;

export type IfUnselected<Others, Then> = MayAllBeUnselected<Others> extends true ? Then : never;

export type OnlyNodes<Items> = FieldShape<
  "edges",
  "edges",
  unknown,
  FieldShape<"node", "node", unknown, Items, never>,
  never
>;

/** An `Item` may be the list of a connection, and the only thing in it. */
export type UnforeseenList<S extends SchemaTypes, Here extends Site, All> =
  IsNever<Get<Extract<All, Entry<string, string, Unforeseen>>, "items">> extends true
    ? never
    : IfUnselected<
        Beside<All, never>,
        Wrap<Extract<Get<FieldOf<S, Here["who"], ListName>, "type">, `[${string}`>, unknown>
      >;

/** `__typename` is kept where it tells the members of a union or interface apart. */
export type TagsIn<S extends SchemaTypes, Here extends Site, All> =
  Here["parent"] extends Keys<S["members"]> ? Named<All, "__typename"> : never;

/** A list that is required is as good as one that cannot be null. */
export type AsRequired<Definition> =
  Definition extends Marked<FieldDefinition<infer Type extends string, infer Name>>
    ? FieldDefinition<`${Nullable<Type> & string}!`, Name>
    : Definition;

export type EdgesOf<Type, Step, DroppedEdge, Form> =
  Step extends Becomes<infer Node> ? Becomes<Dense<Wrap<Type, Node | DroppedEdge>, Form>> : Stays;

/** `(Node | null)[] | null` → `Node[] | null`, in the dense form. */
export type Dense<List, Form> = Form extends "dense"
  ? List extends (infer Item)[]
    ? Kept<Item, true>[]
    : List
  : List;

export type EdgeKey<Edge, Others> =
  MayAllBeUnselected<Others> extends true ? { $edge?: Edge } : { $edge: Edge };
