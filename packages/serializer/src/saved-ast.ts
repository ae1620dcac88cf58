import {
  AST_VERSION,
  AST_VERSIONS,
  BuildError,
  describeKind,
  isList,
  isRecord,
  Issues,
  limitPassedBy,
  MAX_DEPTH,
  refuse,
  TOO_DEEP,
  treeSchema,
  type AST,
  type Fault,
  type RootNode,
} from "@querent/ast";

import { prepareOperation, prepareSelection, textOf, type PrintOptions } from "./prepare";

/** A selection takes up to three levels of JSON, and so does a value inside the deepest one. */
const MAX_JSON_DEPTH = 6 * MAX_DEPTH + 8;
/** zod copies what it parses, so a tree that shares its parts could otherwise fill the memory. */
const MAX_JSON_VALUES = 4_000_000;

const TOO_MANY_VALUES: Fault = {
  code: "too-large",
  problem: "The AST has over 4 million JSON values. Split the operation.",
};

export function saveAST(node: RootNode): AST {
  let count = 0;
  // The round trip copies the tree, and drops its symbols and undefined properties.
  const json = JSON.stringify({ version: AST_VERSION, ...node }, (key, value: unknown) => {
    if (key === "rules" || key === "hasDefaultSize" || value === undefined) return undefined;
    return ++count > MAX_JSON_VALUES ? refuse(TOO_MANY_VALUES) : value;
  });
  return JSON.parse(json) as AST;
}

/**
 * Turns an AST, such as one saved from `toAST()`, into GraphQL text. It trusts nothing: zod checks
 * the whole tree first.
 *
 * @example
 * ```ts
 * const saved = JSON.stringify(Q.query(Q.field("viewer").select("login")).toAST());
 * serialize(JSON.parse(saved)); // query{viewer{login}}
 * ```
 * @throws {@link BuildError} if the tree is not a valid one.
 */
export function serialize(ast: AST, options?: PrintOptions): string {
  const node = loadAST(ast);
  return textOf(
    node.kind === "Operation"
      ? prepareOperation(node, undefined, { isDerived: true })
      : prepareSelection(node),
    options,
  );
}

function loadAST(ast: unknown): RootNode {
  if (!isRecord(ast)) {
    const problem = `Expected an AST, but got ${describeKind(ast)}. Pass what toAST() returned.`;
    refuse({ code: "invalid-ast", problem });
  }
  const { version, ...tree } = ast;
  if (!AST_VERSIONS.some((known) => known === version)) {
    const problem =
      typeof version === "number"
        ? `The AST has version ${version}, and this Querent reads versions up to ${AST_VERSION}. Update Querent.`
        : "The AST has no version. Pass what toAST() returned.";
    refuse({ code: "invalid-ast", problem });
  }
  const passed = limitPassedBy(tree, { depth: MAX_JSON_DEPTH, parts: MAX_JSON_VALUES });
  if (passed) refuse(passed === "depth" ? TOO_DEEP : TOO_MANY_VALUES);

  const issues = new Issues();
  const result = treeSchema().safeParse(tree);
  for (const { path, message } of result.error?.issues ?? []) {
    // The token schemas say the rest of a sentence; zod's own messages are whole.
    const problem = /^[a-z]/.test(message) ? `This ${message}` : message;
    issues.addFault({ code: "invalid-ast", path, problem }, undefined);
  }
  if (result.success) checkUniqueNames(result.data, [], issues);
  if (!result.success || issues.found.length > 0) throw new BuildError(issues.found);
  return result.data;
}

const NAMED_LISTS: readonly unknown[] = ["arguments", "fields", "variables"];

/** A builder takes these from object keys, so only a saved tree can repeat one. */
function checkUniqueNames(part: unknown, path: PropertyKey[], issues: Issues): void {
  if (isList(part) && NAMED_LISTS.includes(path.at(-1))) {
    const names = new Set(part.map((entry) => isRecord(entry) && entry.name));
    const problem = "A name is used twice. Remove one.";
    if (names.size < part.length) {
      issues.addFault({ code: "invalid-ast", path, problem }, undefined);
    }
  }
  if (!isList(part) && !isRecord(part)) return;
  for (const [key, child] of isList(part) ? part.entries() : Object.entries(part)) {
    path.push(key);
    checkUniqueNames(child, path, issues);
    path.pop();
  }
}
