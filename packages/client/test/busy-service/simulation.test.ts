// Many tenants share one client, and read and write at once. The four rules must hold whatever the server does.
import { AsyncLocalStorage } from "node:async_hooks";
import { createHash } from "node:crypto";
import { inspect } from "node:util";

import { Q as Plain } from "querent";
import { createClient, QuerentError } from "querent/client";

import { runs } from "../../../support/effort";
import { qFor } from "../../../support/schemas";
import { Random } from "../../../support/random";
import { delay, finish, useFakeClock } from "../clock";
import { collect } from "../../../support/http";
import { busyServer, FAULTS, notesOf, SDL, tenantsIn } from "./server";

const RUNS = runs(60);
// The time grows with the number of seeds.
jest.setTimeout(RUNS * 5000);

const TENANTS = ["tenant-1", "tenant-2", "tenant-3", "tenant-4", "tenant-5"];
const ECHOES = [
  "You have exceeded a secondary rate limit",
  "rate limiter budget depleted, try again after 5 minutes",
  "Something went wrong while executing your query",
];

let Q;
beforeAll(async () => (Q = qFor(SDL)));
useFakeClock();
afterEach(() => jest.restoreAllMocks());

/** Each task makes one call for a tenant, and gives the one value that the call may return. */
function tasksOf(client, random, hasFaults) {
  const field = (name, args = {}, q = Q) =>
    q.field(name).args({ owner: q.var("owner", "String!"), ...args });
  const note = Q.query(field("note", { number: Q.var("n") }).select("text"));
  const noted = (owner, n) => ({ note: { text: notesOf(owner)[n].text } });
  const tags = Q.field("tags").args({ first: 2 }).all().nodes("text");
  const notes = Q.query(field("notes", { first: 2 }).all().nodes("text", tags));
  const user = Q.query(field("user", { login: Q.var("login") }));
  const count = Plain.query(field("count", { of: Plain.var("of", "Number!") }, Plain));
  let payments = 0;

  function pay(owner, options, names) {
    const op = Q.mutation(
      names.map((name) =>
        field("pay", { key: Q.var(name) })
          .as(name)
          .select("key", "account"),
      ),
    );
    const keys = names.map((name) => [name, `payment ${payments++}`]);
    const truth = Object.fromEntries(keys.map(([name, key]) => [name, { key, account: owner }]));
    return [client.run(op, { owner, ...Object.fromEntries(keys) }, options), truth];
  }

  /** Its value is the account of each payment. Without faults, no payment fails in a way that hides another's result. */
  async function payMany(owner, options) {
    const name = random.pick(["pay", "prepay"]);
    const write = field(name, { key: Q.var("key") })
      .as("a")
      .select("key", "account");
    const op = Q.mutation(random.chance(0.5) ? write.orThrow() : write);
    const idempotent = random.chance(0.2);
    const endings = [
      "",
      "",
      "",
      "",
      "",
      "",
      "declined",
      ...(hasFaults ? ["refused", "garbled"] : name === "pay" ? ["refused"] : []),
    ];
    const keys = random.times(
      1,
      9,
      () => `${idempotent ? "repeatable " : ""}payment ${payments++} ${random.pick(endings)}`,
    );
    const results = await client.mutateMany(
      keys.map((key) => [op, { owner, key }]),
      { ...options, idempotent, size: random.pick([1, 3, 6]), intervalMs: random.pick([0, 100]) },
    );
    return results.map((result, index) => ({ key: keys[index], ...result }));
  }

  return {
    many: (owner, options) => [payMany(owner, options)],
    query: (owner, options) => [client.run(note, { owner, n: 1 }, options), noted(owner, 1)],
    export: (owner, options) => [client.run(notes, { owner }, options), { notes: notesOf(owner) }],
    pages: (owner, options) => [
      collect(client.pages(notes, { owner }, { ...options, prefetch: random.chance(0.5) })).then(
        (pages) => pages.flatMap(({ nodes }) => nodes),
      ),
      notesOf(owner),
    ],
    batch: (owner, options) => [
      client
        .batch(
          [0, 1, 2, 3, 4].map((n) => [note, { owner, n }]),
          { ...options, size: 2 },
        )
        .then((results) =>
          Promise.all(results.map(({ value, reason }) => value ?? Promise.reject(reason))),
        ),
      [0, 1, 2, 3, 4].map((n) => noted(owner, n)),
    ],
    write: (owner, options) => pay(owner, options, ["a"]),
    writes: (owner, options) => pay(owner, options, ["a", "b", "c"]),
    echo: (owner, options) => [client.run(user, { owner, login: random.pick(ECHOES) }, options)],
    "echo without a path": (owner, options) => [
      client.run(count, { owner, of: random.pick(ECHOES) }, options),
    ],
    "a field's limit": (owner, options) => [client.run(Q.query(field("busy")), { owner }, options)],
  };
}

async function simulate(
  seed,
  {
    faults = FAULTS,
    faultRate = 0.15,
    calls = 60,
    abortRate = 0.05,
    kinds = undefined,
    victim = undefined,
  } = {},
) {
  const random = new Random(seed);
  jest.spyOn(Math, "random").mockImplementation(() => random.next());
  // The platform hashes on another thread, which the fake clock would not wait for.
  jest
    .spyOn(crypto.subtle, "digest")
    .mockImplementation(async (_, bytes: any): Promise<any> =>
      createHash("sha256").update(bytes).digest(),
    );
  const { fetch, ledger, tokenOf } = busyServer(random, faults, faultRate, victim);

  const hasFaults = faultRate > 0 && !victim;
  const current = new AsyncLocalStorage<string>();
  const tokens = new Map(TENANTS.map((tenant) => [tenant, tokenOf(tenant)]));
  let requestIds = 0;
  const client = createClient({
    url: "http://localhost/graphql",
    fetch,
    concurrency: random.pick([1, 3, 8]),
    persisted: random.chance(0.5),
    timeoutMs: 5000,
    async headers({ rejected }) {
      const tenant = current.getStore();
      if (rejected) {
        await delay(random.pick([10, 300]));
        if (random.chance(0.1)) throw new QuerentError(`No new token for ${tenant}`);
        tokens.set(tenant, tokenOf(tenant));
      } else if (hasFaults && random.chance(0.02)) await delay(2000);
      return { authorization: tokens.get(tenant), "x-request-id": String(requestIds++) };
    },
  });

  const tasks = tasksOf(client, random, faultRate > 0);
  // One object for every call that brings its own token, as a careless caller would have it.
  const ownHeaders = { authorization: "" };
  async function call() {
    await delay(random.pick([0, 0, 0, 100, 3000, 20_000]));
    const [tenant, kind] = [random.pick(TENANTS), random.pick(kinds ?? Object.keys(tasks))];
    const hasOwnToken = random.chance(0.3);
    ownHeaders.authorization = tokenOf(tenant);
    const signal =
      hasFaults && random.chance(abortRate) ? abortedAfter(random.pick([3, 50, 900])) : undefined;
    const options = { signal, headers: hasOwnToken ? ownHeaders : undefined };
    const start = Date.now();
    const [promise, truth] = current.run(hasOwnToken ? random.pick(TENANTS) : tenant, () =>
      tasks[kind](tenant, options),
    );
    const [result] = await Promise.allSettled([promise]);
    return { tenant, kind, truth, ms: Date.now() - start, ...(result as any) };
  }

  const timers = jest.spyOn(globalThis, "setTimeout");
  const results = await finish(Promise.all(Array.from({ length: calls }, call)));
  const timersSet = timers.mock.calls.length;
  timers.mockRestore();
  return { results, ledger, timersSet };
}

function abortedAfter(ms) {
  const controller = new AbortController();
  setTimeout(() => controller.abort("aborted"), ms);
  return controller.signal;
}

const seeds = Array.from({ length: RUNS }, (_, index) => index + 1);
const shown = ({ value, reason }) =>
  inspect([value, reason, [...(reason?.headers ?? [])]], { depth: null });

const accountsIn = (results) =>
  results
    .filter(({ kind }) => kind === "many")
    .flatMap(({ tenant, value, reason }) => {
      expect(reason).toBeUndefined();
      return value.map((entry) => ({ tenant, ...entry }));
    });

function expectTrueAccounts(seed, results, ledger) {
  const keys = ledger.writes.map(({ key }) => key);
  for (const { tenant, key, status, value } of accountsIn(results)) {
    const count = keys.filter((one) => one === key).length;
    const runs = key.startsWith("repeatable") ? Math.min(count, 1) : count;
    const allowed = status === "fulfilled" ? [1] : status === "unknown" ? [0, 1] : [0];
    expect({ seed, key, status, isTrue: allowed.includes(runs) }).toEqual({
      seed,
      key,
      status,
      isTrue: true,
    });
    if (status === "fulfilled") expect(value).toEqual({ a: { key, account: tenant } });
  }
}

// Jest fails a test in which a promise rejects unhandled, and `finish` one in which a call never ends.
test("calls are isolated, no mutation runs twice, and mutateMany's account is true", async () => {
  const seen = { faults: new Set(), fulfilled: new Set(), pauses: 0 };
  for (const seed of seeds) {
    const { results, ledger } = await simulate(seed);
    const ids = ledger.requests.map(({ id, tenant }) => `${id} ${tenant}`);
    const keys = ledger.writes.map(({ key }) => key);
    expect({
      seed,
      withAnothersToken: ledger.requests.filter(({ authors, tenant }) =>
        authors.some((one) => one !== tenant),
      ),
      withAnothersId: new Set(ids).size - new Set(ledger.requests.map(({ id }) => id)).size,
      leaks: results.filter((result) =>
        tenantsIn(shown(result)).some((one) => one !== result.tenant),
      ),
      ranTwice: keys.filter(
        (key, index) => keys.indexOf(key) < index && !key.startsWith("repeatable"),
      ),
      crashes: results.filter(
        ({ reason }) => reason && reason !== "aborted" && !(reason instanceof QuerentError),
      ),
    }).toEqual({
      seed,
      withAnothersToken: [],
      withAnothersId: 0,
      leaks: [],
      ranTwice: [],
      crashes: [],
    });

    for (const { kind, value, truth, reason } of results) {
      if (reason?.message?.includes("another call")) seen.pauses++;
      if (reason || kind === "many") continue;
      expect([seed, value]).toEqual([seed, truth]);
      if (kind.startsWith("write")) expect(keys).toContain(value.a.key);
      seen.fulfilled.add(kind);
    }
    expectTrueAccounts(seed, results, ledger);
    for (const fault of ledger.faults) seen.faults.add(fault);
  }
  expect(seen.faults).toEqual(new Set(FAULTS));
  expect(seen.fulfilled.size).toBe(6);
  expect(seen.pauses).toBeGreaterThan(0);
});

test("echoed input and a field's own limit hold back no other call", async () => {
  for (const seed of seeds.slice(0, RUNS / 10)) {
    const { results } = await simulate(seed, { faultRate: 0, calls: 30 });
    const bystanders = results.filter(({ truth }) => truth);
    expect([seed, bystanders.filter(({ reason, ms }) => reason || ms > 8000)]).toEqual([seed, []]);
  }
});

test("a tenant that is held back or paced neither fails nor delays another", async () => {
  const victim = "tenant-1";
  const faults = ["429", "429 with no wait", "Hasura's limit", "a long limit", "a spent quota"];
  const kinds = ["query", "export", "batch", "write"];
  for (const seed of seeds.slice(0, RUNS / 3)) {
    const { results } = await simulate(seed, { faults, faultRate: 0.8, calls: 30, kinds, victim });
    const isHit = ({ reason, ms }) => !!reason || ms > 8000;
    const others = results.filter(({ tenant }) => tenant !== victim);
    expect([seed, others.filter(isHit)]).toEqual([seed, []]);
    expect([seed, results.some(isHit)]).toEqual([seed, true]);
  }
});

test("mutateMany's account is true under many faults and aborts", async () => {
  const statuses = new Set();
  for (const seed of seeds) {
    const faults = FAULTS.filter((fault) => fault !== "a long limit");
    const { results, ledger } = await simulate(seed, {
      kinds: ["many"],
      faults,
      calls: 25,
      abortRate: 0.3,
    });
    expectTrueAccounts(seed, results, ledger);
    for (const { status } of accountsIn(results)) statuses.add(status);
  }
  expect(statuses.size).toBe(4);
});

test("with no faults, no mutation is unknown or skipped", async () => {
  for (const seed of seeds.slice(0, RUNS / 5)) {
    const accounts = accountsIn((await simulate(seed, { faultRate: 0, calls: 40 })).results);
    expect([seed, accounts.map(({ status }) => status)]).toEqual([
      seed,
      accounts.map(({ key }) => (key.endsWith(" ") ? "fulfilled" : "rejected")),
    ]);
  }
});

test("a call that waits sets few timers, however long it waits", async () => {
  const { ledger, timersSet } = await simulate(1, { faults: ["429"], faultRate: 0.3, calls: 300 });
  expect(ledger.requests.at(-1).at - ledger.requests[0].at).toBeGreaterThan(300_000);
  expect(timersSet / ledger.requests.length).toBeLessThan(15);
});
