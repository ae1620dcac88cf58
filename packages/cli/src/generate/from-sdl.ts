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
  type GraphQLSchema,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from "graphql";

import { describeError, Failure, locate } from "../failure";
import type { TextFile } from "../files";
import { parseGraphQL } from "../parse-graphql";
import { isExecutableLocation } from "./store";

type TypePart = TypeDefinitionNode | TypeExtensionNode;

/** Scalars that AppSync and Federation let a schema use without declaring them. */
const VENDOR_SCALAR = /^(?:AWS[A-Z]\w*|_Any|_?FieldSet)$/;

/** Builds a schema from SDL as vendors ship it, which is often not valid on its own. */
export function schemaFromSDL(files: readonly TextFile[]): GraphQLSchema {
  const written = files.flatMap(parseGraphQL).filter(mattersToClients);
  const joined = joinParts(written);
  const definitions = [...joined, ...undeclaredScalars(joined)];
  try {
    // Validation would refuse undeclared directives, which say nothing that a client needs.
    return buildASTSchema({ kind: Kind.DOCUMENT, definitions }, { assumeValid: true });
  } catch (error) {
    throw new Failure(describeError(error, files.map(({ name }) => name).join(", ")));
  }
}

function mattersToClients(node: DefinitionNode): boolean {
  if (node.kind === Kind.OPERATION_DEFINITION || node.kind === Kind.FRAGMENT_DEFINITION)
    return false;
  return (
    node.kind !== Kind.DIRECTIVE_DEFINITION ||
    node.locations.some(({ value }) => isExecutableLocation(value))
  );
}

function isTypePart(node: DefinitionNode): node is TypePart {
  return isTypeDefinitionNode(node) || isTypeExtensionNode(node);
}

/** Makes the first mention of each type its definition, and every later one an extension. */
function joinParts(nodes: readonly DefinitionNode[]): DefinitionNode[] {
  const firsts = new Map<string, TypePart>();
  const fieldTypes = new Map<string, string>();
  return nodes.map((node) => {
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
      const type = print(field.type);
      if ((fieldTypes.get(coordinate) ?? type) !== type) {
        throw new Failure(
          `${locate(field)}: ${coordinate} is defined twice, with different types. Remove one.`,
        );
      }
      fieldTypes.set(coordinate, type);
    }
    // A definition and an extension differ only in `kind`, which tsc cannot follow through a string.
    return { ...node, kind: family + (first ? "Extension" : "Definition") } as TypePart;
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
