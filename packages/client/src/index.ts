export { BuildError, QuerentError, ResultError } from "@querent/builder";

export { createClient } from "./client";
export { HttpError, NetworkError, PagingError, ResponseError, TimeoutError } from "./errors";
export type { CallOptions, ClientEvent, ClientOptions } from "./options";
export type { GraphQLErrorEntry, Reply } from "./reply";
export type { Client, Page } from "./types";
