import { brandError, QuerentError } from "@querent/ast";

/** Response keys and list indices. */
export type Path = readonly (string | number)[];

/** One entry of a response's `errors`. */
export interface GraphQLErrorEntry {
  readonly message: string;
  readonly path?: readonly (string | number)[];
  readonly locations?: readonly { readonly line: number; readonly column: number }[];
  readonly extensions?: Record<string, unknown>;
  /** Services add their own keys, such as GitHub's `type`. */
  readonly [key: string]: unknown;
}

/** A list cannot be fetched whole. */
export class PagingError extends QuerentError {
  static {
    brandError(this, "PagingError");
  }

  readonly #problem: string;

  constructor(
    /** The response keys and list indices that lead to the list. */
    readonly path: readonly (string | number)[],
    /**
     * - `"list-changed"`: try again.
     * - `"bad-cursor"`: start over, without the cursor.
     * - `"short"`: the server has, or promises, more rows than came.
     * - `"unpageable"`: the query or the server does not allow paging.
     */
    readonly code: "list-changed" | "bad-cursor" | "short" | "unpageable",
    problem: string,
    advice = code === "list-changed" ? " Run the operation again." : "",
  ) {
    const place = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
    super((place && `${place.slice(1)}: `) + problem + advice);
    this.#problem = problem;
  }

  /** The same error, with other advice at the end of its message. */
  withAdvice(advice: string): PagingError {
    return new PagingError(this.path, this.code, this.#problem, ` ${advice}`);
  }
}
