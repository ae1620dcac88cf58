// `z.object` strips the keys that it does not name. A stripped key may have been a tenant's filter, and
// passing it on would defeat rules that are there to keep it out. So it is a fault.

import { getOwn, isList, isPlainObject, type Fault } from "@querent/ast";
import { applyRule } from "@querent/schema";
import type * as z from "zod";

type Path = readonly PropertyKey[];

export function droppedKey(path: Path): Fault {
  const problem =
    "The rules do not name this key, and would drop it. Add it to the rules, use z.looseObject, or leave it out.";
  return { code: "broken-rule", problem, path };
}

/** Looks through `.optional()`, `.default()`, `z.lazy` and the like. */
export function definitionOf(rule: z.core.$ZodType): z.core.$ZodTypes["_zod"]["def"] {
  const { def } = (rule as z.core.$ZodTypes)._zod; // zod's advice for telling its schemas apart
  if (def.type === "lazy") return definitionOf(def.getter());
  return "innerType" in def ? definitionOf(def.innerType) : def;
}

/** The paths of the keys that a rule strips from a value that passes it. */
export function droppedKeys(rule: z.core.$ZodType, value: unknown, path: Path = []): Path[] {
  const definition = definitionOf(rule);
  if (definition.type === "pipe") {
    const between = applyRule(definition.in, value);
    const later = between.faults ? [] : droppedKeys(definition.out, between.output, path);
    return [...droppedKeys(definition.in, value, path), ...later];
  }
  if (!isList(value) && !isPlainObject(value)) return [];
  const inEach = (ruleFor: (key: string) => z.core.$ZodType | null | undefined): Path[] =>
    Object.entries(value).flatMap(([key, member]) => {
      if (member === undefined) return [];
      const [inner, below] = [ruleFor(key), [...path, isList(value) ? Number(key) : key]];
      return inner ? droppedKeys(inner, member, below) : [below];
    });

  switch (definition.type) {
    case "object":
      return inEach((key) => getOwn(definition.shape, key) ?? definition.catchall);
    case "record":
      return inEach(() => definition.valueType);
    case "array":
      return inEach(() => definition.element);
    case "tuple":
      return inEach((index) => definition.items[Number(index)] ?? definition.rest);
    case "union": {
      const chosen = definition.options.find((option) => !applyRule(option, value).faults);
      return chosen ? droppedKeys(chosen, value, path) : [];
    }
    case "intersection": {
      // A key is gone only if each side drops it, or something around it.
      const [left = [], right = []] = [definition.left, definition.right].map((side) =>
        droppedKeys(side, value, path),
      );
      const isUnder = (others: readonly Path[]) => (one: Path) =>
        others.some((other) => other.every((key, index) => one[index] === key));
      return [...left.filter(isUnder(right)), ...right.filter(isUnder(left))];
    }
    default:
      return [];
  }
}
