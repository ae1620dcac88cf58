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

/** An `.all()` list cannot be fetched whole. */
export class PagingError extends QuerentError {
  static {
    brandError(this, "PagingError");
  }

  /** The response keys and list indices that lead to the list. */
  readonly path: readonly (string | number)[];

  constructor(path: readonly (string | number)[], problem: string) {
    const place = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
    super(place ? `${place.slice(1)}: ${problem}` : problem);
    this.path = path;
  }
}
