import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const graphqlRuby: Vendor = {
  classify: (reply) =>
    byWording(reply, {
      depth: /Query has depth of \d+, which exceeds max depth/,
      cost: /Query has complexity of (?<actual>\d+), which exceeds max complexity of (?<max>\d+)/,
      time: /^Timeout on \w+\.\w+/,
    }),
};
