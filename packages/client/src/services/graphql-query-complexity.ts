import { byWording } from "./reading";
import type { Service } from "./service";

export const graphqlQueryComplexity: Service = {
  judge: (reply) =>
    byWording(reply, {
      cost: /exceeds the maximum complexity of (?<max>\d+)\. Actual complexity is (?<actual>\d+)/,
    }),
};
