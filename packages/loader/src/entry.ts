export { introspect, type IntrospectionResult } from "./introspect";
export { loadSchema } from "./load-schema";
