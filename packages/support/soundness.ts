import {
  buildSchema,
  NoFragmentCyclesRule,
  NoUndefinedVariablesRule,
  OverlappingFieldsCanBeMergedRule,
  parse,
  print,
  UniqueDirectivesPerLocationRule,
  UniqueFragmentNamesRule,
  validate,
  ValuesOfCorrectTypeRule,
  visit,
} from "graphql";

import { CUSTOM_SCALARS, OBJECT_TYPES } from "./arbitrary-operations";
import { documentOf, meaningOf, topFields } from "./graphql-nodes";

/** It has no root types, so graphql-js knows no more about the fields than the plain `Q` does. */
const schema = buildSchema(
  [
    ...OBJECT_TYPES.map((name) => `type ${name} { unused(a: Int, b: ID): String }`),
    ...CUSTOM_SCALARS.map((name) => `scalar ${name}`),
  ].join("\n"),
  { assumeValid: true },
);

const RULES = [
  NoFragmentCyclesRule,
  NoUndefinedVariablesRule,
  OverlappingFieldsCanBeMergedRule,
  UniqueDirectivesPerLocationRule,
  UniqueFragmentNamesRule,
  ValuesOfCorrectTypeRule,
];

/** Whether a parsed document keeps the rules that can be checked without a schema. */
export function keepsTheRules(document, root): boolean {
  const keys = new Set(topFields(root.selectionSet).map(({ key }) => key));
  if (root.operation === "subscription" && keys.size > 1) return false;
  return validate(schema, document, RULES).length === 0;
}

/** Whether graphql-js can print an operation, read the same back, and find no fault in it. */
export function isSound(root): boolean {
  const document = documentOf(root, { keepUnused: true });
  let parsed;
  try {
    parsed = parse(print(document), { noLocation: true });
  } catch {
    return false;
  }
  return meaningOf(parsed) === meaningOf(document) && keepsTheRules(parsed, root);
}

/** The kinds of node in a document, each directive with the kind of node that it is on. */
export function featuresOf(document): Set<string> {
  const features = new Set<string>();
  visit(document, {
    enter(node: any, _key, _parent, _path, ancestors: any) {
      features.add(node.kind);
      if (node.block) features.add("block string");
      if (node.kind === "Directive") features.add(`Directive on ${ancestors.at(-1).kind}`);
      if (node.defaultValue) features.add(`${node.defaultValue.kind} as default`);
    },
  });
  return features;
}

export const EVERY_FEATURE = [
  ...["Int", "Float", "String", "Boolean", "Null", "Enum", "List", "Object"].flatMap((kind) => [
    `${kind}Value`,
    `${kind}Value as default`,
  ]),
  ...["Operation", "Variable", "Fragment"].map((kind) => `Directive on ${kind}Definition`),
  ...["Field", "InlineFragment", "FragmentSpread"].map((kind) => `Directive on ${kind}`),
];
