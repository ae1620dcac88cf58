// Ten times the fields should take about ten times as long. No alias is ever used twice, as in a
// long-running service, so any cache of names is full and keeps missing.
import { Q as plain, type Item } from "querent";
import type { AnyQ } from "../example.js";
import { confirmRequest } from "../judge.js";
import { raceBuilders, times, type Builder } from "../measure.js";
import type { Comparison } from "../report.js";
import { loadQ } from "../setup.js";

let nextId = 0;

/** Returns a builder of `count` aliased fields, once its output is confirmed. */
function aliasedFields(Q: AnyQ, count: number): Builder {
  const field = (id: number): Item =>
    Q.field("repository")
      .as(`r${id}`)
      .args({ owner: "github", name: `repo${id}` })
      .select("id");
  const build: Builder = () => ({ query: Q.query(times(count, () => field(nextId++))).toString() });

  const ids = times(count, (index) => nextId + index);
  const texts = ids.map((id) => `r${id}: repository(owner: "github", name: "repo${id}") { id }`);
  confirmRequest(`${count} aliased fields`, build(0), { query: `{ ${texts.join(" ")} }` });
  return build;
}

export default async function measure(): Promise<Comparison[]> {
  const typed = await loadQ();
  const comparisons = [];
  for (const [label, Q] of Object.entries({ "plain `Q`": plain, "GitHub's `Q`": typed })) {
    const medians = await raceBuilders({
      ours: aliasedFields(Q, 10_000),
      theirs: aliasedFields(Q, 1000),
    });
    const work = `10,000 aliased fields, ${label}`;
    comparisons.push({ work, beside: "1,000 aliased fields", ...medians, must: 20 });
  }
  return comparisons;
}
