// A service may load both builds, through its own dependencies.
import assert from "node:assert/strict";
import { createRequire } from "node:module";

import { BuildError, Q } from "querent";
import { createClient, HttpError } from "querent/client";

const require = createRequire(import.meta.url);
const { Q: Other } = require("querent");
const { createClient: createOther } = require("querent/client");
assert.notEqual(Other, Q);

const op = Other.query(Q.field("a").args({ e: Other.enum("E"), v: Other.var("v", "Int") }));
assert.equal(op.toString(), "query($v:Int){a(e:E,v:$v)}");
assert.throws(() => Other.query().toString(), BuildError);

const answering = (body) => ({ url: "http://127.0.0.1/", fetch: async () => new Response(body) });
assert.deepEqual(await createClient(answering('{"data":{"a":1}}')).run(op), { a: 1 });
await assert.rejects(createOther(answering("<html>")).run(op), HttpError);
