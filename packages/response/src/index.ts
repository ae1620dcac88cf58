export { checkResult, parseData } from "./parse";
export { planFor, type Plan } from "./plan";
export type { Flatten, Kept, Simplified, StripOptions, WithEdge } from "./simplified";
export { simplify } from "./simplify";
