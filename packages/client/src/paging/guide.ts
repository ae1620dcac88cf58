import {
  collectFields,
  inlineFragmentNode,
  type InlineFragmentNode,
  isList,
  isRecord,
  someField,
  type FieldNode,
} from "@querent/ast";

import type { Helper } from "./helpers";
import type { Instrumented } from "./instrument";

/** The part of a selection that leads to `.all()` connections: where to look in the data, and for what. */
export interface Guide {
  /** The fields that share this response key. Empty at the root. */
  readonly fields: readonly FieldNode[];
  /** Their selections, each inside a fragment on its field's type where that is known. */
  readonly fragments: readonly InlineFragmentNode[];
  readonly helpers: readonly Helper[];
  readonly children: ReadonlyMap<string, Guide>;
  /** The fields selected here, by response key. */
  readonly selected: ReadonlyMap<string, readonly FieldNode[]>;
}

export function guideFor(instrumented: Instrumented): Guide {
  const { node, schema } = instrumented;
  const isPageHelper = ({ alias = "" }: FieldNode): boolean =>
    instrumented.helpers.get(alias)?.kind === "page";

  function build(fields: readonly FieldNode[], fragments: readonly InlineFragmentNode[]): Guide {
    const selected = new Map<string, FieldNode[]>();
    const children = new Map<string, Guide>();
    for (const [key, group] of collectFields(fragments)) {
      const inner = group.map(({ field, on }) =>
        inlineFragmentNode(schema?.field(on, field.name)?.type.name, field.selections),
      );
      selected.set(
        key,
        group.map(({ field }) => field),
      );
      if (someField(inner, isPageHelper)) {
        children.set(
          key,
          build(
            group.map(({ field }) => field),
            inner,
          ),
        );
      }
    }
    const helpers = [...selected.keys()].flatMap((key) => instrumented.helpers.get(key) ?? []);
    return { fields, fragments, helpers, children, selected };
  }

  return build([], [inlineFragmentNode(schema?.root(node.operation)?.name, node.selections)]);
}

/** The response keys under which any of these fields is selected. */
export function keysOf({ selected }: Guide, ...names: string[]): string[] {
  return [...selected]
    .filter(([, fields]) => fields.some(({ name }) => names.includes(name)))
    .map(([key]) => key);
}

/** Takes the helpers out of data that the user is to see unparsed. */
export function removeHelpers(value: unknown, guide: Guide, prefix: string): void {
  if (isList(value)) for (const item of value) removeHelpers(item, guide, prefix);
  if (!isRecord(value)) return;
  for (const key of guide.selected.keys()) {
    if (key.startsWith(prefix)) Reflect.deleteProperty(value, key);
  }
  for (const [key, child] of guide.children) removeHelpers(value[key], child, prefix);
}
