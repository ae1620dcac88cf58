// An HTTP service in front of GitHub, for tenants that each have a token. The header x-tenant says whose a request is.
// Usage: TOKENS='{"acme":"…"}' tsx issue-service.ts PORT [URL]
import { serve } from "@hono/node-server";
import DataLoader from "dataloader";
import { Hono } from "hono";
import {
  BuildError,
  createClient,
  HttpError,
  NetworkError,
  PagingError,
  ResponseError,
  TimeoutError,
  type CallOptions,
} from "querent/client";
import * as z from "zod";

import { Q } from "../generated/github";

const f = Q.field;

const [port = "3000", url = "https://api.github.com/graphql"] = process.argv.slice(2);
const Tokens = z.record(z.string(), z.string());
const tokens = new Map(Object.entries(Tokens.parse(JSON.parse(process.env.TOKENS ?? "{}"))));

// A caller is waiting, so requests do not queue, and the client does not wait long.
const github = createClient({
  url,
  concurrency: 100,
  retry: { attempts: 2, maxWaitMs: 1000 },
  dropNulls: true,
});

const repository = f("repository")
  .args({ owner: Q.var("owner"), name: Q.var("name") })
  .required();
const allow = ["number", "title", "state", "author.login", "labels.name"] as const;
const issue = f("issue")
  .args({ number: Q.var("number") })
  .required()
  .select("number", "title");
const getIssue = Q.query(repository.select(issue)).name("GetIssue");

const app = new Hono<{ Variables: { options: CallOptions } }>();

app.use(async (context, next) => {
  // A real service would have authenticated the tenant by now.
  const token = tokens.get(context.req.header("x-tenant") ?? "");
  if (!token) return context.json({ error: "Unknown tenant" }, 401);
  context.set("options", {
    headers: { authorization: `Bearer ${token}` },
    signal: context.req.raw.signal,
  });
  return next();
});

// GET /github/docs/issues?fields=title,author.login&cursor=…
app.get("/:owner/:name/issues", async (context) => {
  const fields = context.req.query("fields")?.split(",") ?? ["number", "title"];
  const picked = Q.on("Issue").pick(fields, { allow, args: { labels: { first: 20 } } });
  const issues = f("issues").args({ first: 50 }).all().nodes(picked);
  const { nodes, cursor, hasNext } = await github.page(
    Q.query(repository.select(issues)).name("ListIssues"),
    context.req.param(),
    { ...context.var.options, cursor: context.req.query("cursor") },
  );
  return context.json({ issues: nodes, next: hasNext ? cursor : null });
});

app.get("/:owner/:name/issues/:numbers{[0-9,]{1,999}}", async (context) => {
  const { numbers, ...repo } = context.req.param();
  // One loader for each request, since it caches, and holds this tenant's token.
  const loader = new DataLoader(async (keys: readonly number[]) => {
    const results = await github.batch(
      keys.map((number) => [getIssue, { ...repo, number }]),
      context.var.options,
    );
    return results.map((result) =>
      result.status === "fulfilled" ? result.value.repository.issue : toError(result.reason),
    );
  });
  return context.json(await Promise.all(numbers.split(",").map((n) => loader.load(Number(n)))));
});

const toError = (reason: unknown): Error =>
  reason instanceof Error ? reason : new Error(String(reason));

app.onError((error, context) => {
  // The code "invalid-call" marks a mistake of this program's own.
  if (error instanceof BuildError && error.issues.every(({ code }) => code !== "invalid-call")) {
    return context.json({ issues: error.issues }, 400);
  }
  if (error instanceof PagingError && error.code === "bad-cursor") {
    return context.json({ error: "Start again without the cursor" }, 400);
  }
  if (error instanceof ResponseError && error.errors.some(({ type }) => type === "NOT_FOUND")) {
    return context.json({ error: "Not found" }, 404);
  }
  console.error(error);
  if (error instanceof TimeoutError) return context.json({ error: "GitHub is slow" }, 504);
  if (error instanceof NetworkError) return context.json({ error: "GitHub is unreachable" }, 503);
  if (!(error instanceof ResponseError || error instanceof HttpError)) {
    return context.json({ error: "Internal error" }, 500);
  }
  if (error.retryAt) context.header("retry-after", error.retryAt.toUTCString());
  if (error.kind === "rate-limit") return context.json({ error: "The quota is spent" }, 429);
  if (error.kind === "signed-out") return context.json({ error: "Connect GitHub again" }, 403);
  return context.json({ error: "GitHub failed" }, error.kind === "passing" ? 503 : 502);
});

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(port) }, (address) => {
  console.log(`http://127.0.0.1:${address.port}`);
});
