// The servers that need no rule but the words or the code with which they reject a request for its size.

import { byWording, OUT_OF_RESOURCES, says, TIMED_OUT, tooLarge, withCode } from "./reading";
import type { Classification, Vendor, Wordings } from "./vendor";

const WORDINGS: Record<string, Wordings> = {
  Directus: { page: /"limit" must be less than or equal to (?<max>\d+)/ },
  // Its complexity and depth are graphql-ruby's.
  GitLab: { breadth: /^Query too large/, uses: /can be requested only for (?<max>\d+) / },
  "graphql-armor": {
    depth: /Query depth limit of \d+ exceeded/,
    breadth:
      /(?:Aliases|Token|Directives) limit of (?<max>\d+) exceeded(?:, found (?<actual>\d+))?/,
    cost: /Query Cost limit of (?<max>\d+) exceeded, found (?<actual>[\d.e+]+)/,
  },
  "graphql-query-complexity": {
    cost: /exceeds the maximum complexity of (?<max>\d+)\. Actual complexity is (?<actual>\d+)/,
  },
  "graphql-ruby": {
    depth: /Query has depth of \d+, which exceeds max depth/,
    cost: /Query has complexity of (?<actual>\d+), which exceeds max complexity of (?<max>\d+)/,
    time: /^Timeout on \w+\.\w+/,
  },
  OpenReader: { breadth: /only (?<max>\d+) root fields allowed, but got (?<actual>\d+)/ },
  Pothos: {
    depth: /Query exceeds maximum depth/,
    breadth: /Query exceeds maximum breadth \(breadth: (?<actual>\d+), max: (?<max>\d+)\)/,
    cost: /Query exceeds maximum complexity \(complexity: (?<actual>\d+), max: (?<max>\d+)\)/,
  },
  Saleor: {
    breadth: /Number of (?:aliases exceed the limit of|mutations exceed the limit of (?<max>\d+))/,
    cost: /exceeds the maximum cost of (?<max>\d+)\. Actual cost is (?<actual>\d+)/,
  },
  "The Graph": {
    page: /The `first` argument must be between 0 and (?<max>\d+)/,
    cost: /query is too expensive/,
    time: /^Query timed out/,
  },
  Vendure: { page: /Cannot take more than (?<max>\d+) results from a list query/ },
};

const CODES: Record<string, Classification> = {
  // AppSync's
  QueryDepthLimitReached: tooLarge("depth"),
  ResolverExecutionLimitReached: OUT_OF_RESOURCES,
  // Keystone's, which does not say what its `maxTake` is
  KS_LIMITS_EXCEEDED: tooLarge("page"),
};

const GITLAB_TIMEOUT = /Request timed out\. Please try a less complex query/;

export const knownByWording: Vendor = (response) => {
  if (says(response, GITLAB_TIMEOUT)) return TIMED_OUT;
  let found = Object.entries(CODES).find(([code]) => withCode(response, code))?.[1];
  for (const wordings of Object.values(WORDINGS)) found ??= byWording(response, wordings);
  return found;
};
