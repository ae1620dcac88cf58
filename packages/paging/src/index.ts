export { valueAt, withValueAt } from "./arguments";
export { PagingError, type GraphQLErrorEntry } from "./errors";
export { Pager, type PageQuery } from "./pager";
export type { PagedField } from "./plan/levels";
export { LOOK_UP, lookUpArgument } from "./plan/look-up";
export { Plan } from "./plan/plan";
export {
  fullSize,
  isResizable,
  mostRows,
  type PageSizes,
  type Query,
  type Streamed,
} from "./plan/query-writer";
export { resolvePaging } from "./plan/resolve";
export { RUN_AGAIN } from "./read/boundary";
export { Stream } from "./stream";
export { checkBy, detectStyles } from "./styles";
export { findRows } from "./styles/detecting";
export type { By, Subject } from "./styles/style";
