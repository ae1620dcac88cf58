// General-purpose types, each in the form that costs tsc the least.

/**
 * The keys of any member of `T`. tsc works out `keyof` anew each time, which on a large schema is
 * most of all its work, but it remembers the result of a conditional type.
 */
export type Keys<T> = T extends unknown ? keyof T : never;

/** `T[K]`, or `never` for a key that is not there. */
export type Get<T, K> = K extends Keys<T> ? T[K] : never;

/** `T[K]`, for a key that every member of `T` has. */
export type At<T, K> = T[K & keyof T];

/** `T[K]` for each member of a union that has the key. */
export type Each<T, K> = T extends unknown ? Get<T, K> : never;

/** `[A] extends [B]`, without the tuples, whose array methods tsc would compare on each mismatch. */
export type Fits<A, B> = A | "~" extends B | "~" ? true : false;

export type IsNever<T> = T | "~" extends "~" ? true : false;

/** `true` for a union, and `false` for a single type. */
export type IsUnion<T, All = T> = T extends unknown
  ? Fits<All, T> extends true
    ? false
    : true
  : never;

/** `"a"` → `true`; `string` or `` `a${number}` `` → `false` */
export type IsLiteral<Text> = Text extends string
  ? Record<never, never> extends Record<Text, true>
    ? false
    : true
  : never;

/** `First`, unless it is `never`. */
export type Or<First, Second> = IsNever<First> extends true ? Second : First;

/**
 * `T`, as the return type of a call that infers `Inferred`. Where the call has a contextual type, tsc
 * compares that with `T` while `Inferred` is still open, and so walks the whole schema. This hides
 * `T` until then. Unlike `NoInfer`, it leaves no trace in hovers and declarations.
 */
export type Settled<T, Inferred> = [T][Inferred extends unknown ? 0 : never];

/**
 * `Inspected<…>[WhenKnown<T>]` hides a check while `T` holds a type parameter: for an index that it cannot work
 * out yet, tsc takes the widest, and so sees only `unknown`. If the interface gives its variances, tsc never
 * looks inside to compare two such types either.
 */
export interface Waiting {
  [waiting: string]: unknown;
}

export type WhenKnown<T> = [T] extends [unknown] ? "ready" : string;
