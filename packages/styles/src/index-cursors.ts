// Some servers' cursors are only a row's index: graphql-relay's and graphene's `arrayconnection:N`, Pothos's
// `OffsetConnection:N`, PostGraphile's `["natural",N]`, and by default graphql-ruby's and Hot Chocolate's bare number, each in base64.

const INDEX = /^(arrayconnection:|OffsetConnection:|\["natural",)?(0|[1-9]\d{0,8})]?$/;
const BASE64 = /^(?:[A-Za-z\d]{4}){0,9}(?:[A-Za-z\d]{2}(?:==)?|[A-Za-z\d]{3}=?)?$/;

/** A bare number may as well be a row's id. Only the numbers on a page's two sides can tell. */
export function readIndex(cursor: unknown): { prefix: string; index: number } | undefined {
  const [, prefix = "", digits] =
    (typeof cursor === "string" && BASE64.test(cursor) && INDEX.exec(atob(cursor))) || [];
  return digits === undefined ? undefined : { prefix, index: Number(digits) };
}

export const writeIndex = (prefix: string, index: number): string =>
  btoa(prefix + String(index) + (prefix.startsWith("[") ? "]" : ""));
