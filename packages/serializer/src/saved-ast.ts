import {
  AST_VERSION,
  AST_VERSIONS,
  at,
  describeKind,
  isList,
  isRecord,
  Issues,
  limitPassedBy,
  MAX_DEPTH,
  refuse,
  throwIfAny,
  TOO_DEEP,
  treeSchemas,
  type AST,
  type Data,
  type Fault,
  type Place,
  type RootNode,
} from "@querent/ast";
import type * as z from "zod";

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
  const node = loadNode(tree, treeSchemas().root, undefined, issues);
  throwIfAny(issues);
  return node as RootNode; // each part has passed its schema
}

/** A checked copy of a node and of all that is in it. */
function loadNode(given: unknown, schema: z.ZodType, place: Place, issues: Issues): unknown {
  const result = schema.safeParse(given);
  for (const { path, message } of result.error?.issues ?? []) {
    // The token schemas say the rest of a sentence; zod's own messages are whole.
    const problem = /^[a-z]/.test(message) ? `This ${message}` : message;
    issues.addFault({ code: "invalid-ast", path, problem }, place);
  }
  if (isRecord(result.data)) loadLists(result.data, place, issues);
  return result.data;
}

/** zod's copy of a node still holds the lists that were given. This puts checked copies in their place. */
function loadLists(copy: Data, place: Place, issues: Issues): void {
  for (const key of Object.keys(copy)) {
    const child = copy[key];
    if (isList(child)) copy[key] = loadList(child, key, at(place, "member", key), issues);
    else if (isRecord(child)) loadLists(child, at(place, "member", key), issues);
  }
}

/** A builder takes these from object keys, so only a saved tree can repeat a name. */
const NAMED_LISTS = ["arguments", "fields", "variables"];

function loadList(given: unknown[], key: string, place: Place, issues: Issues): unknown[] {
  const schema = treeSchemas().items[key];
  if (!schema) throw new Error(`No schema checks the items of ${key}.`);
  const items: unknown[] = [];
  for (let index = 0; index < given.length && !issues.isFull; index++) {
    items.push(loadNode(given[index], schema, at(place, "member", index), issues));
  }
  if (items.length > 1 && NAMED_LISTS.includes(key)) {
    const names = items.filter(isRecord).map(({ name }) => name);
    if (new Set(names).size < names.length) {
      issues.add("invalid-ast", place, "A name is used twice. Remove one.");
    }
  }
  return items;
}
