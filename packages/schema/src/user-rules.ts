import type { Fault } from "@querent/ast";
import * as z from "zod";

export type RuleOutcome =
  | { readonly output: unknown; readonly faults?: undefined }
  | { readonly faults: readonly Fault[]; readonly cause: unknown };

/** Runs a user's zod schema forwards (`parse`) or, for a value on its way out, backwards. */
export function applyRule(
  rule: z.core.$ZodType,
  value: unknown,
  direction: "parse" | "encode" = "parse",
): RuleOutcome {
  try {
    const result = direction === "parse" ? z.safeParse(rule, value) : z.safeEncode(rule, value);
    if (result.success) return { output: result.data };
    const faults = result.error.issues.map(({ message, path }): Fault => ({
      code: "broken-rule",
      problem: message,
      path,
    }));
    return { faults, cause: result.error };
  } catch (cause) {
    return { faults: [{ code: "broken-rule", problem: explain(cause) }], cause };
  }
}

/** What a user's function threw may quote the value, so only its name is passed on. */
function explain(thrown: unknown): string {
  // `z.core` as a value would pull all of zod's locales into a user's bundle, so its errors are told apart by text.
  const { name, message } = thrown instanceof Error ? thrown : { name: "an error", message: "" };
  if (message.startsWith("Encountered Promise during synchronous parse")) {
    return "The zod schema is asynchronous. Use a synchronous one.";
  }
  if (name === "ZodEncodeError") {
    return "The zod schema has a one-way transform. Use z.codec, which also encodes.";
  }
  return `The zod schema threw ${name} on this value.`;
}
