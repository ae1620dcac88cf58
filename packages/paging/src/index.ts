export { PagingError, type GraphQLErrorEntry } from "./errors";
export { Pager, type PageQuery } from "./pager";
export type { PagedField } from "./plan/levels";
export { Plan } from "./plan/plan";
export {
  fullSize,
  isResizable,
  mostRows,
  type PageSizes,
  type Query,
  type Streamed,
} from "./plan/query-writer";
export { RUN_AGAIN } from "./read/boundary";
export { Stream } from "./stream";
