import {
  at,
  bodyOf,
  hasMarks,
  isCondition,
  responseKey,
  type FieldNode,
  type Issues,
  type Place,
  type SelectionNode,
} from "@querent/ast";
import type { Schema } from "@querent/schema";

/** A selection set, and the type conditions and directives that decide whether it applies. */
interface Guarded {
  readonly selections: readonly SelectionNode[];
  readonly type: string | undefined;
  readonly guards: readonly string[];
}

type GuardedField = Guarded & { readonly field: FieldNode };

/**
 * A null does not show which of the fields under one response key asked for it. So a field that may apply
 * where no marked field does would throw for a null that is fine. This reports such a field.
 */
export function checkSharedKeys(
  sets: readonly Guarded[],
  schema: Schema | undefined,
  issues: Issues,
  place?: Place,
  depth = 0,
): void {
  const groups = new Map<string, GuardedField[]>();
  for (const one of sets.flatMap((set) => fieldsIn(set, schema, depth))) {
    const key = responseKey(one.field);
    if (!groups.get(key)?.push(one)) groups.set(key, [one]);
  }
  for (const [key, group] of groups) {
    const inner = at(place, "field", key);
    for (const mark of ["required", "orThrow"] as const) {
      const marked = group.filter(({ field }) => field.marks?.[mark]);
      const isCovered = ({ field, guards }: GuardedField): boolean =>
        !!field.marks?.[mark] ||
        marked.some((other) => other.guards.every((guard) => guards.includes(guard)));
      if (marked.length === 0 || group.every(isCovered)) continue;
      const problem = `This key has .${mark}() in one place and not in another, and a response cannot show which applies. Mark both, or give one an alias with .as().`;
      issues.add("conflict", inner, problem);
    }
    if (group.some(({ selections }) => hasMarks(selections))) {
      checkSharedKeys(group, schema, issues, inner, depth + 1);
    }
  }
}

function fieldsIn(
  { selections, type, guards: outer }: Guarded,
  schema: Schema | undefined,
  depth: number,
): GuardedField[] {
  return selections.flatMap((node) => {
    const conditions = node.directives.filter(isCondition).map((one) => JSON.stringify(one));
    const guards = [...outer, ...conditions];
    if (node.kind === "Field") {
      const inner = schema?.field(type, node.name)?.type.name;
      return { field: node, selections: node.selections, type: inner, guards };
    }
    const { on = type, selections } = bodyOf(node);
    if (!alwaysMatches(type, on, schema)) guards.push(`${depth} on ${on}`);
    return fieldsIn({ selections, type: on, guards }, schema, depth);
  });
}

function alwaysMatches(
  type: string | undefined,
  on: string | undefined,
  schema: Schema | undefined,
): boolean {
  const [members, matching] = [type, on].map((name) => schema?.composite(name)?.members);
  return type === on || (!!members && [...members].every((member) => matching?.has(member)));
}
