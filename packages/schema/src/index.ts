export * from "./bind";
export * from "./coerce";
export type { CompositeType, FieldDefinition } from "./definitions";
export * from "./format";
export * from "./map-fields";
export { builtInScalar } from "./scalars";
export * from "./schema";
export * from "./type-ref";
export * from "./user-rules";
