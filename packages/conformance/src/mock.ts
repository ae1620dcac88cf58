import { createHash } from "node:crypto";

import {
  executeSync,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredInputField,
  typeFromAST,
  type GraphQLSchema,
  type GraphQLType,
} from "graphql";

import type { Case } from "./cases";

/** Past this many fields a list has one item, so that lists within lists stay small. */
const FIELD_BUDGET = 300;

interface Mocking {
  readonly schema: GraphQLSchema;
  readonly random: () => number;
  readonly nullRate: number;
  fields: number;
}

/** The `data` that graphql-js executes from made-up values. It is the same on every run. */
export function mockResponse(schema: GraphQLSchema, one: Case, nullRate: number): unknown {
  const mocking = { schema, random: seeded(`${one.label} ${nullRate}`), nullRate, fields: 0 };
  const variables = (one.operation.variableDefinitions ?? []).map(
    ({ variable, type }): [string, unknown] => [
      variable.name.value,
      mockPresent(typeFromAST(schema, type), { ...mocking, nullRate: 0 }),
    ],
  );
  const { data, errors } = executeSync({
    schema,
    document: one.document,
    variableValues: Object.fromEntries(variables),
    fieldResolver: (_source, _args, _context, { returnType }) => {
      mocking.fields++;
      return mockValue(returnType, mocking);
    },
  });
  if (errors) throw new Error(`graphql-js cannot execute it: ${errors.join(" ")}`);
  // As it would arrive: with ordinary prototypes.
  return JSON.parse(JSON.stringify(data));
}

/** A linear congruential generator; its high bits are random enough for this. */
function seeded(seed: string): () => number {
  let state = createHash("sha256").update(seed).digest().readUInt32LE();
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

function mockValue(type: GraphQLType, mocking: Mocking): unknown {
  const isNull = !isNonNullType(type) && mocking.random() < mocking.nullRate;
  return isNull ? null : mockPresent(type, mocking);
}

function mockPresent(wrapped: GraphQLType | undefined, mocking: Mocking): unknown {
  const { schema, random, nullRate, fields } = mocking;
  const pick = <T>(items: readonly T[]): T | undefined =>
    items[Math.floor(random() * items.length)];
  const type = getNullableType(wrapped);

  if (isListType(type)) {
    const length = random() < nullRate / 2 ? 0 : fields < FIELD_BUDGET ? 3 : 1;
    return Array.from({ length }, () => mockValue(type.ofType, mocking));
  }
  if (isAbstractType(type)) {
    const member = pick(schema.getPossibleTypes(type));
    return member ? { __typename: member.name } : null;
  }
  if (isObjectType(type)) return {};
  if (isEnumType(type)) return pick(type.getValues())?.name;
  if (isInputObjectType(type)) {
    const all = Object.values(type.getFields());
    const needed = type.isOneOf ? all.slice(0, 1) : all.filter(isRequiredInputField);
    return Object.fromEntries(needed.map((one) => [one.name, mockPresent(one.type, mocking)]));
  }
  switch (String(type)) {
    case "Boolean":
      return random() < 0.5;
    case "Int":
      return Math.floor(random() * 100);
    case "Float":
      return Math.floor(random() * 100) + 0.5;
    default:
      return String(type);
  }
}
