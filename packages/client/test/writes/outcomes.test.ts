// What each answer of a server makes of a write in `mutateMany`.
import { Q } from "querent";

import { finish, useFakeClock } from "../clock";
import { clientWith, reply } from "../in-memory";
import { at, entries, errors, inMemory, letters, TOO_MANY, upTo } from "./store";

useFakeClock();

const f = Q.field;
const atVariable = [{ line: 1, column: "mutation($".length }];
const INVALID = { extensions: { code: "GRAPHQL_VALIDATION_FAILED" } };

/** Of six mutations, the request with the third gets the answer: two to a request, and one. */
function testOutcome(outcome, merged, alone, answers) {
  test.each<[string, any]>(Object.entries(answers))(`after %s, ${outcome}`, async (_, answer) => {
    for (const [size, failing, expected] of [
      [2, 2, merged],
      [1, 3, alone],
    ] as any) {
      const { client, written } = inMemory(({ number }) =>
        number === failing ? answer() : undefined,
      );
      const results = await finish(client.mutateMany(entries(upTo(6)), { size }));
      expect(letters(results)).toBe(expected);
      expect(written).toEqual(upTo(6).filter((n) => expected[n] === "f"));
    }
  });
}

testOutcome("what may have run is unknown, and the call stops", "ffuuss", "ffusss", {
  "a lost connection": () => Promise.reject(new Error("Reset")),
  "a 500": () => reply("", 500),
  "a 303": () => reply("", 303, { location: "/done" }),
  "an unknown error with no path": () => errors(200, { message: "No" }),
  "a null data": () => reply({ data: null, errors: [{ message: "No", locations: at }] }),
  "an error that has only locations": () => errors(200, { message: "No", locations: at }),
  "a vendor's code without its numbers": () =>
    errors(200, { message: "No", extensions: { code: "MAX_COST_EXCEEDED" } }),
  "a limit that a Hasura Action relays": () =>
    errors(200, { message: TOO_MANY, extensions: { path: "$" } }),
  "no data for any field": () => reply({ data: {} }),
  "GitHub's resource limit": () => errors(200, { message: "No", type: "RESOURCE_LIMITS_EXCEEDED" }),
  "a limit on resources that looks like a validation error": () =>
    errors(400, { message: "No", locations: at, type: "RESOURCE_LIMITS_EXCEEDED" }),
  "a 408": () => reply("", 408),
  "Hasura's constraint under a 500": () =>
    errors(500, { message: "No", extensions: { code: "constraint-violation" } }),
  "a validation code under a 500": () => errors(500, { message: "No", locations: at, ...INVALID }),
  "an empty 406": () => reply("", 406),
  "one subgraph's validation, behind a gateway": () =>
    reply({
      data: null,
      errors: [{ message: "No", extensions: { ...INVALID.extensions, service: "b" } }],
    }),
  "a 400 whose error has a field's path": () =>
    errors(400, { message: "No", locations: at, path: ["other"] }),
  "a limit on pages, which a resolver finds": () =>
    errors(400, { message: "first cannot exceed 5" }),
});

testOutcome("nothing has run, and the call stops", "ffrrss", "ffrsss", {
  "a 401": () => reply("", 401),
  "a 404": () => reply("", 404),
  "a rejected token under a 200": () =>
    errors(200, { message: "No", extensions: { code: "invalid-jwt" } }),
  "Hasura's jwt-invalid-claims": () =>
    errors(200, { message: "No", extensions: { code: "jwt-invalid-claims", path: "$" } }),
  "graphql-ruby's invalid text": () =>
    errors(200, { message: "No", locations: at, path: ["mutation", "add"] }),
});

testOutcome("only a lone mutation is rejected", "ffuuss", "ffrfff", {
  "GitLab's abort": () => errors(422, { message: "No" }),
  "Hasura's constraint": () =>
    errors(200, { message: "No", extensions: { code: "constraint-violation" } }),
  "Hasura's validation-failed at $, which an Action may send too": () =>
    errors(200, { message: "No", extensions: { code: "validation-failed", path: "$" } }),
  "Hasura's access-denied": () =>
    errors(200, { message: "No", extensions: { code: "access-denied", path: "$" } }),
});

testOutcome("only the mutation at fault is rejected", "ffffff", "ffrfff", {
  "graphql-ruby's validation": () =>
    errors(200, { message: "No", locations: atVariable, path: ["mutation", "add"] }),
  "Hasura's validation": () =>
    errors(200, {
      message: "No",
      extensions: { code: "validation-failed", path: "$.selectionSet.add" },
    }),
  "Yoga's masked error for a bad variable": () =>
    errors(400, { message: "Unexpected error.", locations: at }),
  "gqlgen's bad variable, beside a null data": () =>
    reply({ data: null, errors: [{ message: "No", path: ["variable", "n"], ...INVALID }] }, 422),
  "a bad variable on Mercurius": () =>
    reply({ data: null, errors: [{ message: "No", locations: atVariable }] }, 400),
  "a bad variable on Strawberry": () =>
    reply({ data: null, errors: [{ message: "No", locations: atVariable }] }),
  "a 422 with a location": () => errors(422, { message: "No", locations: at }),
  "a validation code without a location": () =>
    errors(200, { message: "No", locations: [], ...INVALID }),
  "a validation code under a 200": () =>
    errors(200, { message: "No", locations: atVariable, ...INVALID }),
  "a limit on cost without its numbers, under a 400": () =>
    errors(400, { message: "Query too complex" }),
});

testOutcome("all are sent again", "ffffff", "ffffff", {
  "a 429": () => reply("", 429),
});

testOutcome("a lone mutation is rejected, and the call stops", "ffuuss", "ffrsss", {
  "a 402 with an error": () => errors(402, { message: "Pay" }),
});

test.each([
  [{ message: "Timeout on Mutation.add" }, 200, "us"],
  [{ message: "Int cannot represent non 32-bit signed integer value" }, 200, "uu"],
  [{ message: "504 Gateway Time-out" }, 200, "uu"],
  [{ message: "context deadline exceeded" }, 200, "uu"],
  [{ message: "socket hang up" }, 200, "uu"],
  [{ message: "Title is taken" }, 200, "uu"],
  [{ message: "No", extensions: { code: "INTERNAL_SERVER_ERROR" } }, 200, "uu"],
  [{ message: "No", extensions: { exception: { code: "KeyError" } } }, 200, "uu"],
  [{ message: "No", errorType: "Lambda:Unhandled" }, 200, "uu"],
  [{ message: "No", extensions: { code: "TIMEOUT" } }, 200, "us"],
  [{ message: "No", extensions: { code: "DEADLINE_EXCEEDED" } }, 200, "us"],
  [{ message: "No", extensions: { code: "SUBREQUEST_HTTP_ERROR" } }, 200, "us"],
  [{ message: "No", extensions: { code: "X", response: { status: 502 } } }, 200, "us"],
  [{ message: "No", type: "RESOURCE_LIMITS_EXCEEDED" }, 200, "us"],
  [{ message: "No", extensions: { code: "TAKEN" } }, 500, "us"],
  [{ message: "No", extensions: { code: "UNAUTHENTICATED" } }, 401, "rs"],
  [{ message: "No", extensions: { code: "FORBIDDEN" } }, 403, "rr"],
  [{ message: "It timed out", type: "NOT_FOUND" }, 404, "rr"],
  [{ message: "No", extensions: { code: "RATE_LIMITED" } }, 200, "rr"],
])("the error %j at a root field, with status %i, gives %s", async (error, status, expected) => {
  const { client } = clientWith(() =>
    reply({ data: { add: null }, errors: [{ ...error, path: ["add"] }] }, status),
  );
  expect(letters(await finish(client.mutateMany(entries([0, 1]))))).toBe(expected);
});

test.each([
  ["beside the field's own data", { add: { n: 1, errors: [] } }, ["add"]],
  ["at a key that was not asked for", { add: null }, ["other"]],
  ["below a root field that it has nulled", { add: null }, ["add", "n"]],
])("an error %s may follow the write", async (_, data, path) => {
  const { client } = clientWith(() => reply({ data, errors: [{ message: "No", path }] }));
  expect(letters(await finish(client.mutateMany(entries([0]))))).toBe("u");
});

test.each([
  ["a key that is missing", Q.mutation("a"), {}, "u"],
  ["a key that a condition leaves out", Q.mutation(f("a").skip(true)), {}, "f"],
  [
    "a null payload beside __typename",
    Q.mutation(f("a").orThrow({ success: "ok" }), "__typename"),
    { a: null, __typename: "M" },
    "r",
  ],
  [
    "one failed payload in a list",
    Q.mutation(f("a").select(f("b").orThrow({ success: "ok" }))),
    { a: [{ b: { ok: true } }, { b: { ok: false } }] },
    "u",
  ],
])("%s is told as it is", async (_, op, data, expected) => {
  expect(letters(await finish(clientWith(() => reply({ data })).client.mutateMany([op])))).toBe(
    expected,
  );
});
