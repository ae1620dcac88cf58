import type { TokenNode } from "@querent/ast";

import type { FirstPages, StoredDirective, StoredField, StoredInputs, StoredType } from "./format";
import { parseTypeRef, type TypeRef } from "./type-ref";

/** An argument or input field: a position that a value or variable can fill. */
export interface Input {
  readonly type: TypeRef;
  readonly hasDefault: boolean;
  /** Its default, if that may be the number of a first page. */
  readonly firstPage?: 0 | 1 | undefined;
}

export interface Inputs {
  readonly byName: ReadonlyMap<string, Input>;
  /** Non-null, and without a default. */
  readonly required: readonly string[];
}

export interface FieldDefinition {
  /** `Repository.issues` */
  readonly coordinate: string;
  readonly type: TypeRef;
  /** The named type, unless the field is a leaf. */
  readonly composite: CompositeType | undefined;
  readonly args: Inputs;
}

export interface DirectiveDefinition {
  readonly locations: readonly string[];
  readonly args: Inputs;
  readonly repeatable: boolean;
}

export interface EnumType {
  readonly kind: "enum";
  readonly name: string;
  readonly values: readonly string[];
  /** The node of each value, which all its uses share. */
  readonly nodes: ReadonlyMap<string, TokenNode>;
}

export interface InputObjectType {
  readonly kind: "input";
  readonly name: string;
  readonly fields: Inputs;
  readonly oneOf: boolean;
}

export class CompositeType {
  readonly kind = "composite";
  readonly #stored: Readonly<Record<string, StoredField>>;
  readonly #fields = new Map<string, FieldDefinition>();

  constructor(
    readonly name: string,
    readonly isAbstract: boolean,
    /** The object types that a value of this type can have. */
    readonly members: ReadonlySet<string>,
    stored: Readonly<Record<string, StoredField>>,
    readonly deprecated: readonly string[],
    readonly leftOut: Readonly<Record<string, string>>,
    private readonly firstPages: FirstPages | undefined,
    private readonly findComposite: (name: string) => CompositeType | undefined,
  ) {
    this.#stored = { ...stored, __typename: "String!" };
  }

  field(name: string): FieldDefinition | undefined {
    let definition = this.#fields.get(name);
    if (!definition) {
      const stored = Object.hasOwn(this.#stored, name) ? this.#stored[name] : undefined;
      if (stored === undefined) return undefined;
      const [text, args] = typeof stored === "string" ? [stored, {}] : stored;
      const type = parseTypeRef(text);
      const composite = this.findComposite(type.name);
      definition = {
        coordinate: `${this.name}.${name}`,
        type,
        composite,
        args: readInputs(args, this.firstPages, `${name}.`),
      };
      this.#fields.set(name, definition);
    }
    return definition;
  }

  fieldNames(): string[] {
    return Object.keys(this.#stored);
  }

  /** The names of its members and of its fields' types. */
  reachableNames(): string[] {
    const types = Object.values(this.#stored).map((one) =>
      typeof one === "string" ? one : one[0],
    );
    return [...this.members, ...types.map((text) => parseTypeRef(text).name)];
  }

  /** A union has no field but `__typename`. */
  get isUnion(): boolean {
    return this.isAbstract && this.fieldNames().length === 1;
  }

  overlaps(other: CompositeType): boolean {
    return this === other || [...other.members].some((member) => this.members.has(member));
  }
}

export type NamedType =
  { readonly kind: "scalar"; readonly name: string } | EnumType | InputObjectType | CompositeType;

function readInputs(stored: StoredInputs, firstPages?: FirstPages, prefix = ""): Inputs {
  const byName = new Map<string, Input>();
  const required: string[] = [];
  for (const [name, text] of Object.entries(stored)) {
    const hasDefault = text.endsWith("=");
    byName.set(name, {
      type: parseTypeRef(hasDefault ? text.slice(0, -1) : text),
      hasDefault,
      firstPage: firstPages?.[prefix + name],
    });
    if (text.endsWith("!")) required.push(name);
  }
  return { byName, required };
}

export function readType(
  name: string,
  stored: StoredType,
  findComposite: (name: string) => CompositeType | undefined,
): NamedType {
  switch (stored.kind) {
    case "scalar":
      return { kind: "scalar", name };
    case "enum":
      return {
        kind: "enum",
        name,
        values: stored.values,
        nodes: new Map(stored.values.map((value) => [value, { kind: "Enum", value }])),
      };
    case "input":
      return {
        kind: "input",
        name,
        fields: readInputs(stored.fields, stored.firstPages),
        oneOf: !!stored.oneOf,
      };
    default: {
      const isAbstract = stored.kind !== "object";
      const members = new Set(isAbstract ? stored.members : [name]);
      const { fields, deprecated = [], leftOut = {} } = stored;
      return new CompositeType(
        name,
        isAbstract,
        members,
        fields,
        deprecated,
        leftOut,
        stored.firstPages,
        findComposite,
      );
    }
  }
}

export function readDirective(stored: StoredDirective): DirectiveDefinition {
  return {
    locations: stored.locations,
    args: readInputs(stored.args),
    repeatable: !!stored.repeatable,
  };
}
