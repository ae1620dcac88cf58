/** How edges are stripped. */
export interface StripOptions<DropNulls extends boolean = boolean> {
  /** Remove null edges and nodes from their lists, and from the type. */
  readonly dropNulls?: DropNulls | undefined;
}

/** What `simplify` returns for data of type `T`. */
export type Simplified<T, DropNulls extends boolean = false> = unknown extends T
  ? T
  : T extends Opaque
    ? T
    : T extends readonly unknown[]
      ? Value<T, DropNulls>
      : Members<T, DropNulls>;

/** Values that are never looked into. */
type Opaque =
  | string
  | number
  | boolean
  | bigint
  | null
  | undefined
  | { toJSON: (...args: never) => unknown }
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>;

/** Makes an intersection one object type, which is what a hover then shows. */
export type Flatten<T> = T extends unknown ? { [K in keyof T]: T[K] } : never;

type Value<T, Drop> = unknown extends T
  ? T
  : T extends Opaque
    ? T
    : T extends readonly (infer Item)[]
      ? Value<Item, Drop>[]
      : Level<T, Extract<"edges" | "nodes", keyof T>, Drop>;

type Members<T, Drop> = T extends unknown ? { [K in keyof T]: Value<T[K], Drop> } : never;

/** `ListKey` is whichever of `edges` and `nodes` the object has. */
type Level<T, ListKey extends keyof T, Drop> = [ListKey] extends [never]
  ? Members<T, Drop>
  : "edges" | "nodes" extends ListKey
    ? Members<T, Drop>
    : [Exclude<T[ListKey], undefined>] extends [StrippableList<T[ListKey], ListKey>]
      ? | Connection<Others<T, ListKey>, Items<Exclude<T[ListKey], undefined>, ListKey, Drop>, Drop>
        | (undefined extends T[ListKey] ? Members<Omit<T, ListKey>, Drop> : never)
      : Members<T, Drop>;

/** `{ totalCount: 1; edges: []; __typename: "C" }` without `edges` → `{ totalCount: 1 }` */
type Others<T, Key> = Omit<T, (Key & string) | "__typename">;

type StrippableList<List, ListKey> =
  | null
  | (ListKey extends "nodes"
      ? readonly unknown[]
      : readonly (StrippableEdge<NonNullable<ItemOf<List>>> | null)[]);

type ItemOf<List> = List extends readonly (infer Item)[] ? Item : never;

/** An edge with other fields needs an object to move them into. */
type StrippableEdge<Edge> = [keyof Others<Edge, "node">] extends [never]
  ? { node: unknown }
  : { node: object | null };

/** Other keys that are all optional may all be absent, so both forms can come back. */
type Connection<Rest, Nodes, Drop> =
  | ([keyof Rest] extends [never] ? never : Flatten<Members<Rest, Drop> & { nodes: Nodes }>)
  | (Partial<Rest> extends Rest ? Nodes : never);

type Items<List, ListKey, Drop> = List extends readonly (infer Item)[]
  ? Kept<ListKey extends "edges" ? EdgeNode<Item, Drop> : Value<Item, Drop>, Drop>[]
  : null;

/** `A | null` → `A`, when nulls are dropped. */
export type Kept<Item, Drop> = [Drop] extends [true] ? Exclude<Item, null> : Item;

type EdgeNode<Edge, Drop> = Edge extends { node: infer Node }
  ? [keyof Others<Edge, "node">] extends [never]
    ? Value<Node, Drop>
    : WithEdge<Value<Node, Drop>, EdgeKey<Members<Others<Edge, "node">, Drop>>>
  : null;

type EdgeKey<Rest> = Partial<Rest> extends Rest ? { $edge?: Rest } : { $edge: Rest };

/** `{ id: 1 }` with `{ $edge: E }` → `{ id: 1; $edge: E }` */
export type WithEdge<Node, Edge> = Node extends null
  ? null
  : Flatten<(Node extends readonly unknown[] ? { nodes: Node } : Node) & Edge>;
