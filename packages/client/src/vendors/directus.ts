import { dig, isList } from "@querent/ast";

import type { GraphQLErrorEntry } from "../reply";

/** Directus says only "GraphQL validation error.", and lists the causes under `extensions.errors`. */
export function fullMessageOf({ message, extensions }: GraphQLErrorEntry): string {
  const causes = isList(extensions?.errors) ? extensions.errors.slice(0, 5) : [];
  const messages = causes.map((cause) => dig(cause, "message"));
  const added = messages.filter((one) => typeof one === "string" && !message.includes(one));
  return [message, ...added].join(" ");
}
