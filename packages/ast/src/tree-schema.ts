import * as z from "zod";

import { INJECTED_ROLES, type RootNode, type SelectionNode, type ValueNode } from "./nodes";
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

/** The definition of a valid tree. The annotations have tsc check the node types against it. */
function defineTree(): z.ZodType<RootNode> {
  const argument = z.strictObject({ name: nameSchema, value: z.lazy(() => value) });
  const args = z.array(argument);

  const value: z.ZodType<ValueNode> = z.discriminatedUnion("kind", [
    z.strictObject({ kind: z.literal("Variable"), name: nameSchema, type: typeSchema.optional() }),
    z.strictObject({ kind: z.literal("Int"), value: intSchema }),
    z.strictObject({ kind: z.literal("Float"), value: floatSchema }),
    z.strictObject({ kind: z.literal("String"), value: stringSchema }),
    z.strictObject({ kind: z.literal("Enum"), value: enumValueSchema }),
    z.strictObject({ kind: z.literal("Boolean"), value: z.boolean() }),
    z.strictObject({ kind: z.literal("Null") }),
    z.strictObject({ kind: z.literal("List"), values: z.array(z.lazy(() => value)) }),
    z.strictObject({ kind: z.literal("Object"), fields: args }),
  ]);

  const directives = z.array(z.strictObject({ name: nameSchema, arguments: args }));
  const selections: z.ZodType<SelectionNode[]> = z.array(z.lazy(() => selection));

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
          firstPageOnly: z.array(pathSchema).optional(),
          id: z.union([pathSchema, z.literal(false)]).optional(),
          firstPage: z.literal([0, 1]).optional(),
          by: z.object({}).catchall(pathSchema).optional(),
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

  const variable = z.strictObject({
    name: nameSchema,
    type: typeSchema.optional(),
    default: value.optional(),
    directives,
  });

  const operation = z.strictObject({
    kind: z.literal("Operation"),
    operation: z.enum(["query", "mutation", "subscription"]),
    name: nameSchema.optional(),
    variables: z.array(variable),
    directives,
    selections,
  });

  return z.discriminatedUnion("kind", [operation, selection]);
}

let tree: z.ZodType<RootNode> | undefined;

/** Made on first use: only `serialize` needs the whole tree. */
export const treeSchema = (): z.ZodType<RootNode> => (tree ??= defineTree());
