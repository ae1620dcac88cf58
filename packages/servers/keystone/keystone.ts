import { config, list } from "@keystone-6/core";
import { allowAll } from "@keystone-6/core/access";
import { relationship, text } from "@keystone-6/core/fields";
import { PrismaLibSql } from "@prisma/adapter-libsql";

const common = {
  access: allowAll,
  graphql: { maxTake: Number(process.env.MAX_TAKE) || undefined },
};

export default config({
  db: {
    provider: "sqlite",
    idField: { kind: "autoincrement" },
    prismaClientPath: "generated/prisma",
    prismaSchemaPath: "generated/schema.prisma",
    prismaClientOptions: () => ({ adapter: new PrismaLibSql({ url: ":memory:" }) }),
  },
  graphql: { schemaPath: "generated/schema.graphql" },
  ui: { isDisabled: true },
  telemetry: false,
  lists: {
    Author: list({
      ...common,
      fields: { text: text(), posts: relationship({ ref: "Post.author", many: true }) },
    }),
    Post: list({
      ...common,
      fields: {
        text: text(),
        author: relationship({ ref: "Author.posts" }),
        comments: relationship({ ref: "Comment.post", many: true }),
      },
    }),
    Comment: list({
      ...common,
      fields: { text: text(), post: relationship({ ref: "Post.comments" }) },
    }),
  },
});
