// Ten times the fields should take about ten times as long, both when every alias is new and when
// the aliases repeat from build to build.
import { Q as plain, type Item } from "querent";
import type { AnyQ } from "../example.js";
import { confirmRequest } from "../judge.js";
import { raceBuilders, times, type Builder } from "../measure.js";
import type { Comparison } from "../report.js";
import { loadQ } from "../setup.js";

let nextId = 0;

/** Returns a builder of `count` aliased fields, once its output is confirmed. */
function aliasedFields(Q: AnyQ, count: number, repeats: boolean): Builder {
  const field = (id: number): Item =>
    Q.field("repository")
      .as(`r${id}`)
      .args({ owner: "github", name: `repo${id}` })
      .select("id");
  const build: Builder = () => ({
    query: Q.query(times(count, (index) => field(repeats ? index : nextId++))).toString(),
  });

  const ids = times(count, (index) => (repeats ? index : nextId + index));
  const texts = ids.map((id) => `r${id}: repository(owner: "github", name: "repo${id}") { id }`);
  confirmRequest(`${count} aliased fields`, build(0), { query: `{ ${texts.join(" ")} }` });
  return build;
}

export default async function measure(): Promise<Comparison[]> {
  const typed = await loadQ();
  const comparisons = [];
  for (const [label, Q] of Object.entries({ "plain `Q`": plain, "GitHub's `Q`": typed })) {
    for (const repeats of [false, true]) {
      const medians = await raceBuilders({
        ours: aliasedFields(Q, 10_000, repeats),
        theirs: aliasedFields(Q, 1000, repeats),
      });
      const work = `10,000 fields with ${repeats ? "repeated" : "new"} aliases, ${label}`;
      comparisons.push({ work, beside: "1,000 fields", ...medians, must: 20 });
    }
  }
  return comparisons;
}
