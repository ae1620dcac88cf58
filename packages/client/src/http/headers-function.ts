import type { HeaderValues } from "../options";

export type HeadersFunction = (rejected: boolean) => HeaderValues | PromiseLike<HeaderValues>;

/** The start of a function whose first parameter has a default, and the start of that default. */
const DEFAULT_VALUE = /^[^(=]*\(\s*[\w$]+\s*=(?!>)\s*(.{0,5})/s;
const PRIMITIVE = /^(?:true|false|[\d"'`!-])/;

/**
 * The first release passed the `headers` function no argument, so a function such as `(force = false) => …`
 * would mistake `{ rejected }` for its own. Only the source tells it from `(...args) => …`, which
 * also has a length of 0 but needs the argument.
 */
export function toHeadersFunction(
  given: (last: { readonly rejected: boolean }) => ReturnType<HeadersFunction>,
): HeadersFunction {
  const defaultValue = given.length === 0 ? DEFAULT_VALUE.exec(String(given))?.[1] : undefined;
  if (defaultValue === undefined) return (rejected) => given({ rejected });
  const withDefault = given as () => ReturnType<HeadersFunction>; // its parameter is optional
  if (PRIMITIVE.test(defaultValue)) return () => withDefault();
  // The default may be `{ rejected: false }` or the like.
  return (rejected) => (rejected ? given({ rejected }) : withDefault());
}
