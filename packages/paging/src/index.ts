export { fullSize, isResizable, mostRows, type Query, type Sizes } from "./draft";
export { PagingError } from "./errors";
export type { PagedField, PagedTree } from "./levels";
export { Pager, type Ask, type PagerOptions } from "./pager";
export { Plan } from "./plan";
export { settlePaging } from "./settle";
export { Stream } from "./stream";
export { checkBy } from "./styles";
