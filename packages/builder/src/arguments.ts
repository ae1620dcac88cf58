import {
  checkPath,
  describeKind,
  isPlainObject,
  markedNode,
  NONE,
  quote,
  refuseCall,
  refuseUnknownOptions,
  toArgumentNodes,
  type ArgumentNode,
  type Data,
  type DirectiveNode,
  type OrThrowNode,
} from "@querent/ast";
import type * as z from "zod";

// Checks on the arguments of the builder's own methods, for callers that tsc does not see.
// They throw at once, so that the stack trace points at the call.

function wrongArgument(call: string, expected: string, given: unknown): never {
  refuseCall(`${call} takes ${expected}, but got ${describeKind(given)}.`);
}

export function expectString(value: unknown, call: string): string {
  return typeof value === "string" ? value : wrongArgument(call, "a string", value);
}

export function expectPath(value: unknown, call: string): string {
  const path = expectString(value, call);
  const problem = checkPath(path);
  if (problem) refuseCall(`${call}: ${quote(path)} ${problem}`);
  return path;
}

export function expectStrings(value: unknown, call: string): string[] {
  if (!Array.isArray(value)) wrongArgument(call, "a list of strings", value);
  return Array.from(value, (item) => expectString(item, `Each of ${call}`));
}

export function expectObject(value: unknown, call: string): Data {
  return isPlainObject(value) ? value : wrongArgument(call, "a plain object", value);
}

export function expectZod(value: unknown, call: string): z.core.$ZodType {
  const isZod = typeof value === "object" && value !== null && "_zod" in value;
  // `_zod` is how zod 4 tells libraries to recognise its schemas.
  return isZod ? (value as z.core.$ZodType) : wrongArgument(call, "a zod 4 schema", value);
}

export function toDirective(name: unknown, args: unknown): DirectiveNode {
  const values: readonly ArgumentNode[] =
    args === undefined ? NONE : toArgumentNodes(expectObject(args, ".directive()"));
  return { name: expectString(name, ".directive()"), arguments: values };
}

export function toCondition(name: "include" | "skip", condition: unknown): DirectiveNode {
  if (typeof condition !== "boolean" && markedNode(condition)?.kind !== "Variable") {
    wrongArgument(`.${name}()`, "a boolean or a variable", condition);
  }
  return toDirective(name, { if: condition });
}

/** The `directives` option of a variable or a fragment: `[{ name, args }]`. */
export function toDirectives(list: unknown): readonly DirectiveNode[] {
  if (list === undefined) return NONE;
  if (!Array.isArray(list)) wrongArgument("directives", "a list of { name, args }", list);
  return list.map((entry) => {
    const { name, args } = expectObject(entry, "Each of directives");
    return toDirective(name, args);
  });
}

export function toOrThrow(options: unknown): OrThrowNode {
  const given = expectObject(options, ".orThrow()");
  refuseUnknownOptions(given, ["errors", "success", "equals"], ".orThrow()");
  const read = (option: string, expect: typeof expectString): string | undefined =>
    given[option] === undefined ? undefined : expect(given[option], `.orThrow()'s ${option}`);
  if (given.equals !== undefined && given.success === undefined) {
    const problem = `.orThrow()'s equals needs a field to compare. Write { success: "result", equals: "DELETED" } or the like.`;
    refuseCall(problem);
  }
  return {
    errors: read("errors", expectPath),
    success: read("success", expectPath),
    equals: read("equals", expectString),
  };
}
