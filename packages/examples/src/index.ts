export { connection } from "./connection";
export { GITHUB_SCHEMA_FILE, githubSchema, serveYoga, startGitHubServer } from "./github-server";
export { serve } from "./serve";
