import { buildSchema } from "drizzle-graphql";
import { relations } from "drizzle-orm";
import { boolean, integer, pgTable, text } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/pglite";
import { createYoga } from "graphql-yoga";

import { serveDatabase } from "./database-process";

const authors = pgTable("authors", {
  id: integer("id").primaryKey(),
  name: text("name").notNull(),
});
const posts = pgTable("posts", {
  id: integer("id").primaryKey(),
  authorId: integer("author_id").notNull(),
  title: text("title").notNull(),
});
const jobs = pgTable("jobs", {
  id: integer("id").primaryKey(),
  success: boolean("success"),
  error: text("error"),
});
const products = pgTable("products", {
  sku: text("sku").primaryKey(),
  price: integer("price").notNull(),
  status: text("status").notNull(),
});
const tables = {
  products,
  jobs,
  authors,
  posts,
  authorLinks: relations(authors, ({ many }) => ({ posts: many(posts) })),
  postLinks: relations(posts, ({ one }) => ({
    author: one(authors, { fields: [posts.authorId], references: [authors.id] }),
  })),
};

await serveDatabase(async (db) => {
  await db.exec(
    "create table products (sku text primary key, price int not null, status text not null)",
  );
  const { schema } = buildSchema(drizzle(db, { schema: tables }));
  const yoga = createYoga({ schema, logging: false, maskedErrors: false });
  return (request, response) => void yoga(request, response);
});
