import {
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  visit,
  type ASTNode,
  type DefinitionNode,
} from "graphql";

const isMarked = (node: ASTNode): boolean =>
  "directives" in node && !!node.directives?.some(({ name }) => name.value === "inaccessible");

/** A supergraph holds what Federation's router hides from clients, and rejects in their queries. */
export function withoutInaccessible(
  definitions: readonly DefinitionNode[],
): readonly DefinitionNode[] {
  const types = definitions.filter(
    (node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node),
  );
  const hidden = new Set(types.filter(isMarked).map(({ name }) => name.value));
  const kept = visit(
    { kind: Kind.DOCUMENT, definitions },
    {
      enter(node, key) {
        // In a list, a type's name is a union's member or an interface that is implemented.
        const namesType =
          isTypeDefinitionNode(node) ||
          isTypeExtensionNode(node) ||
          (node.kind === Kind.NAMED_TYPE && typeof key === "number");
        return isMarked(node) || (namesType && hidden.has(node.name.value)) ? null : undefined;
      },
    },
  );
  return kept.definitions;
}
