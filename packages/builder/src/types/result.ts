// The type of a result. Its parts share a file because they are recursive: a field's value is an object or a connection, which has more fields.

import type { Flatten, WithEdge } from "@querent/response";

import type { Entries, Entry, MergedItems, Present, Site, Typename } from "./entries";
import type { Leaf, Wrap } from "./leaves";
import type { Dropped, EachPresent, FiltersIn, Marked, MarkedItems, NullIfDropped } from "./marks";
import type { SingledOut } from "./members";
import type { FieldDefinition, FieldOf, FieldsOf, MembersOf, SchemaTypes } from "./schema";
import type { Readiness, SealedIn } from "./sealed";
import type { FieldShape, Reported } from "./shapes";
import type {
  AsRequired,
  Becomes,
  Beside,
  Dense,
  EdgeKey,
  EdgesOf,
  IfSkipped,
  IfUnselected,
  ListName,
  Named,
  OnlyNodes,
  Stays,
  TagsIn,
  UnforeseenList,
} from "./stripping";
import type { At, Fits, IsLiteral, IsNever, Keys, Waiting } from "./tools";

/** `"wire"`: as the server sends it. `"parsed"`: stripped and decoded. `"dense"`: also without null nodes. */
export type ResultForm = "wire" | "parsed" | "dense";

/** The result of an operation. The root object is never taken for a connection. */
export type Result<S extends SchemaTypes, Root, Items, Form> = [Items] extends [unknown] // waits for `Items`
  ? IsNever<SealedIn<Items>> extends true
    ? RootObject<S, Root, Items, Form>
    : Selected<S, Root, Items, Form, true>
  : never;

type RootObject<S extends SchemaTypes, Root, Items, Form> = ObjectOf<
  S,
  Root,
  Entries<S, Site<Root>, Items>,
  Form
>;

/** The value of an object, interface or union. */
export type Nested<S extends SchemaTypes, Type, Items, Form> =
  IsNever<SealedIn<Items>> extends true
    ? Composite<S, Type, Items, Form>
    : Selected<S, Type, Items, Form>;

/**
 * The value of an object that holds a helper's `Picked`. While that is a type parameter, tsc would
 * try it with every field of the schema. For an index that it cannot work out yet it takes the widest
 * instead, so all that it sees is `unknown`. Declarations name this type.
 */
export type Selected<S extends SchemaTypes, Type, Items, Form, IsRoot = false> = SelectedLater<
  S,
  Type,
  Items,
  Form,
  IsRoot
>[[Readiness<SealedIn<Items>>] extends [never] ? string : "ready"];

interface SelectedLater<
  in out S extends SchemaTypes,
  in out Type,
  in out Items,
  in out Form,
  in out IsRoot,
> extends Waiting {
  ready: IsRoot extends true ? RootObject<S, Type, Items, Form> : Composite<S, Type, Items, Form>;
}

// Fields

type MergedValue<S extends SchemaTypes, Same, Form> = FieldValue<
  S,
  At<Same, "definition">,
  MergedItems<Same>,
  Form
>;

type FieldValue<S extends SchemaTypes, Definition, Items, Form> =
  Definition extends FieldDefinition<infer Type, infer Name>
    ? Wrap<Type, IsNever<Items> extends true ? Leaf<S, Name, Form> : Nested<S, Name, Items, Form>>
    : Definition extends Typename<infer Who>
      ? Who
      : Definition extends Reported
        ? any // eslint-disable-line @typescript-eslint/no-explicit-any -- as tsc does after an error, so that no more follow
        : Definition extends Marked<infer Inner, infer Marks>
          ? MarkedValue<S, Inner, Items, Form, Marks>
          : unknown;

/** Marks act in `parse`, so they say nothing of what the server sends. */
type MarkedValue<S extends SchemaTypes, Definition, Items, Form, Marks> = Form extends "wire"
  ? FieldValue<S, Definition, Items, Form>
  : Definition extends FieldDefinition<infer Type, infer Name>
    ? "orThrow" extends Marks
      ? Payload<S, Type, Name, MarkedItems<S, Name, Items, Marks>, Form>
      : Exclude<FieldValue<S, Definition, MarkedItems<S, Name, Items, Marks>, Form>, null>
    : FieldValue<S, Definition, Items, Form>;

type Payload<S extends SchemaTypes, Type, Name, Items, Form> =
  IsNever<Items> extends true
    ? Exclude<Wrap<Type, Leaf<S, Name, Form>>, null>
    : EachPresent<Type, Nested<S, Name, Items, Form>>;

// Unions and interfaces

type Composite<S extends SchemaTypes, Type, Items, Form> =
  Type extends Keys<S["members"]>
    ? Filtered<S, Type, Items, Form>
    : Items | "~" extends
          string | FieldShape // no fragments, so no `.only()`
      ? OfObjectType<S, Type, Items, Form>
      : Filtered<S, Type, Items, Form>;

type Filtered<
  S extends SchemaTypes,
  Type,
  Items,
  Form,
  Filters = Form extends "wire" ? never : FiltersIn<S, MembersOf<S, Type>, Items>,
> =
  IsNever<Filters> extends true
    ? Members<S, Type, MembersOf<S, Type>, Items, Form>
    : | Members<S, Type, Exclude<MembersOf<S, Type>, Dropped<Filters>>, Items, Form>
      | NullIfDropped<Filters>;

/** The objects of the types `Kept`, which are `Type` or some of its members. */
type Members<S extends SchemaTypes, Type, Kept, Items, Form> =
  Type extends Keys<S["members"]>
    ? Branches<S, Type, Kept, Items, Form, SingledOut<S, Kept, Items>>
    : OfObjectType<S, Type, Items, Form>;

/**
 * One object type for each member that is singled out, and one for all the rest. The union is
 * inside a conditional type, so that a hover shows its members and not this alias.
 */
type Branches<
  S extends SchemaTypes,
  Type,
  Kept,
  Items,
  Form,
  Singled,
  Rest = Exclude<Kept, Singled>,
> =
  IsNever<Rest> extends true
    ? EachMember<S, Type, Singled, Items, Form>
    : EachMember<S, Type, Singled, Items, Form> | Level<S, Site<Rest, Type>, Items, Form>;

/** The fragments on other members are dropped first, which is cheaper than to find that they do not apply. */
type EachMember<
  S extends SchemaTypes,
  Type,
  Member,
  Items,
  Form,
  All = Member,
> = Member extends unknown
  ? Level<S, Site<Member, Member, Type>, Exclude<Items, { on: Exclude<All, Member> }>, Form>
  : never;

// Objects

/** An object of the type `Owner`, with these entries. */
type ObjectOf<S extends SchemaTypes, Owner, All, Form, Names = At<All, "key">> =
  false extends IsLiteral<Names>
    ? WithPatterns<S, All, Form>
    : IsNever<At<All, "absent">> extends true
      ? Described<Source<S, Owner>, Names & string, S, All, Form>
      : Flatten<
          Described<Source<S, Owner>, PresentKeys<All>, S, All, Form> &
            Partial<
              Described<Source<S, Owner>, Exclude<Names, PresentKeys<All>> & string, S, All, Form>
            >
        >;

/** The schema's own properties, and any alias. */
type Source<S extends SchemaTypes, Owner> = FieldsOf<S, Owner> & Record<string, unknown>;

/**
 * Properties with the doc comments of `Fields`. tsc keeps those only for keys that extend `keyof Fields`
 * and are not renamed, and only if the value mentions `Fields`. The outer tuple makes a hover show the
 * properties, and not this alias.
 */
type Described<Fields, Names extends keyof Fields, S extends SchemaTypes, All, Form> = [
  { [K in Names]: [Property<S, All, Form, K>, Fields][0] },
][0];

// prettier-ignore
/** @ts-expect-error They are entries, and to prove it with `Extract` would cost 5% of all the work. */
type Property<S extends SchemaTypes, All, Form, Key> = Key extends unknown ? Values<S, All, Form>[Key & string] : never;

/** Entries with one key merge, since tsc hands the property a union of them. */
type Values<S extends SchemaTypes, All extends Entry, Form> =
  IsNever<At<All, "absent">> extends true
    ? { [E in All as E["key"]]: FieldValue<S, E["definition"], E["items"], Form> }
    : { [E in All as E["key"]]: MergedValue<S, E, Form> };

/** In a union of keys, a pattern such as `string` would swallow the others. So these go without comments. */
type WithPatterns<S extends SchemaTypes, All, Form> =
  IsNever<At<All, "absent">> extends true
    ? Values<S, Extract<All, Entry>, Form>
    : Flatten<RequiredPart<S, All, Form> & OptionalPart<S, All, Form>>;

type PresentKeys<All> = At<Present<All>, "key"> & string;

type RequiredPart<S extends SchemaTypes, All, Form> = {
  [K in PresentKeys<All>]: MergedValue<S, Extract<All, Entry<K>>, Form>;
};

type OptionalPart<S extends SchemaTypes, All, Form> = {
  [E in Extract<All, Entry> as Exclude<E["key"], PresentKeys<All>>]?: MergedValue<S, E, Form>;
};

// Connections, stripped as `op.parse` strips them. Where an item may be missing from the query, a
// step yields each form that the result may then take.

/** A shortcut for the usual connection, which is what `.nodes` alone makes. Else it is a `Level`. */
type OfObjectType<S extends SchemaTypes, Type, Items, Form> = Form extends "wire"
  ? Level<S, Site<Type>, Items, Form>
  : Items | "~" extends OnlyNodes<infer NodeItems> | "~"
    ? FieldOf<S, Type, "edges"> extends FieldDefinition<
        infer Edges extends `[${string}`,
        infer Edge
      >
      ? Dense<Wrap<Edges, FieldValue<S, FieldOf<S, Edge, "node">, NodeItems, Form>>, Form>
      : Level<S, Site<Type>, Items, Form>
    : Level<S, Site<Type>, Items, Form>;

/** An object with these items, stripped if it is a connection. */
type Level<S extends SchemaTypes, Here extends Site, Items, Form, All = Entries<S, Here, Items>> =
  IsNever<At<All, "name"> & ListName> extends true
    ? ObjectOf<S, Here["owner"], All, Form>
    : Form extends "wire"
      ? ObjectOf<S, Here["owner"], All, Form>
      : Stripped<S, Here, All, Named<All, ListName>, Form>;

type Stripped<S extends SchemaTypes, Here extends Site, All, Lists, Form> =
  IsNever<Lists> extends true
    ? ObjectOf<S, Here["owner"], All, Form> | UnforeseenList<S, Here, All>
    : ByEachList<S, Here, All, Lists, At<Lists, "key">, Form>;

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
