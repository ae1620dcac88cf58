/** A small schema with every input feature, and fields that nearly merge. */
export const EVERY_FEATURE_SDL = /* GraphQL */ `
  schema {
    query: Root
    mutation: Change
    subscription: Feed
  }

  scalar JSON
  scalar Date

  enum Color {
    RED
    GREEN
    on
    query
  }

  input Point {
    x: Float!
    y: Float! = 0
    label: String = "here"
  }
  input Filter {
    and: [Filter!]
    not: Filter
    color: Color = RED
    near: Point
    by: Lookup
    extra: JSON
    constructor: Int
  }
  input Lookup @oneOf {
    id: ID
    name: String
    ids: [ID!]
    at: Point
    other: Lookup
  }

  directive @tag(
    name: String!
    weight: Int = 1
  ) repeatable on QUERY | MUTATION | SUBSCRIPTION | FIELD | FRAGMENT_DEFINITION | FRAGMENT_SPREAD | INLINE_FRAGMENT | VARIABLE_DEFINITION
  directive @cached(seconds: Int! = 60, where: Filter) on QUERY | FIELD
  directive @secret(color: Color) on VARIABLE_DEFINITION | FRAGMENT_DEFINITION

  interface Node {
    id: ID!
  }
  interface Pet implements Node {
    id: ID!
    name(short: Boolean): String
    friend: Pet
  }

  type Dog implements Pet & Node {
    id: ID!
    name(short: Boolean, loud: Boolean = false): String!
    friend: Dog
    size(scale: Int): Int
    tags: [String!]
    owner: Person
  }
  type Cat implements Pet & Node {
    id: ID!
    name(short: Boolean): String
    friend: Pet
    size(scale: Float): Int
    tags: [[String]]
    color: Color
    owner: Person!
  }
  type Person implements Node {
    id: ID!
    name: String
    born(after: Date): Date
    pets(first: Int! = 10, filter: Filter): [Pet!]!
    best: Anything
  }
  type Rock {
    size: Float
  }
  union Anything = Dog | Cat | Person | Rock

  type Root {
    node(id: ID!): Node
    pet(by: Lookup!): Pet
    dog: Dog
    search(filters: [Filter!]! = [], lookups: [Lookup], colors: [Color!]): [Anything]
    grid(cells: [[Int!]], deep: [[[Float]!]!], points: [[Point]]): Int
    echo(json: JSON, all: [JSON!], flag: Boolean! = true, toString: String): JSON
    root: Root
  }
  type Change {
    move(to: Point!, who: [ID!]!): Pet
    paint(color: Color!, on: Date!): Boolean
  }
  type Feed {
    moved(filter: Filter): Pet
    tick(every: Int! = 1): Int
  }
`;
