// Keystone on SQLite, whose own answer is the judge.
import { join } from "node:path";

import { keystoneExport, keystoneTruth, startDatabase } from "@querent/servers";
import { createClient } from "querent/client";

import { runCli, tempDir } from "../../../support/cli";
import { describeIfThorough } from "../../../support/effort";
import { queriesIn, recorded } from "../tracker";

describeIfThorough.each(["40", ""])("on Keystone with a maxTake of %j", (maxTake) => {
  let database, op;
  beforeAll(async () => {
    database = await startDatabase("keystone", { MAX_TAKE: maxTake });
    const out = join(tempDir(), "schema.cjs");
    expect(await runCli(["generate", database.url, "--out", out])).toMatchObject({ code: 0 });
    op = keystoneExport(jest.requireActual(out).Q);
  }, 600_000);
  afterAll(() => database.close());

  async function exportWith() {
    const { fetch: recording, requests } = recorded(fetch);
    const client = createClient({ url: database.url, fetch: recording });
    expect(await client.run(op)).toEqual(await keystoneTruth(database));
    return requests;
  }

  test("three levels equal the database, in few requests and queries", async () => {
    const requests = await exportWith();
    expect(requests.length).toBeLessThanOrEqual(maxTake ? 20 : 10);
    expect(requests.reduce((sum, request) => sum + queriesIn(request), 0)).toBeLessThanOrEqual(250);
  });
});
