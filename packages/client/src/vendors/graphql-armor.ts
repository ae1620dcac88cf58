import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const graphqlArmor: Vendor = {
  classify: (reply) =>
    byWording(reply, {
      depth: /Query depth limit of \d+ exceeded/,
      breadth:
        /(?:Aliases|Token|Directives) limit of (?<max>\d+) exceeded(?:, found (?<actual>\d+))?/,
      cost: /Query Cost limit of (?<max>\d+) exceeded, found (?<actual>[\d.e+]+)/,
    }),
};
