// `.orThrow()`, against graphql-yoga on loopback.
import { MutationError, Q as Plain, ResultError } from "querent";
import * as clientEntry from "querent/client";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";

import { qFor } from "../../../support/schemas";
import { failure } from "../../../support/http";
import { times } from "../in-memory";
import { search, serveThings, thing, things, THINGS_SDL } from "../things";

let Q, f;
beforeAll(async () => (f = (Q = qFor(THINGS_SDL)).field));

describe(".orThrow()", () => {
  const blank = { code: "BLANK", field: ["input", "title"], message: "Too short" };
  const stock = { __typename: "StockError", errorCode: "STOCK", message: "Too few", available: 2 };
  const CONVENTIONS = [
    ["shopify", { userErrors: [] }, { userErrors: [blank] }, [blank]],
    ["shopifyLong", { customerUserErrors: [] }, { customerUserErrors: [blank] }, [blank]],
    ["gitlab", { errors: [] }, { errors: ["Too short"] }, [{ message: "Too short" }]],
    ["saleor", { errors: [] }, { errors: [blank, blank] }, [blank, blank]],
    ["linear", { success: true }, { success: false }, []],
    ["graphene", { ok: true }, { ok: null }, []],
    ["gitlab", { errors: [] }, { errors: [""] }, [{ message: "" }]],
    ["github", {}, null, []],
    ["unions", { errors: null }, { errors: [stock] }, [stock]],
    ["custom", { problems: null }, { problems: [blank] }, [blank], { errors: "problems" }],
    ["custom", { done: true }, { done: false }, [], { success: "done" }],
  ];
  const write = (name, options?, q = Q) =>
    q
      .field(name)
      .args({ ok: q.var("ok", "Boolean!") })
      .orThrow(options);

  test.each<any[]>(CONVENTIONS)("%s: a success and a failure", async (name, ...rest) => {
    const [good, bad, errors, options] = rest;
    const client = await serveThings({ [name]: ({ ok }) => (ok ? { thing, ...good } : bad) });
    const op = Q.mutation(
      write(name, options).as("saved").select(f("thing").required().select("id")),
    );
    expect(await client.run(op, { ok: true })).toEqual({ saved: { thing: { id: "1" } } });
    const error = await failure(client.run(op, { ok: false }));
    expect(error).toBeInstanceOf(MutationError);
    expect([error.path, error.errors, error.data]).toEqual([
      ["saved"],
      errors,
      { saved: bad && { thing: null } },
    ]);
    expect(await client.run(Q.mutation(write(name, options)), { ok: true })).toEqual({
      [name]: {},
    });
    const faked = await createClient(fakeServer(Q).options).run(op, { ok: true });
    expect(faked).toEqual({ saved: { thing: { id: expect.any(String) } } });
  });

  test("vendure: a union's error members throw, alone and in a list", async () => {
    const vendure = ({ ok }) => (ok ? thing : stock);
    const client = await serveThings({ vendure, vendureMany: (args) => [thing, vendure(args)] });
    const op = (name) => Q.mutation(write(name).select(Q.on("Thing").select("id")));
    expect(await client.run(op("vendure"), { ok: true })).toEqual({ vendure: { id: "1" } });
    expect(await failure(client.run(op("vendure"), { ok: false }))).toMatchObject({
      message: "vendure failed: Too few",
      errors: [stock],
    });
    expect((await failure(client.run(op("vendureMany"), { ok: false }))).path).toEqual([
      "vendureMany",
      1,
    ]);
    const fake = (data?): any => createClient(fakeServer(Q, data).options);
    expect((await fake().run(op("vendure"), { ok: true })).vendure.id).toBeDefined();
    await expect(
      fake({ vendure: { errorCode: "X" } }).run(op("vendure"), { ok: true }),
    ).rejects.toThrow(MutationError);
  });

  test("without a schema it selects a message, or what the user selects of the errors", async () => {
    const client = await serveThings({
      shopify: { userErrors: [blank] },
      gitlab: { errors: ["No"] },
      linear: { success: false },
    });
    const errorsOf = async (field) =>
      (await failure(client.run(Plain.mutation(field), { ok: false }))).errors;
    const shopify = write("shopify", { errors: "userErrors" }, Plain);
    expect(await errorsOf(shopify)).toEqual([{ message: "Too short" }]);
    expect(await errorsOf(shopify.select(Plain.field("userErrors").select("code")))).toEqual([
      { code: "BLANK" },
    ]);
    expect(await errorsOf(write("gitlab", { errors: "errors" }, Plain).select("errors"))).toEqual([
      { message: "No" },
    ]);
    expect(await errorsOf(write("linear", { success: "success" }, Plain))).toEqual([]);
  });

  test("a member of a union may have a list of errors too", async () => {
    const client = await serveThings({
      mixed: ({ ok }) => ({ __typename: "ShopifyPayload", userErrors: ok ? [] : [blank] }),
    });
    expect(await client.run(Q.mutation(write("mixed")), { ok: true })).toEqual({ mixed: {} });
    expect((await failure(client.run(Q.mutation(write("mixed")), { ok: false }))).errors).toEqual([
      blank,
    ]);
  });

  test.each([{ userErrors: [null] }, { userErrors: [blank] }, { done: "FAILED" }])(
    "op.parse takes %j for a failure",
    (payload) => {
      const op = Plain.mutation(
        Plain.field("a").orThrow({ errors: "userErrors", success: "done" }),
      );
      expect(() => op.parse({ a: payload })).toThrow(MutationError);
    },
  );

  test("a member with no convention is not judged by the names of another member's fields", async () => {
    const op = Q.mutation(write("mixed").select(Q.on("Thing").select(f("name").as("errors"))));
    expect(await (await serveThings({ mixed: thing })).run(op, { ok: true })).toEqual({
      mixed: { errors: "Hat" },
    });
  });

  test("a marked key that the server leaves out throws, unless a condition may explain that", () => {
    expect(() => Q.mutation(write("linear")).parse({})).toThrow(
      "linear: A value is required, but the server sent nothing.",
    );
    const name = f("name").required();
    expect(() => Q.query(f("thing").select(name)).parse({ thing: {} })).toThrow(ResultError);
    const node = f("node").args({ id: "1" }).select(Q.on("Thing").select(name));
    expect(Q.query(node).parse({ node: {} })).toEqual({ node: {} });
    const deferred = Plain.query(Plain.on().directive("defer").select(Plain.field("a").required()));
    expect(deferred.parse({})).toEqual({});
    const twice = Q.query(f("thing").skip(true).select(name), f("thing").select("id"));
    expect(twice.parse({ thing: { id: "1" } })).toEqual({ thing: { id: "1" } });
  });

  test("a scalar payload must not be null, and a skipped payload is no failure", async () => {
    const client = await serveThings({ count: ({ ok }) => (ok ? 0 : null) });
    const op = Q.mutation(write("count"), write("linear").skip(true));
    expect(await client.run(op, { ok: true })).toEqual({ count: 0 });
    await expect(client.run(op, { ok: false })).rejects.toThrow(
      "count failed: Its payload is null.",
    );
  });

  test("secrets are hidden in the error, which both entry points export", async () => {
    const message = "Bad token s3cret-token";
    const client = await serveThings(
      { gitlab: { errors: [message] } },
      { headers: { authorization: "Bearer s3cret-token" } },
    );
    const error = await failure(
      client.run(Q.mutation(write("gitlab").select("errors")), { ok: true }),
    );
    expect(error).toBeInstanceOf(clientEntry.MutationError);
    expect(JSON.stringify([error, error.stack])).not.toContain("s3cret");
    expect(error.errors).toEqual([{ message: "Bad token [hidden]" }]);
  });

  test("a list in the payload is paged", async () => {
    const whole = { ...thing, parts: search };
    const client = await serveThings({ linear: { success: true, thing: whole }, node: whole });
    const parts = f("parts").args({ first: 2 }).all().nodes(Q.on("Thing").only().select("id"));
    const op = Q.mutation(write("linear").select(f("thing").select(parts)));
    const value = { linear: { thing: { parts: things } } };
    expect(await client.run(op, { ok: true }, { dropNulls: true })).toEqual(value);
    expect(
      await client.mutateMany(
        times(2, () => [op, { ok: true }]),
        { size: 2, dropNulls: true },
      ),
    ).toEqual(times(2, () => ({ status: "fulfilled", value })));
  });
});
