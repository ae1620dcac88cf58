import type { FieldShape, Group } from "./shapes";
import type { Get } from "./tools";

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
