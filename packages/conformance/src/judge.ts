import {
  buildASTSchema,
  Kind,
  OverlappingFieldsCanBeMergedRule,
  parse,
  print,
  printSchema,
  specifiedRules,
  validate,
  visit,
  type DocumentNode,
  type GraphQLSchema,
  type TypeNode,
} from "graphql";

const OTHER_RULES = specifiedRules.filter((rule) => rule !== OverlappingFieldsCanBeMergedRule);

/** graphql-js's verdict, except that fields under one key may differ in nullability. */
export function validatorFor(schema: GraphQLSchema): (document: DocumentNode) => boolean {
  let relaxed: GraphQLSchema | undefined;
  const merges = (within: GraphQLSchema, document: DocumentNode): boolean =>
    validate(within, document, [OverlappingFieldsCanBeMergedRule]).length === 0;
  return (document) =>
    validate(schema, document, OTHER_RULES).length === 0 &&
    (merges(schema, document) || merges((relaxed ??= withNullableFields(schema)), document));
}

function withNullableFields(schema: GraphQLSchema): GraphQLSchema {
  const nullable = (type: TypeNode): TypeNode =>
    visit(type, { NonNullType: { leave: (node) => node.type } });
  const document = visit(parse(printSchema(schema)), {
    FieldDefinition: { leave: (node) => ({ ...node, type: nullable(node.type) }) },
  });
  return buildASTSchema(document, { assumeValid: true });
}

/** Equal for documents that differ only in layout, descriptions, spelling or the order of definitions. */
export function meaningOf(document: DocumentNode): string {
  const { definitions } = visit(document, {
    leave(node) {
      if (node.kind === Kind.STRING) return { ...node, block: false };
      if (node.kind === Kind.FLOAT) return { ...node, value: exactFloat(node.value) };
      return "description" in node ? { ...node, description: undefined } : undefined;
    },
  });
  return definitions.map(print).sort().join("\n");
}

/** `"1.50"` → `"15e-1"`. `Number` would hide lost digits. */
function exactFloat(token: string): string {
  const [, sign = "", whole = "", fraction = "", exponent = "0"] =
    /^(-?)(\d+)\.?(\d*)(?:e(.+))?$/i.exec(token) ?? [];
  const digits = (whole + fraction).replace(/0+$/, "");
  const power = digits === "" ? 0 : Number(exponent) + whole.length - digits.length;
  return `${sign}${BigInt(digits)}e${power}`;
}
