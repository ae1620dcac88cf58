export { toDocument, type GraphQLNode } from "./document";
export * from "./estimate";
export type * from "./exact-variables";
export * from "./hoist";
export * from "./prepare";
export * from "./request";
export * from "./saved-ast";
export type { PayloadChecks } from "./marks/check-payloads";
export { aliasFor } from "./marks/injected";
