export {
  BuildError,
  MutationError,
  QuerentError,
  ResultError,
  type AST,
  type Issue,
} from "@querent/ast";
export { simplify, type Simplified } from "@querent/response";
export { serialize, type Estimate, type GraphQLRequest } from "@querent/serializer";

export { defineSchema, Q } from "./q";
export type { SelectionOn } from "./types/fragment";
export type { Item } from "./types/items";
export type { Operation, ResultOf, RowOf, TypedDocumentNode, VariablesOf } from "./types/operation";
export type { InputOf } from "./types/querent";

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { AcceptedValue } from "./types/check-arguments";
export type { GenericShapes } from "./types/generic-items";
export type { Facts } from "./types/guarantees";
export type { Selected } from "./types/result";
export type { Field, Fragment } from "./types/builders";
export type { Selection } from "./types/fragment";
export type { InputObject } from "./types/inputs";
export type { OperationBuilder } from "./types/operation";
export type { Call, Querent } from "./types/querent";
export type { LoadedSchema, NoSchema, WithScalars } from "./types/schema";
export type {
  Arg,
  EnumValue,
  FieldShape,
  FloatValue,
  Group,
  Piece,
  ScalarFields,
  Sealed,
  Use,
  Variable,
} from "./types/shapes";
