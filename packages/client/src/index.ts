export { BuildError, MutationError, QuerentError, ResultError } from "@querent/builder";
export { PagingError } from "@querent/paging";

export { createClient } from "./client";
export { HttpError, NetworkError, ResponseError, TimeoutError } from "./errors";
export type { CallOptions, ClientEvent, ClientOptions, ResponseSummary } from "./options";
export type { GraphQLErrorEntry, Reply } from "./reply";
export type { Client, MutationResult, Page } from "./types";

// These appear in inferred types, so a project that emits declarations must be able to name them.
export type { OnePage, PageWithData, Rows } from "./types";
