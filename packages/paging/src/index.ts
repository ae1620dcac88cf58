export { PagingError, type GraphQLErrorEntry } from "./errors";
export { Pager, type PageQuery, type StreamOptions } from "./pager";
export { fullSize, isResizable, mostRows, type PageSizes } from "./plan/asked-page";
export type { PagedField } from "./plan/levels";
export { Plan } from "./plan/plan";
export type { Query } from "./plan/query-writer";
export { Stream } from "./stream";
export { checkUnsized, withUnsizedChecks } from "./unsized";
