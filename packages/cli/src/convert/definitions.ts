import {
  Kind,
  print,
  type DirectiveNode,
  type ExecutableDefinitionNode,
  type FieldNode,
  type FragmentSpreadNode,
  type SelectionNode,
  type VariableDefinitionNode,
} from "graphql";

import { call, chain, list, object, type Code } from "./layout";
import { membersCode, stringCode, uniqueObject, valueCode } from "./values";

/** The name of the const that holds a spread's fragment. */
type NameOf = (spread: FragmentSpreadNode) => string;

/** The builder chain for an operation or a fragment. */
export function definitionCode(node: ExecutableDefinitionNode, nameOf: NameOf): Code {
  const items = node.selectionSet.selections.map((selection) => selectionCode(selection, nameOf));
  if (node.kind === Kind.FRAGMENT_DEFINITION) {
    const args: Code[] = [stringCode(node.name.value), stringCode(node.typeCondition.name.value)];
    if (node.directives?.length) {
      args.push(object([["directives", directiveList(node.directives)]]));
    }
    return chain([call("Q.fragment", args), call(".select", items)]);
  }

  const links: Code[] = [];
  if (node.name) links.push(call(".name", [stringCode(node.name.value)]));
  if (node.variableDefinitions?.length) {
    const declarations = node.variableDefinitions.map(
      (one) => [one.variable.name, declarationCode(one)] as const,
    );
    links.push(call(".vars", [uniqueObject(declarations)]));
  }
  links.push(...(node.directives ?? []).map(directiveLink));
  const start = `Q.${node.operation}`;
  return links.length === 0
    ? call(start, items)
    : chain([`${start}()`, ...links, call(".select", items)]);
}

function declarationCode({ type, defaultValue, directives }: VariableDefinitionNode): Code {
  const typeCode = stringCode(print(type));
  const options: [string, Code][] = [];
  if (defaultValue) options.push(["default", valueCode(defaultValue)]);
  if (directives?.length) options.push(["directives", directiveList(directives)]);
  return options.length === 0 ? typeCode : object([["type", typeCode], ...options]);
}

function directiveList(nodes: readonly DirectiveNode[]): Code {
  return list(
    nodes.map((node) => {
      const name = ["name", stringCode(node.name.value)] as const;
      return object(
        node.arguments?.length ? [name, ["args", membersCode(node.arguments)]] : [name],
      );
    }),
  );
}

function directiveLink({ name, arguments: args }: DirectiveNode): Code {
  return call(
    ".directive",
    args?.length ? [stringCode(name.value), membersCode(args)] : [stringCode(name.value)],
  );
}

function selectionDirectiveLink(node: DirectiveNode): Code {
  const [condition, ...others] = node.arguments ?? [];
  const isCondition =
    ["include", "skip"].includes(node.name.value) &&
    others.length === 0 &&
    condition?.name.value === "if" &&
    (condition.value.kind === Kind.BOOLEAN || condition.value.kind === Kind.VARIABLE);
  return isCondition
    ? call(`.${node.name.value}`, [valueCode(condition.value)])
    : directiveLink(node);
}

function selectionCode(node: SelectionNode, nameOf: NameOf): Code {
  const directives = (node.directives ?? []).map(selectionDirectiveLink);
  if (node.kind === Kind.FRAGMENT_SPREAD) return chain([nameOf(node), ...directives]);
  if (node.kind === Kind.INLINE_FRAGMENT) {
    const start = call(
      "Q.on",
      node.typeCondition ? [stringCode(node.typeCondition.name.value)] : [],
    );
    const items = node.selectionSet.selections.map((selection) => selectionCode(selection, nameOf));
    return chain([start, ...directives, call(".select", items)]);
  }

  const links: Code[] = [];
  if (node.alias) links.push(call(".as", [stringCode(node.alias.value)]));
  if (node.arguments?.length) links.push(call(".args", [membersCode(node.arguments)]));
  links.push(...directives, ...selectionLinks(node.selectionSet?.selections ?? [], nameOf));
  const name = stringCode(node.name.value);
  return links.length === 0 ? name : chain([`Q.field(${name})`, ...links]);
}

/** `.nodes` for each `edges { node { … } }`, and `.select` for each run of other selections. */
function selectionLinks(nodes: readonly SelectionNode[], nameOf: NameOf): Code[] {
  const calls: { method: string; items: SelectionNode[] }[] = [];
  for (const node of nodes) {
    const [inner, ...others] = childrenOfPlain(node, "edges") ?? [];
    const items = inner && others.length === 0 ? childrenOfPlain(inner, "node") : undefined;
    const last = calls.at(-1);
    if (items) calls.push({ method: ".nodes", items: [...items] });
    else if (last?.method === ".select") last.items.push(node);
    else calls.push({ method: ".select", items: [node] });
  }
  return calls.map(({ method, items }) =>
    call(
      method,
      items.map((item) => selectionCode(item, nameOf)),
    ),
  );
}

function childrenOfPlain(node: SelectionNode, name: string): readonly SelectionNode[] | undefined {
  const isPlain = (field: FieldNode): boolean =>
    !field.alias && !field.arguments?.length && !field.directives?.length;
  return node.kind === Kind.FIELD && node.name.value === name && isPlain(node)
    ? node.selectionSet?.selections
    : undefined;
}
