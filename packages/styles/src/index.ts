export { argumentsOf, canonicalJSON, valueAt, withArgument, withValueAt } from "./arguments";
export { argumentAt, fieldAt, findRows, hasLeaf, SIZE_NAMES } from "./detecting";
export { ID_NAMES, LOOK_UP, lookUpArgument, parentIdOf, rowIdOf, type LookUp } from "./look-up";
export { isPresent, paths, rowPathIn } from "./reading";
export { DEFAULT_PAGE_SIZE, resolvePaging } from "./resolve";
export { keysAt, leadsToAll, narrow, onlyAt, selectPaths } from "./selections";
export type * from "./style";
export { checkBy, detectStyles, paginationOf, whatBlocksPaths } from "./styles";
