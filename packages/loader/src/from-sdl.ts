import {
  buildASTSchema,
  isExecutableDefinitionNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  parse,
  print,
  specifiedScalarTypes,
  visit,
  type ASTNode,
  type DefinitionNode,
  type FieldDefinitionNode,
  type GraphQLSchema,
  type InputValueDefinitionNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from "graphql";

import { describeError, Failure, locate } from "./failure";
import { parseGraphQL, type TextFile } from "./parse-graphql";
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
  if (isExecutableDefinitionNode(node)) return false;
  return (
    node.kind !== Kind.DIRECTIVE_DEFINITION ||
    node.locations.some(({ value }) => isExecutableLocation(value))
  );
}

function isTypePart(node: ASTNode): node is TypePart {
  return isTypeDefinitionNode(node) || isTypeExtensionNode(node);
}

const isMarked = (node: ASTNode): boolean =>
  "directives" in node && !!node.directives?.some(({ name }) => name.value === "inaccessible");

/** A supergraph holds what Federation's router hides from clients, and rejects in their queries. */
function withoutInaccessible(definitions: readonly DefinitionNode[]): readonly DefinitionNode[] {
  const marked = definitions.filter(isTypePart).filter(isMarked);
  const hidden = new Set(marked.map(({ name }) => name.value));
  const kept = visit(
    { kind: Kind.DOCUMENT, definitions },
    {
      enter(node, key) {
        // In a list, a type's name is a union's member or an interface that is implemented.
        const namesType =
          isTypePart(node) || (node.kind === Kind.NAMED_TYPE && typeof key === "number");
        return isMarked(node) || (namesType && hidden.has(node.name.value)) ? null : undefined;
      },
    },
  );
  return kept.definitions;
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
  const fields = new Map<string, FieldDefinitionNode | InputValueDefinitionNode>();
  const firstSchema = nodes.find(({ kind }) => kind === Kind.SCHEMA_DEFINITION);
  // graphql-js looks for @oneOf on the definition alone, whichever part it was written on.
  const oneOfs = new Map(
    nodes.filter(isTypePart).flatMap(({ name, directives = [] }) => {
      const oneOf = directives.filter((directive) => directive.name.value === "oneOf");
      return oneOf.length > 0 ? [[name.value, oneOf]] : [];
    }),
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
      const earlier = fields.get(coordinate);
      if (earlier && signatureOf(earlier) !== signatureOf(field)) {
        throw new Failure(
          `${locate(field)}: ${coordinate} is defined twice, with different types or arguments. Remove one.`,
        );
      }
      fields.set(coordinate, field);
    }
    const directives = oneOfs.get(name) ?? [];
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
            `${locate(node)}: Unknown type "${name}". Pass the SDL that defines it as well.`,
          );
        }
        known.add(name);
        scalars.push(...parse(`scalar ${name}`).definitions);
      },
    },
  );
  return scalars;
}
