import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const saleor: Vendor = {
  classify: (reply) =>
    byWording(reply, {
      breadth:
        /Number of (?:aliases exceed the limit of|mutations exceed the limit of (?<max>\d+))/,
      cost: /exceeds the maximum cost of (?<max>\d+)\. Actual cost is (?<actual>\d+)/,
    }),
};
