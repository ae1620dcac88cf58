export type Data = Record<string, unknown>;

/** Any object that is not an array. */
export function isRecord(value: unknown): value is Data {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `Array.isArray`, but without turning the items into `any`. */
export const isList: (value: unknown) => value is unknown[] = Array.isArray;

/** An object literal, a parsed one or one without a prototype, from this realm or another. */
export function isPlainObject(value: unknown): value is Data {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    (Object.getPrototypeOf(prototype) === null &&
      Object.hasOwn(prototype as object, "isPrototypeOf")) // not null, so an object
  );
}

/** Reads a key without finding `constructor` and the like, which are legal GraphQL names. */
export function getOwn<T>(source: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(source, key) ? source[key] : undefined;
}

/** The value under these keys and list indices, in data of any shape. */
export function dig(data: unknown, ...path: readonly (string | number)[]): unknown {
  return path.reduce((value, key) => {
    if (isList(value)) return value[Number(key)];
    return isRecord(value) ? getOwn(value, String(key)) : undefined;
  }, data);
}

/** Assigns a key, even `__proto__`, which is legal in JSON and as an alias. */
export function setOwn(target: Data, key: string, value: unknown): void {
  if (key !== "__proto__") target[key] = value;
  else {
    Object.defineProperty(target, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
}

/** The value under a key, which is made and stored if there is none yet. */
export function obtain<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: NoInfer<Key>,
  make: () => NoInfer<Value>,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Whether two lists hold the very same items. */
export function areSame<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

export function isDate(value: object): value is Date {
  return Object.prototype.toString.call(value) === "[object Date]";
}

export function isFile(value: unknown): value is Blob {
  return /^\[object (?:Blob|File)\]$/.test(Object.prototype.toString.call(value));
}

/** A `Buffer`, a typed array, an `ArrayBuffer` or a stream: what users may take for a file. */
export function isBytes(value: unknown): boolean {
  if (typeof value !== "object" || value === null || isPlainObject(value)) return false;
  return "byteLength" in value || Symbol.asyncIterator in value;
}

/** Names the kind of a value, for a message that must not show the value itself. */
export function describeKind(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "a list";
  if (typeof value !== "object") return `a ${typeof value}`;
  if (isPlainObject(value)) return "an object";
  return `an instance of ${(value.constructor as { name?: string } | undefined)?.name || "a class"}`; // may be missing
}

/** `undefined` for text that is not JSON. */
export function parseJSON(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
