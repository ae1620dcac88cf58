import type { AST } from "@querent/ast";
import type { PrintOptions } from "@querent/serializer";

/** What every builder can be turned into. */
export interface Printable {
  /**
   * The GraphQL text: compact, or with `{ pretty: true }` laid out as graphql-js prints it.
   *
   * @throws {@link BuildError} listing every fault.
   */
  toString(options?: PrintOptions): string;

  /** The AST as plain JSON data, to be stored and later passed to `serialize`. */
  toAST(): AST;
}
