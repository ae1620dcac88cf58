import type { OperationKind } from "@querent/ast";

/** The version of the generated module's format. Every lower one stays readable. */
export const SCHEMA_FORMAT = 2;

/** Type strings by name. A trailing `=` says that there is a default: `"Int!="`. */
export type StoredInputs = Readonly<Record<string, string>>;

/** A type string, or a type string and the arguments. */
export type StoredField = string | readonly [type: string, args: StoredInputs];

/** The defaults that say where numbered pages start: by `field.argument`, or by the name of an input's field. */
export type FirstPages = Readonly<Record<string, 0 | 1>>;

export type StoredType =
  | { readonly kind: "scalar" }
  | { readonly kind: "enum"; readonly values: readonly string[] }
  | {
      readonly kind: "input";
      readonly fields: StoredInputs;
      readonly oneOf?: true;
      readonly firstPages?: FirstPages;
    }
  | {
      readonly kind: "object" | "interface" | "union";
      readonly fields: Readonly<Record<string, StoredField>>;
      /** The object types of an interface or union. */
      readonly members?: readonly string[];
      /** The deprecated fields. Format 1 does not say. */
      readonly deprecated?: readonly string[];
      /** The fields that `--no-deprecated` has left out, each with its reason. */
      readonly leftOut?: Readonly<Record<string, string>>;
      readonly firstPages?: FirstPages;
    };

export interface StoredDirective {
  readonly locations: readonly string[];
  readonly args: StoredInputs;
  readonly repeatable?: true;
}

/** A schema as a generated module holds it. Entries are JSON text, parsed when first used. */
export interface StoredSchema {
  readonly format: number;
  readonly roots: Readonly<Partial<Record<OperationKind, string>>>;
  readonly directives: Readonly<Record<string, string>>;
  readonly types: Readonly<Record<string, string>>;
}
