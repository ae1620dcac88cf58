/** The options of `.all()`. Each path is names joined by dots, such as `"pagination.page"`. */
export interface AllOptions<List, Size> {
  /** The most rows to fetch. */
  readonly limit?: number | undefined;
  /** The path to a count of the rows. A list that ends short of it throws a `PagingError`. */
  readonly total?: string | undefined;
  /**
   * The path to what tells rows apart, such as `"sku"`, if that is not their `id`. Pages are checked against each other by it.
   * `false` turns the check off, for rows that differ on each read.
   */
  readonly id?: string | false | undefined;
  /** The paths of arguments that the server accepts only on the first page. They are left out of later pages. */
  readonly firstPageOnly?: readonly string[] | undefined;
  /** How the field pages. With a schema it is found, unless it is by key. Without, it is Relay's way. */
  readonly by?:
    | ((ByOffset | ByPage | ByToken | ByKey) & AnyStyle<List, Size>)
    | Required<Numbering>
    | undefined;
}

interface AnyStyle<List, Size> {
  /** The argument for the page size. */
  readonly size?: Size | undefined;
  /** The path to the rows, if the field is not itself the list. */
  readonly list?: List | undefined;
  /** The path to a flag that says whether more rows follow. */
  readonly more?: string | undefined;
}

interface ByOffset {
  /** The argument for the number of rows to pass over. */
  readonly offset: string;
}

interface Numbering {
  /** The number of the server's first page, if the schema gives no default for it. */
  readonly firstPage?: 0 | 1;
}

interface ByPage extends Numbering {
  /** The argument for the page's number. */
  readonly page: string;
}

interface ByToken {
  /** The path to the next page's token. */
  readonly token: string;
  /** The argument that it goes in. */
  readonly after: string;
}

interface ByKey {
  /** The unique field of a row by which the list is ordered. */
  readonly key: string;
  /** The argument that the last row's key goes in, such as `"where.id_gt"`. */
  readonly after: string;
}
