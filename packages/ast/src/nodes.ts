import type { Fault } from "./issues";

/**
 * The versions of the saved form of the AST, all of which `serialize` reads. Each only adds to the one
 * before, as docs/architecture.md lists.
 */
export const AST_VERSION = 4;
export const AST_VERSIONS = [1, 2, 3, AST_VERSION] as const;

/**
 * The JavaScript value behind a node, where its JSON form differs: a `Date`, a bigint, a file.
 * JSON leaves a symbol out of a saved AST.
 */
export const SOURCE: unique symbol = Symbol.for("querent.source");

export interface VariableNode {
  readonly kind: "Variable";
  readonly name: string;
  readonly type?: string | undefined;
}

/** Numbers are kept as text, so that no digit is lost. */
export interface TokenNode {
  readonly kind: "Int" | "Float" | "String" | "Enum";
  readonly value: string;
}

export interface ObjectNode {
  readonly kind: "Object";
  readonly fields: readonly ArgumentNode[];
}

/** Holds the place of bad input, so that one error can list every fault. It never passes a check. */
export interface InvalidNode {
  readonly kind: "Invalid";
  readonly fault: Fault;
}

export type ValueNode =
  | VariableNode
  | TokenNode
  | { readonly kind: "Boolean"; readonly value: boolean }
  | { readonly kind: "Null" }
  | { readonly kind: "List"; readonly values: readonly ValueNode[] }
  | ObjectNode
  | InvalidNode;

/** An argument, or a field of an input object. */
export interface ArgumentNode {
  readonly name: string;
  readonly value: ValueNode;
}

export interface DirectiveNode {
  readonly name: string;
  readonly arguments: readonly ArgumentNode[];
}

/** The options of `.all()`. */
export interface AllNode {
  readonly limit?: number | undefined;
  /** The path to a count of the rows. */
  readonly total?: string | undefined;
  /** The paths of arguments that are left out of later pages. */
  readonly firstPageOnly?: readonly string[] | undefined;
  /** The path to a row's id, or `false` if pages are not to be checked against each other. */
  readonly id?: string | false | undefined;
  /** The number of the server's first page. */
  readonly firstPage?: 0 | 1 | undefined;
  /** Whether its page size is one that `.all()` has added. That is not saved. */
  readonly hasDefaultSize?: boolean;
  /** The paths that a paging style needs. Absent for Relay's. */
  readonly by?: Readonly<Record<string, string | undefined>> | undefined;
}

/** The options of `.orThrow()`: the paths to the payload's fields that report a failure. */
export interface OrThrowNode {
  readonly errors?: string | undefined;
  readonly success?: string | undefined;
  readonly equals?: string | undefined;
}

/** Why a field was added to the query for a mark. No such field is in the result. */
export const INJECTED_ROLES = [
  "filter", // the object is under an `.only()`
  "match", // the object has the type of that `.only()`
  "errors", // a payload's error, or its list of them
  "success", // a payload's flag
  "reason", // the message beside such a flag
  "status", // an object in a payload, or a list of them, that holds more of these
  "failure", // a field of an error, under an alias that keeps it apart from its namesakes
  "filler", // the `__typename` of a payload that is a union, or that may get no other injected field
] as const;

export type InjectedRole = (typeof INJECTED_ROLES)[number];

/** What `op.parse` is to check of a field. */
export interface FieldMarks {
  readonly required?: true | undefined;
  readonly orThrow?: OrThrowNode | undefined;
  readonly injected?: InjectedRole | undefined;
  /** The value by which an injected flag reports success, if not `true`. */
  readonly equals?: string | undefined;
}

export interface FieldNode {
  readonly kind: "Field";
  readonly name: string;
  readonly alias?: string | undefined;
  readonly arguments: readonly ArgumentNode[];
  readonly directives: readonly DirectiveNode[];
  readonly selections: readonly SelectionNode[];
  /** Marks a list that the client fetches whole. */
  readonly all?: AllNode | undefined;
  readonly marks?: FieldMarks | undefined;
  /** From `.args(values, rules)`. They hold functions, so a saved AST has none. */
  readonly rules?: readonly ArgumentRules[] | undefined;
  /** Marks the stand-in for `Q.scalarFields`, which a schema replaces with the fields themselves. */
  readonly scalarsExcept?: readonly string[] | undefined;
}

export interface InlineFragmentNode {
  readonly kind: "InlineFragment";
  readonly on?: string | undefined;
  readonly directives: readonly DirectiveNode[];
  readonly selections: readonly SelectionNode[];
  /** From `.only()`. */
  readonly only?: true | undefined;
}

export interface FragmentNode {
  readonly name: string;
  readonly on: string;
  readonly directives: readonly DirectiveNode[];
  readonly selections: readonly SelectionNode[];
}

/** A spread holds its fragment, so any subtree stands alone and no spread can dangle. */
export interface FragmentSpreadNode {
  readonly kind: "FragmentSpread";
  readonly fragment: FragmentNode;
  readonly directives: readonly DirectiveNode[];
  /** From `.only()`. */
  readonly only?: true | undefined;
}

export type SelectionNode = FieldNode | InlineFragmentNode | FragmentSpreadNode;

export interface VariableDefinitionNode {
  readonly name: string;
  /** Absent when a use of the variable, or the schema, supplies it. */
  readonly type?: string | undefined;
  readonly default?: ValueNode | undefined;
  readonly directives: readonly DirectiveNode[];
}

export type OperationKind = "query" | "mutation" | "subscription";

export interface OperationNode {
  readonly kind: "Operation";
  readonly operation: OperationKind;
  readonly name?: string | undefined;
  readonly variables: readonly VariableDefinitionNode[];
  readonly directives: readonly DirectiveNode[];
  readonly selections: readonly SelectionNode[];
}

export type RootNode = OperationNode | SelectionNode;

/** A builder's content as plain JSON data: what `toAST` returns and `serialize` takes. */
export type AST = RootNode & { readonly version: (typeof AST_VERSIONS)[number] };

/** What one `.args(values, rules)` call leaves to be reported or checked later. */
export interface ArgumentRules {
  /** What the rules found wrong with the literal values. */
  readonly faults: readonly Fault[];
  /** Checks the variables' values, and returns what the rules made of each. */
  readonly checkVariables?: (
    values: ReadonlyMap<string, unknown>,
    report: (fault: Fault) => void,
  ) => ReadonlyMap<string, unknown>;
}

/** Cut from a list of objects, so that V8 treats it as one and loops over nodes stay fast. It ends up empty, hence the cast. */
export const NONE: readonly never[] = [{} as never].slice(1);

export function sourceOf(node: ValueNode & { readonly [SOURCE]?: unknown }): unknown {
  return node[SOURCE];
}
