import * as z from "zod";

import {
  INJECTED_ROLES,
  type ArgumentNode,
  type DirectiveNode,
  type RootNode,
  type SelectionNode,
  type ValueNode,
  type VariableDefinitionNode,
} from "./nodes";
import { isList, isRecord } from "./objects";
import {
  enumValueSchema,
  floatSchema,
  fragmentNameSchema,
  intSchema,
  nameSchema,
  pathSchema,
  stringSchema,
  typeSchema,
} from "./tokens";

/**
 * Each schema stops at the lists in its node, and the caller goes through their items. zod cannot be
 * stopped part-way, and its issues for a million damaged items would fill the memory.
 */
interface TreeSchemas {
  readonly root: z.ZodType<RootNode>;
  /** By the key of the list. */
  readonly items: Readonly<Record<string, z.ZodType>>;
}

const listOf = <Item>(): z.ZodType<Item[]> => z.custom<Item[]>(isList, "must be a list.");

/** No paging style has nearly so many. */
const MAX_PATHS = 20;

/** The definition of a valid tree. The annotations have tsc check the node types against it. */
function defineTree(): TreeSchemas {
  const args = listOf<ArgumentNode>();

  const value: z.ZodType<ValueNode> = z.discriminatedUnion("kind", [
    z.strictObject({ kind: z.literal("Variable"), name: nameSchema, type: typeSchema.optional() }),
    z.strictObject({ kind: z.literal("Int"), value: intSchema }),
    z.strictObject({ kind: z.literal("Float"), value: floatSchema }),
    z.strictObject({ kind: z.literal("String"), value: stringSchema }),
    z.strictObject({ kind: z.literal("Enum"), value: enumValueSchema }),
    z.strictObject({ kind: z.literal("Boolean"), value: z.boolean() }),
    z.strictObject({ kind: z.literal("Null") }),
    z.strictObject({ kind: z.literal("List"), values: listOf<ValueNode>() }),
    z.strictObject({ kind: z.literal("Object"), fields: args }),
  ]);

  const argument: z.ZodType<ArgumentNode> = z.strictObject({ name: nameSchema, value });
  const directive: z.ZodType<DirectiveNode> = z.strictObject({ name: nameSchema, arguments: args });
  const directives = listOf<DirectiveNode>();
  const selections = listOf<SelectionNode>();

  const by = z
    .custom(
      (paths) => !isRecord(paths) || Object.keys(paths).length <= MAX_PATHS,
      "has too many paths.",
    )
    .pipe(z.object({}).catchall(pathSchema));

  const flag = z.literal(true).optional();
  const marks = z.strictObject({
    required: flag,
    orThrow: z
      .strictObject({
        errors: pathSchema.optional(),
        success: pathSchema.optional(),
        equals: stringSchema.optional(),
      })
      .optional(),
    injected: z.literal(INJECTED_ROLES).optional(),
    equals: stringSchema.optional(),
  });

  const selection = z.discriminatedUnion("kind", [
    z.strictObject({
      kind: z.literal("Field"),
      name: nameSchema,
      alias: nameSchema.optional(),
      arguments: args,
      directives,
      selections,
      all: z
        .strictObject({
          limit: z.int().nonnegative().optional(),
          total: pathSchema.optional(),
          firstPageOnly: listOf<string>().optional(),
          id: z.union([pathSchema, z.literal(false)]).optional(),
          firstPage: z.literal([0, 1]).optional(),
          by: by.optional(),
        })
        .optional(),
      marks: marks.optional(),
    }),
    z.strictObject({
      kind: z.literal("InlineFragment"),
      on: nameSchema.optional(),
      directives,
      selections,
      only: flag,
    }),
    z.strictObject({
      kind: z.literal("FragmentSpread"),
      fragment: z.strictObject({
        name: fragmentNameSchema,
        on: nameSchema,
        directives,
        selections,
      }),
      directives,
      only: flag,
    }),
  ]);

  const variable: z.ZodType<VariableDefinitionNode> = z.strictObject({
    name: nameSchema,
    type: typeSchema.optional(),
    default: value.optional(),
    directives,
  });

  const operation = z.strictObject({
    kind: z.literal("Operation"),
    operation: z.enum(["query", "mutation", "subscription"]),
    name: nameSchema.optional(),
    variables: listOf<VariableDefinitionNode>(),
    directives,
    selections,
  });

  return {
    root: z.discriminatedUnion("kind", [operation, selection]),
    items: {
      arguments: argument,
      directives: directive,
      fields: argument,
      firstPageOnly: pathSchema,
      selections: selection,
      values: value,
      variables: variable,
    },
  };
}

let tree: TreeSchemas | undefined;

/** Made on first use: only `serialize` needs the whole tree. */
export const treeSchemas = (): TreeSchemas => (tree ??= defineTree());
