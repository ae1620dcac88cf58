import { byWording } from "./reading";
import type { Service } from "./service";

export const pothos: Service = {
  judge: (reply) =>
    byWording(reply, {
      depth: /Query exceeds maximum depth/,
      breadth: /Query exceeds maximum breadth \(breadth: (?<actual>\d+), max: (?<max>\d+)\)/,
      cost: /Query exceeds maximum complexity \(complexity: (?<actual>\d+), max: (?<max>\d+)\)/,
    }),
};
