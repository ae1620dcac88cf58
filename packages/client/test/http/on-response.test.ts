import { Q } from "querent";

import { delay, finish, useFakeClock } from "../clock";
import { clientWith, reply } from "../in-memory";

useFakeClock();

test("onResponse is told of each response, with secrets hidden", async () => {
  const seen = [];
  const { client } = clientWith(
    async (_, number) => {
      await delay(30);
      const extensions = { cost: 2, path: "t0ken-value" };
      return number === 1
        ? reply("", 503)
        : reply({ data: { a: 1 }, extensions }, 200, { "x-left": "9" });
    },
    { headers: { authorization: "t0ken-value" }, onResponse: (response) => seen.push(response) },
  );
  await finish(client.run(Q.query("a").name("A")));
  expect(seen).toEqual([
    { operationName: "A", status: 503, headers: expect.any(Headers), durationMs: 30 },
    {
      operationName: "A",
      status: 200,
      headers: expect.any(Headers),
      durationMs: 30,
      extensions: { cost: 2, path: "[hidden]" },
    },
  ]);
  expect(seen[1].headers.get("x-left")).toBe("9");
});
