// build(variables) on an operation that was built earlier. Printing cannot be watched from outside,
// but it can be ruled out: if nothing is printed again, a far longer text costs nothing more.
import { Q } from "querent";
import { expected, withQuerent } from "../example.js";
import { confirmRequest } from "../judge.js";
import { raceBuilders, type Builder } from "../measure.js";
import type { Comparison } from "../report.js";

// Printing the long operation would cost tens of times more, so this leaves room only for noise.
const SAME_COST = 1.5;

export default async function measure(): Promise<Comparison[]> {
  const aliases = Array.from({ length: 1000 }, (_, index) => `v${index}`);
  const short = withQuerent(Q, 0);
  const long = short.select(aliases.map((alias) => Q.field("viewer").as(alias).select("id")));

  const builders: Record<"first" | "short" | "long", Builder> = {
    first: (serial) => withQuerent(Q, serial).build({ repo: `repo${serial}` }),
    short: (serial) => short.build({ repo: `repo${serial}` }),
    long: (serial) => long.build({ repo: `repo${serial}` }),
  };

  const { query } = expected(0);
  const longQuery = query.replace(/}$/, `${aliases.map((alias) => `${alias}:viewer{id}`).join()}}`);
  const variables = { repo: "repo0" };
  for (const [name, build] of Object.entries(builders)) {
    build(-1);
    confirmRequest(name, build(0), { query: name === "long" ? longQuery : query, variables });
  }

  const medians = await raceBuilders(builders);
  return [
    {
      work: "`build(variables)` again",
      beside: "Its chain and first build",
      ours: medians.short,
      theirs: medians.first,
    },
    {
      work: "`build(variables)` again, 1,000 more aliased fields",
      beside: "The same without them",
      ours: medians.long,
      theirs: medians.short,
      must: SAME_COST,
    },
  ];
}
