// What each runtime is asked to do, with one client for each server at the module's level.
import { Q } from "querent";
import { createClient } from "querent/client";
import { introspect, loadSchema } from "querent/schema";

export function callsTo({ github, files }, fetch) {
  const clients = {
    github: createClient({ url: github, fetch }),
    files: createClient({ url: files, fetch }),
  };
  const repository = Q.field("repository").args({ owner: "github", name: "docs" });
  const issues = Q.field("issues").all().nodes(Q.field("comments").all().nodes("body"));
  const upload = Q.mutation(Q.field("upload").args({ file: Q.var("file", "File!") }));

  return {
    query: () => clients.github.run(Q.query(repository.select("name"))),
    async export() {
      const result = await clients.github.run(Q.query(repository.select(issues)));
      return result.repository.issues.map(({ comments }) => comments.length);
    },
    upload: () => clients.files.run(upload, { file: new File(["Grüße"], "a.txt") }),
    async loaded() {
      const Loaded = loadSchema(await introspect(clients.files));
      return clients.files.run(
        Loaded.query(Loaded.on("Query").pick(["slow"], { args: { slow: { text: "a" } } })),
      );
    },
    slow: (text) => clients.files.run(Q.query(Q.field("slow").args({ text }))),
  };
}

/** `call` makes one of those calls. */
export async function report(call) {
  const texts = Array.from({ length: 20 }, (_, index) => String(index));
  return {
    query: await call("query"),
    export: await call("export"),
    upload: await call("upload"),
    loaded: await call("loaded"),
    atOnce: await Promise.all(texts.map((text) => call("slow", text))),
    afterwards: await call("slow", "again"),
  };
}
