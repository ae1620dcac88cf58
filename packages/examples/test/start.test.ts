import { execFile } from "node:child_process";
import { promisify } from "node:util";

import { startGitHubServer } from "@querent/servers";

import { failure, plain, proxy, scripted, started } from "../../support/http";

const start = (url) =>
  promisify(execFile)(
    process.execPath,
    ["node_modules/tsx/dist/cli.mjs", "packages/examples/src/start.ts", "--url", url],
    {
      env: { GITHUB_TOKEN: "t0ken" },
    },
  );

test("the demo exports from the endpoint that the user names, with the token", async () => {
  const { url, requests } = await proxy((await started(startGitHubServer())).url);
  const { stdout } = await start(url);
  expect(stdout).toContain("github/docs has 300 issues.");
  expect(stdout).toContain("Exported 300 issues, 7920 comments and 4572 reactions in 12 requests.");
  expect(new Set(requests.map(({ headers }) => headers.authorization))).toEqual(
    new Set(["Bearer t0ken"]),
  );
});

test("a refusal is one line", async () => {
  const { url } = await scripted(plain("", 401));
  expect(await failure(start(url))).toMatchObject({
    code: 1,
    stderr: `${new URL(url).origin} answered 401 with an empty body.\n`,
  });
});
