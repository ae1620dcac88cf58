import { byWording } from "./reading";
import type { Vendor } from "./vendor";

export const pothos: Vendor = {
  classify: (reply) =>
    byWording(reply, {
      depth: /Query exceeds maximum depth/,
      breadth: /Query exceeds maximum breadth \(breadth: (?<actual>\d+), max: (?<max>\d+)\)/,
      cost: /Query exceeds maximum complexity \(complexity: (?<actual>\d+), max: (?<max>\d+)\)/,
    }),
};
