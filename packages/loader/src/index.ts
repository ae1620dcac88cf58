// What the command line shares. Users get entry.ts.
export { Failure, locate, messageOf, type Warn } from "./failure";
export { firstErrorIn } from "./from-introspection";
export { askForSchema } from "./introspect";
export { docComment, sharedNote, type Note } from "./notes";
export { parseGraphQL, type TextFile } from "./parse-graphql";
export { readSchema, schemaInFiles } from "./read-schema";
export { digest, type Digest } from "./store";
