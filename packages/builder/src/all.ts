import { isList, refuse, refuseUnknownOptions, type AllNode } from "@querent/ast";
import { checkBy } from "@querent/paging";

import { expectObject, expectPath } from "./arguments";

/** Checks the options of `.all()`. */
export function toAll(options: unknown): AllNode {
  const given = expectObject(options, ".all()");
  refuseUnknownOptions(given, ["limit", "total", "by", "firstPageOnly"], ".all()");
  return {
    limit: toLimit(given.limit),
    total: given.total === undefined ? undefined : toPath(given.total, "total"),
    by: given.by === undefined ? undefined : toBy(given.by),
    ...(given.firstPageOnly !== undefined && { firstPageOnly: toPaths(given.firstPageOnly) }),
  };
}

function toLimit(limit: unknown): number | undefined {
  if (limit === undefined || limit === Infinity) return undefined;
  if (typeof limit === "number" && Number.isSafeInteger(limit) && limit >= 0) return limit;
  refuse({ code: "invalid-call", problem: ".all()'s limit must be a whole number from 0 up." });
}

const toPath = (value: unknown, option: string): string => expectPath(value, `.all()'s ${option}`);

function toPaths(value: unknown): string[] {
  if (isList(value)) return value.map((path) => toPath(path, "firstPageOnly"));
  refuse({
    code: "invalid-call",
    problem: `.all()'s firstPageOnly must be a list of paths, such as ["filter"].`,
  });
}

function toBy(value: unknown): AllNode["by"] {
  const given = Object.entries(expectObject(value, ".all()'s by")).filter(
    ([, path]) => path !== undefined,
  );
  const by = Object.fromEntries(given.map(([key, path]) => [key, toPath(path, `by.${key}`)]));
  checkBy(by);
  return by;
}
