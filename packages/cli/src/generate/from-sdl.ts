import {
  buildASTSchema,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  parse,
  print,
  specifiedScalarTypes,
  visit,
  type DefinitionNode,
  type FieldDefinitionNode,
  type GraphQLSchema,
  type InputValueDefinitionNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from "graphql";

import { describeError, Failure, locate } from "../failure";
import type { TextFile } from "../files";
import { parseGraphQL } from "../parse-graphql";
import { withoutInaccessible } from "./inaccessible";
import { modernize } from "./legacy-sdl";
import { isExecutableLocation } from "./store";

type TypePart = TypeDefinitionNode | TypeExtensionNode;

/** Scalars that AppSync and Federation let a schema use without declaring them. */
const VENDOR_SCALAR = /^(?:AWS[A-Z]\w*|_Any|_?FieldSet)$/;

/** Builds a schema from SDL as vendors ship it, which is often not valid on its own. */
export function schemaFromSDL(files: readonly TextFile[]): GraphQLSchema {
  const written = files.flatMap(parseSDL).filter(mattersToClients);
  const joined = joinParts(withoutInaccessible(written));
  const definitions = [...joined, ...undeclaredScalars(joined)];
  try {
    // Validation would refuse undeclared directives, which say nothing that a client needs.
    return buildASTSchema({ kind: Kind.DOCUMENT, definitions }, { assumeValid: true });
  } catch (error) {
    throw new Failure(describeError(error, files.map(({ name }) => name).join(", ")));
  }
}

function parseSDL(file: TextFile): readonly DefinitionNode[] {
  try {
    return parseGraphQL(file);
  } catch {
    return parseGraphQL({ ...file, text: modernize(file.text) });
  }
}

function mattersToClients(node: DefinitionNode): boolean {
  if (node.kind === Kind.OPERATION_DEFINITION || node.kind === Kind.FRAGMENT_DEFINITION) {
    return false;
  }
  return (
    node.kind !== Kind.DIRECTIVE_DEFINITION ||
    node.locations.some(({ value }) => isExecutableLocation(value))
  );
}

function isTypePart(node: DefinitionNode): node is TypePart {
  return isTypeDefinitionNode(node) || isTypeExtensionNode(node);
}

/** A field's type and its arguments' types, in any order. */
function signatureOf(field: FieldDefinitionNode | InputValueDefinitionNode): string {
  const args = ("arguments" in field && field.arguments) || [];
  const types = args.map(({ name, type }) => `${name.value}:${print(type)}`);
  return [print(field.type), ...types.sort()].join();
}

/** Makes the first mention of each type, and of the schema, its definition, and the rest extensions. */
function joinParts(nodes: readonly DefinitionNode[]): DefinitionNode[] {
  const firsts = new Map<string, TypePart>();
  const signatures = new Map<string, string>();
  const firstSchema = nodes.find(({ kind }) => kind === Kind.SCHEMA_DEFINITION);
  const inputParts = nodes.filter(
    (node) =>
      node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION ||
      node.kind === Kind.INPUT_OBJECT_TYPE_EXTENSION,
  );
  return nodes.map((node) => {
    if (node.kind === Kind.SCHEMA_DEFINITION && node !== firstSchema) {
      return { ...node, kind: Kind.SCHEMA_EXTENSION };
    }
    if (!isTypePart(node)) return node;
    const name = node.name.value;
    const first = firsts.get(name);
    firsts.set(name, first ?? node);
    const family = node.kind.replace(/Definition|Extension/, "");
    if (first && !first.kind.startsWith(family)) {
      throw new Failure(
        `${locate(node)}: ${name} is another kind of type at ${locate(first)}. Remove one.`,
      );
    }
    for (const field of ("fields" in node && node.fields) || []) {
      const coordinate = `${name}.${field.name.value}`;
      const signature = signatureOf(field);
      if ((signatures.get(coordinate) ?? signature) !== signature) {
        throw new Failure(
          `${locate(field)}: ${coordinate} is defined twice, with different types or arguments. Remove one.`,
        );
      }
      signatures.set(coordinate, signature);
    }
    // graphql-js looks for @oneOf on the definition alone, whichever part it was written on.
    const directives = inputParts.flatMap((part) =>
      part.name.value === name ? (part.directives ?? []) : [],
    );
    // A definition and an extension differ only in `kind`, which tsc cannot follow through a string.
    return { ...node, directives, kind: family + (first ? "Extension" : "Definition") } as TypePart;
  });
}

function undeclaredScalars(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const known = new Set([
    ...specifiedScalarTypes.map(({ name }) => name),
    ...definitions.filter(isTypePart).map(({ name }) => name.value),
  ]);
  const scalars: DefinitionNode[] = [];
  visit(
    { kind: Kind.DOCUMENT, definitions },
    {
      NamedType(node) {
        const name = node.name.value;
        if (known.has(name) || name.startsWith("__")) return;
        if (!VENDOR_SCALAR.test(name)) {
          throw new Failure(
            `${locate(node)}: Unknown type "${name}". Name the file that defines it as well.`,
          );
        }
        known.add(name);
        scalars.push(...parse(`scalar ${name}`).definitions);
      },
    },
  );
  return scalars;
}
