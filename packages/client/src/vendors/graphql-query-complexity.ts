import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const graphqlQueryComplexity: Vendor = {
  classify: (reply) =>
    byWording(reply, {
      cost: /exceeds the maximum complexity of (?<max>\d+)\. Actual complexity is (?<actual>\d+)/,
    }),
};
