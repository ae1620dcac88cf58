import { Readable } from "node:stream";

import { serveYoga } from "@querent/servers";
import { Q } from "querent";
import { createClient } from "querent/client";
import * as undici from "undici";

import { qFor } from "../../../support/schemas";
import { started } from "../../../support/http";
import { rootValue, schema } from "./echo";

describe("an upload", () => {
  const upload = (Q): any => Q.mutation(Q.field("upload").args({ file: Q.var("file", "Upload!") }));

  test("has the headers that Apollo's and Hot Chocolate's CSRF guards ask for", async () => {
    const fetch = jest.fn(async (_, { headers }) =>
      Response.json({ data: { upload: Object.fromEntries(new Headers(headers)) } }),
    );
    const client = createClient({ url: "http://localhost", fetch } as any);
    expect(await client.run(upload(Q), { file: new Blob(["a"]) })).toMatchObject({
      upload: { "apollo-require-preflight": "true", "graphql-preflight": "1" },
    });
  });

  test.each([
    ["a Buffer", Buffer.from("a")],
    ["a Uint8Array", new Uint8Array(1)],
    ["an ArrayBuffer", new ArrayBuffer(1)],
    ["a web stream", new Blob(["a"]).stream()],
    ["a Node stream", Readable.from(["a"])],
  ])("of %s is refused with advice", async (_, file) => {
    const typed = qFor(
      "scalar Upload type Query { a: Int } type Mutation { upload(file: Upload!): Int }",
    );
    for (const op of [upload(Q), upload(typed)]) {
      expect(() => op.build({ file })).toThrow("To upload it, pass a File");
    }
  });

  test("is not assumed of a Buffer for another scalar", () => {
    const op = Q.query(Q.field("a").args({ bytes: Q.var("bytes", "Byte") }));
    expect(op.build({ bytes: Buffer.from("a") }).variables).toEqual({
      bytes: { type: "Buffer", data: [97] },
    });
  });
});

test.each<[string, any]>([
  ["the platform", undefined],
  ["undici", undici.fetch],
])("files upload from any depth, one of them twice, with the fetch of %s", async (_, fetch) => {
  const client = createClient({ url: (await started(serveYoga(schema, rootValue))).url, fetch });
  const upload = Q.mutation(
    Q.field("upload").args({ cover: Q.var("cover", "File!"), post: Q.var("post", "Post!") }),
  );
  const cover = new File(["one"], "a.txt");
  expect(await client.run(upload, { cover, post: { files: [new Blob(["two"]), cover] } })).toEqual({
    upload: ["a.txt: one", "blob: two", "a.txt: one"],
  });
});

test("a file keeps its name and its bytes, also one from another library", async () => {
  const client = createClient({ url: (await started(serveYoga(schema, rootValue))).url });
  const upload = Q.mutation(
    Q.field("upload").args({ cover: Q.var("cover", "File!"), post: { files: [] } }),
  );
  const foreign = {
    [Symbol.toStringTag]: "File",
    name: "Grüße; 1.txt",
    size: 5,
    arrayBuffer: () => new Blob(["\r\n--é"]).arrayBuffer(),
  };
  const cover = Object.assign(Object.create(class {}.prototype), foreign);
  expect(await client.run(upload, { cover })).toEqual({ upload: ["Grüße; 1.txt: \r\n--é"] });
});
