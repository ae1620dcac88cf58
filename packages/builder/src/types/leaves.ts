import type { Rule, SchemaTypes } from "./schema";
import type { Get, Keys } from "./tools";

/** `"[X]!", V` → `(V | null)[]` */
export type Wrap<Type, Value> = Type extends `[${infer Item}]!`
  ? Wrap<Item, Value>[]
  : Type extends `[${infer Item}]`
    ? Wrap<Item, Value>[] | null
    : Type extends `${string}!`
      ? Value
      : Value | null;

interface BuiltInOutputs {
  String: string;
  ID: string;
  Int: number;
  Float: number;
  Boolean: boolean;
}

export type Leaf<S extends SchemaTypes, Name, Form> = Name extends keyof BuiltInOutputs
  ? BuiltInOutputs[Name]
  : Name extends Keys<S["enums"]>
    ? S["enums"][Name]
    : Get<S["scalars"], Name> extends Rule<infer Decoded, infer Encoded>
      ? Form extends "wire"
        ? Encoded
        : Decoded
      : unknown;
