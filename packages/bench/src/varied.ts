// A service runs many kinds of query, which leaves V8 with slower code than one kind would.
import type { Item } from "querent";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";
import type { AnyQ } from "./example.js";
import { github } from "./judge.js";
import { times } from "./measure.js";
import { connectionOf, randomOperations, type Selection } from "./operations.js";

const ROUNDS = 20;

function itemFor(Q: AnyQ, { field, args, children }: Selection): Item {
  const valueOf = (value: unknown): unknown => {
    if (typeof value === "symbol") return Q.enum(value.description ?? "");
    if (Array.isArray(value)) return value.map(valueOf);
    if (typeof value !== "object" || !value) return value;
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, valueOf(inner)]));
  };
  const builder = Q.field(field.name).args(valueOf(args) as Record<string, string>); // the plain Q takes any values
  const items = children.map((child) => itemFor(Q, child));
  return connectionOf(field) ? builder.nodes(items) : builder.select(items);
}

/** The type workload's operations, a wide one, and an export with fragments and directives, on each `Q`. */
export async function runVariedQueries(plain: AnyQ, typed: AnyQ): Promise<void> {
  const followers = times(3, () => ({ followers: times(101, () => ({})) }));
  const client = createClient(fakeServer(typed, { viewer: { followers } }).options);
  const operations = randomOperations(github);
  for (const Q of times(ROUNDS, () => [plain, typed]).flat()) {
    for (const operation of operations) Q.query(itemFor(Q, operation)).toString();
    Q.query(times(1000, (n) => Q.field("viewer").as(`v${n}`).select("id"))).toString();
    const person = Q.fragment("Person", "User").select("id", Q.field("bio").include(Q.var("bio")));
    const all = Q.field("followers").all();
    const nested = Q.field("viewer").select(
      all.nodes(person, Q.on("User").select(all.nodes("id"))),
    );
    await client.run(Q.query(nested).name("Followers"), { bio: true });
  }
}
