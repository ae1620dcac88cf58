// Ten times the fields should take about ten times as long. No alias is ever used twice, as in a
// long-running service, so any cache of names is full and keeps missing.
import { Q as plain } from "querent";
import { confirmRequest } from "../judge.js";
import { raceBuilders } from "../measure.js";
import { querentModule } from "../setup.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

let nextId = 0;

/** Returns a builder of `count` aliased fields, once its output is confirmed. */
function aliasedFields(Q, count) {
  const field = (id) =>
    Q.field("repository")
      .as(`r${id}`)
      .args({ owner: "github", name: `repo${id}` })
      .select("id");
  const build = () => ({ query: Q.query(times(count, () => field(nextId++))).toString() });

  const ids = times(count, (index) => nextId + index);
  const texts = ids.map((id) => `r${id}: repository(owner: "github", name: "repo${id}") { id }`);
  confirmRequest(`${count} aliased fields`, build(), { query: `{ ${texts.join(" ")} }` });
  return build;
}

export default async function measure() {
  const { Q: typed } = await import(querentModule());
  const comparisons = [];
  for (const [label, Q] of Object.entries({ "plain `Q`": plain, "GitHub's `Q`": typed })) {
    const medians = await raceBuilders({
      ours: aliasedFields(Q, 10_000),
      theirs: aliasedFields(Q, 1000),
    });
    const work = `10,000 aliased fields, ${label}`;
    comparisons.push({ work, beside: "1,000 aliased fields", ...medians, must: 20, aim: 12 });
  }
  return comparisons;
}
