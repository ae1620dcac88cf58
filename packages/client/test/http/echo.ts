import { buildSchema } from "graphql";
import { Q } from "querent";

export const schema = buildSchema(`
  scalar File
  input Post { files: [File!]! }
  type Query { echo(text: String!): String! }
  type Mutation { upload(cover: File!, post: Post!): [String!]! }`);

export const rootValue = {
  echo: ({ text }) => text,
  upload: ({ cover, post }) =>
    [cover, ...post.files].map(async (file) => `${file.name}: ${await file.text()}`),
};

export const echo = Q.query(Q.field("echo").args({ text: Q.var("text", "String!") }));
