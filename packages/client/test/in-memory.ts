import { parse, valueFromASTUntyped } from "graphql";
import { createClient } from "querent/client";

/**
 * A client whose server is a function, for tests on a fake clock. `answer` gets each request and its
 * number, and returns a `Response`, or nothing for `{ data: { a: 1 } }`.
 */
export function clientWith(answer, options = {}) {
  const requests = [];
  async function fetch(_, init: any) {
    const headers = Object.fromEntries(new Headers(init.headers));
    const request = {
      ...JSON.parse(init.body),
      headers,
      token: headers.authorization,
      at: Date.now(),
    };
    requests.push(request);
    const response = await answer(request, requests.length);
    return response === NULLS ? nullsFor(request) : response || Response.json({ data: { a: 1 } });
  }
  const client: any = createClient({ url: "http://localhost/graphql", fetch, ...options });
  return { client, requests };
}

/** As an answer, it stands for a null in each root field. */
export const NULLS = Symbol("nulls");

export function rootKeysIn({ query }) {
  const { selections } = (parse(query).definitions[0] as any).selectionSet;
  return selections.map(({ alias, name }) => (alias ?? name).value);
}

const nullsFor = (request) =>
  reply({ data: Object.fromEntries(rootKeysIn(request).map((key) => [key, null])) });

/**
 * Answers from plain data and without a schema, so a test need not know the aliases that the client makes up.
 * A function gets its field's arguments, an `Error` is its field's error, and what the data lacks is left out.
 */
export function resultFrom(root, { query, variables }) {
  const definitions: any = parse(query).definitions;
  const errors = [];
  const fragmentOf = ({ name }) =>
    definitions.find((one) => one.typeCondition && one.name.value === name.value);
  const fieldsIn = ({ selectionSet }) =>
    selectionSet.selections.flatMap((node) =>
      node.kind === "Field" ? node : fieldsIn(node.selectionSet ? node : fragmentOf(node)),
    );
  const keyOf = ({ alias, name }) => (alias ?? name).value;
  const argsOf = (field) =>
    Object.fromEntries(
      field.arguments.map(({ name, value }) => [name.value, valueFromASTUntyped(value, variables)]),
    );

  function read(value, nodes, path) {
    if (value instanceof Error) {
      errors.push({ ...value, message: value.message, path });
      return null;
    }
    if (Array.isArray(value)) return value.map((item, at) => read(item, nodes, [...path, at]));
    if (!value || !nodes[0].selectionSet) return value;
    const fields = nodes.flatMap(fieldsIn);
    const entries = [...new Set<string>(fields.map(keyOf))].map((key) => {
      const copies = fields.filter((field) => keyOf(field) === key);
      const own = value[copies[0].name.value];
      return [key, read(own?.call ? own(argsOf(copies[0])) : own, copies, [...path, key])];
    });
    return Object.fromEntries(entries);
  }
  const data = read(root, [definitions[0]], []);
  return { data, errors: errors.length > 0 ? errors : undefined };
}

/** A client whose requests are answered from these roots in turn, and from the last one from then on. */
export const clientOn = (...roots) =>
  clientWith((request, number) => reply(resultFrom(roots[number - 1] ?? roots.at(-1), request)));

export const EMPTY_CONNECTION = { edges: [], pageInfo: { hasNextPage: false } };

export const refusal = (message) => reply({ errors: [{ message }] });

/** Rejects a cost over the maximum in graphql-ruby's words, and otherwise gives nulls. */
export const costing = (cost, max) =>
  cost > max
    ? refusal(`Query has complexity of ${cost}, which exceeds max complexity of ${max}`)
    : NULLS;

export const reply = (body, status = 200, headers = {}) =>
  typeof body === "string"
    ? new Response(body, { status, headers })
    : Response.json(body, { status, headers });

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Answers with the token if that is a new one, and rejects any other. */
export const echoFresh = ({ token }) =>
  token?.includes("new") ? reply({ data: { a: token } }) : reply("", 401);
