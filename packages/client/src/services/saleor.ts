import { byWording } from "./reading";
import type { Service } from "./service";

export const saleor: Service = {
  judge: (reply) =>
    byWording(reply, {
      breadth: /Number of aliases exceed the limit of/,
      cost: /exceeds the maximum cost of (?<max>\d+)\. Actual cost is (?<actual>\d+)/,
    }),
};
