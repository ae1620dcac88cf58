import type { Candidates } from "./candidates";
import type { ListName } from "./stripping";
import type { Place, Places } from "./places";
import type { SchemaTypes } from "./schema";
import type { At, Each, Fits, IsNever, IsUnion, Keys } from "./tools";

/** How a place fares when its level is stripped: `Place<"nodes">` alone → `"is stripped" | "is alone"` */
export type StrippingFacts<
  S extends SchemaTypes,
  Parent,
  One extends Place,
  Peers,
> = One["name"] extends "__typename"
  ? TypenameFact<S, Parent, Peers>
  : One["name"] extends ListName
    ? ListFacts<S, Parent, One, Peers>
    : never;

/** Stripping drops `__typename`, but for that of a union or interface. */
type TypenameFact<S extends SchemaTypes, Parent, All> = true extends
  Fits<Parent, Keys<S["members"]>> | IsStripped<S, Parent, All>
  ? never
  : "is kept";

type ListFacts<S extends SchemaTypes, Parent, List, All> =
  | (IsStripped<S, Parent, All> extends true ? "is stripped" : "stays")
  | (
      | IsStripped<S, Parent, List | Certain<All>>
      | Fits<All, Place<ListName | "__typename">> extends true
      ? "is alone"
      : never);

/** Those that are surely in the query. */
type Certain<All> = Extract<All, Place<unknown, unknown, unknown, unknown, "conditional">>;

type HasOneKey<Some> = IsNever<Some> extends true ? false : Fits<IsUnion<At<Some, "key">>, false>;

type IsStripped<S extends SchemaTypes, Parent, All, Lists = Extract<All, Place<ListName>>> =
  | HasOneKey<Lists | Extract<All, Place<unknown, "nodes">>>
  | MayBeList<S, Parent, At<Lists, "name">> extends true
  ? At<Lists, "name"> extends "nodes"
    ? true
    : HasRoomyNode<Places<At<Lists, "items">>>
  : false;

type MayBeList<S extends SchemaTypes, Parent, Name> =
  IsNever<Each<Candidates<S, Parent, Name>, "type"> & `[${string}`> extends true ? false : true;

/** An edge goes if it has one node, and any other fields have an object to move into. */
type HasRoomyNode<All, Nodes = Extract<All, Place<"node">>> =
  HasOneKey<Nodes> extends true
    ? IsNever<At<Nodes, "items">> extends true
      ? Fits<All, Place<"node" | "__typename">>
      : true
    : false;
