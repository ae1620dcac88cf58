import type {
  ArgumentNode,
  DirectiveNode,
  FragmentNode,
  OperationNode,
  SelectionNode,
  ValueNode,
  VariableDefinitionNode,
} from "@querent/ast";
import { parseTypeRef, withNonNull, type TypeRef } from "@querent/schema";

/** A node of graphql-js's AST, made without importing graphql-js. */
export interface GraphQLNode {
  readonly kind: string;
  readonly [property: string]: unknown;
}

const name = (value: string): GraphQLNode => ({ kind: "Name", value });
const optionalName = (value: string | undefined): GraphQLNode | undefined =>
  value === undefined ? undefined : name(value);
const namedType = (value: string): GraphQLNode => ({ kind: "NamedType", name: name(value) });
const variable = (value: string): GraphQLNode => ({ kind: "Variable", name: name(value) });

function type(ref: TypeRef): GraphQLNode {
  if (ref.nonNull) return { kind: "NonNullType", type: type(withNonNull(ref, false)) };
  return ref.item ? { kind: "ListType", type: type(ref.item) } : namedType(ref.name);
}

function value(node: ValueNode): GraphQLNode {
  switch (node.kind) {
    case "Variable":
      return variable(node.name);
    case "String":
      return { kind: "StringValue", value: node.value, block: false };
    case "Int":
    case "Float":
    case "Boolean":
    case "Enum":
      return { kind: `${node.kind}Value`, value: node.value };
    case "List":
      return { kind: "ListValue", values: node.values.map(value) };
    case "Object":
      return { kind: "ObjectValue", fields: members("ObjectField", node.fields) };
    case "Null":
    case "Invalid": // never in a prepared tree
      return { kind: "NullValue" };
  }
}

function members(kind: "Argument" | "ObjectField", nodes: readonly ArgumentNode[]): GraphQLNode[] {
  return nodes.map((node) => ({ kind, name: name(node.name), value: value(node.value) }));
}

function directive(node: DirectiveNode): GraphQLNode {
  return {
    kind: "Directive",
    name: name(node.name),
    arguments: members("Argument", node.arguments),
  };
}

function selection(node: SelectionNode): GraphQLNode {
  const directives = node.directives.map(directive);
  switch (node.kind) {
    case "Field":
      return {
        kind: "Field",
        alias: optionalName(node.alias),
        name: name(node.name),
        arguments: members("Argument", node.arguments),
        directives,
        selectionSet: node.selections.length > 0 ? selectionSet(node.selections) : undefined,
      };
    case "InlineFragment":
      return {
        kind: "InlineFragment",
        typeCondition: node.on === undefined ? undefined : namedType(node.on),
        directives,
        selectionSet: selectionSet(node.selections),
      };
    case "FragmentSpread":
      return { kind: "FragmentSpread", name: name(node.fragment.name), directives };
  }
}

function selectionSet(nodes: readonly SelectionNode[]): GraphQLNode {
  return { kind: "SelectionSet", selections: nodes.map(selection) };
}

function variableDefinition(node: VariableDefinitionNode): GraphQLNode {
  return {
    kind: "VariableDefinition",
    variable: variable(node.name),
    type: type(parseTypeRef(node.type ?? "")),
    defaultValue: node.default && value(node.default),
    directives: node.directives.map(directive),
  };
}

function fragmentDefinition(node: FragmentNode): GraphQLNode {
  return {
    kind: "FragmentDefinition",
    name: name(node.name),
    typeCondition: namedType(node.on),
    directives: node.directives.map(directive),
    selectionSet: selectionSet(node.selections),
  };
}

export function toDocument(node: OperationNode, fragments: readonly FragmentNode[]): GraphQLNode {
  const operation: GraphQLNode = {
    kind: "OperationDefinition",
    operation: node.operation,
    name: optionalName(node.name),
    variableDefinitions: node.variables.map(variableDefinition),
    directives: node.directives.map(directive),
    selectionSet: selectionSet(node.selections),
  };
  return { kind: "Document", definitions: [operation, ...fragments.map(fragmentDefinition)] };
}
