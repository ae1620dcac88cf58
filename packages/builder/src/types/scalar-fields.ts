import type { IsBareLeaf } from "./inspect";
import type { DeprecatedIn, FieldsOf, SchemaTypes } from "./schema";
import type { Group } from "./shapes";
import type { Get } from "./tools";

/** The fields that can be selected by name alone: `"Issue"` → `"__typename" | "id" | "title" | …` */
type BareLeaves<S extends SchemaTypes, Fields> = {
  [K in keyof Fields]: IsBareLeaf<S, Fields[K]> extends true ? K : never;
}[keyof Fields];

type ScalarNames<S extends SchemaTypes, Parent> = Exclude<
  BareLeaves<S, FieldsOf<S, Parent>>,
  "__typename" | Get<DeprecatedIn<S>, Parent>
>;

/** The shapes that `Q.scalarFields` stands for in `Parent`. A name that it may leave out may be absent. */
export type ScalarShapes<
  S extends SchemaTypes,
  Parent,
  Except,
  Certain,
  Names = Exclude<ScalarNames<S, Parent>, Certain>,
> = Exclude<Names, Except> | Group<undefined, Extract<Names, Except>, "listed">;
