export { connection } from "./connection";
export { githubSchema, serveYoga, startGitHubServer } from "./github-server";
export { requireSigV4, requireToken, startProxy } from "./guards";
export { serve, serveFetch } from "./serve";
export { startShopServer } from "./shop-server";
export { startDatabase } from "./databases";
export { keystoneExport, keystoneTruth } from "./keystone-export";
export { LIMITED, trackerWith } from "./limits";
export { github } from "./limits/github";
export { gitlab } from "./limits/gitlab";
export { rowsIn } from "./limits/rules";
export { shopify } from "./limits/shopify";
export { ISSUES, LEVELS, trackerSDL } from "./limits/tracker";
export {
  PULL_REQUEST_IDS,
  pullRequestQuery,
  pullRequestServer,
  type PerList,
} from "./pull-request-sync";
