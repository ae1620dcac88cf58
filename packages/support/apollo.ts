import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";

/** Apollo Server on loopback. Without an APOLLO_KEY it reports nothing. */
export async function serveApollo(options) {
  const apollo = new ApolloServer({ stopOnTerminationSignals: false, ...options });
  const { url } = await startStandaloneServer(apollo, { listen: { port: 0, host: "127.0.0.1" } });
  return { url, close: () => apollo.stop() };
}
