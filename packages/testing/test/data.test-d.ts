import { createClient } from "querent/client";
import { fakeServer, type FakeData } from "querent/testing";
import * as z from "zod";

import { Q } from "../../examples/generated/github";

const server = fakeServer(Q, {
  viewer: { login: "me", bio: null, createdAt: "2020-01-01T00:00:00Z" },
  repository: ({ name, followRenames }) => ({
    name: name.toUpperCase(),
    isFork: followRenames ?? false,
    issues: [{ title: "One", state: "OPEN", comments: [{ body: "Hi" }] }, null],
    labels: { totalCount: 5, nodes: [{ name: "bug" }] },
    languages: [{ name: "Lisp", $edge: { size: 1 } }],
  }),
  search: async ({ query }) => [{ __typename: "Issue", title: query }],
  node: ({ id }) => ({ __typename: "User", id }),
  createIssue: ({ input }) => ({ issue: { title: input.title, id: input.labelIds?.[0] } }),
  addStar: () => {
    throw new Error("Forbidden");
  },
});
createClient(server.options);
const query: string | undefined = server.requests[0]?.query;

const shared: FakeData<typeof Q> = { viewer: { login: "me" } };
fakeServer(Q, { ...shared, user: null });
fakeServer(Q);

// @ts-expect-error no such root field
fakeServer(Q, { viewr: {} });
// @ts-expect-error no such field
fakeServer(Q, { viewer: { login: "a", logn: "a" } });
// @ts-expect-error not a string
fakeServer(Q, { viewer: { login: 1 } });
// @ts-expect-error never null
fakeServer(Q, { viewer: null });
// @ts-expect-error no connection
fakeServer(Q, { viewer: [] });
// @ts-expect-error no such enum value
fakeServer(Q, { repository: () => ({ issues: [{ state: "OPN" }] }) });
// @ts-expect-error no such argument
fakeServer(Q, { repository: ({ nam }) => ({ name: nam }) });
// @ts-expect-error a function is not an object with a name
fakeServer(Q, { repository: () => 5 });
// @ts-expect-error not a member
fakeServer(Q, { search: [{ __typename: "Label" }] });

const DateTime = z.codec(z.string(), z.date(), {
  decode: (text) => new Date(text),
  encode: String,
});
const Dated = Q.scalars({ DateTime });
fakeServer(Dated, {
  viewer: { contributionsCollection: ({ from }) => ({ startedAt: from ?? new Date() }) },
});
// @ts-expect-error written as it is read
fakeServer(Dated, { viewer: { createdAt: "2020" } });
