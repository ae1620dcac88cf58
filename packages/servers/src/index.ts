export { connection } from "./connection";
export { githubSchema, serveYoga, startGitHubServer } from "./github-server";
export { serve } from "./serve";
export { startDatabase } from "./databases";
