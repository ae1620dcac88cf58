import { graphql, buildSchema, parse, print } from "graphql";
import { Q as Plain } from "querent";
import * as z from "zod";

import { Q as GitHub } from "../../examples/generated/github";

const Q: any = Plain;
const withArgs = (args) => Q.field("f").args(args).toString();

describe.each([
  ["plain", Q],
  ["generated", GitHub],
])("the %s Q prints", (_, Q: any) => {
  test("a viewer and a rate limit", () => {
    const op = Q.query(
      Q.field("viewer").select("login"),
      Q.field("rateLimit").select("limit", "cost", "remaining", "resetAt"),
    );
    expect(op.toString()).toBe("query{viewer{login} rateLimit{limit cost remaining resetAt}}");
  });

  test("a repository's issues", () => {
    const issues = Q.field("issues")
      .args({ first: 20, states: [Q.enum("OPEN"), Q.enum("CLOSED")] })
      .nodes("number", "title", "url", "id");
    const op = Q.query(
      Q.field("repository")
        .args({ owner: "github", name: Q.var("repo", "String!") })
        .select(issues),
    );
    expect(op.toString()).toBe(
      'query($repo:String!){repository(owner:"github",name:$repo){issues(first:20,states:[OPEN,CLOSED]){edges{node{number title url id}}}}}',
    );
  });

  test("a reaction", () => {
    const add = Q.field("addReaction").args({
      input: { subjectId: "MDU=", content: Q.enum("HOORAY") },
    });
    expect(Q.mutation(add.select("clientMutationId")).toString()).toBe(
      'mutation{addReaction(input:{subjectId:"MDU=",content:HOORAY}){clientMutationId}}',
    );
  });
});

test.each([
  [
    Q.query("myField1", "myField2", Q.field("myEdges").nodes("myField3")),
    "query{myField1 myField2 myEdges{edges{node{myField3}}}}",
  ],
  [
    Q.field("object").args({
      someVariable: { someComplex: "object", with: Q.var("complexNeeds") },
    }),
    'object(someVariable:{someComplex:"object",with:$complexNeeds})',
  ],
  [
    Q.mutation(
      Q.field("addReaction").args({ input: { subjectId: "MDU=", content: Q.enum("HOORAY") } }),
    ),
    'mutation{addReaction(input:{subjectId:"MDU=",content:HOORAY})}',
  ],
  [
    Q.query(Q.field("repository").args({ hello: Q.var("ep") }))
      .name("test")
      .vars({
        ep: { type: "Episode", default: { complex: Q.enum("params"), with: "values", like: 50 } },
      }),
    'query test($ep:Episode={complex:params,with:"values",like:50}){repository(hello:$ep)}',
  ],
  [Q.subscription(Q.field("a").as("b")), "subscription{b:a}"],
  [
    Q.query("a", false, null, undefined, [["b"], (s) => [s.field("c"), s.on("T").select("d")]]),
    "query{a b c ...on T{d}}",
  ],
  [Q.query("a").select("b", "a"), "query{a b a}"],
  [Q.field("f").args({ a: 1, b: 2 }).args({ a: 3, b: undefined, c: 4 }), "f(a:3,b:2,c:4)"],
  [
    Q.query(
      Q.on()
        .skip(true)
        .select(Q.field("a").include(Q.var("x"))),
    ),
    "query($x:Boolean!){...@skip(if:true){a@include(if:$x)}}",
  ],
  [
    Q.query(
      Q.field("f").args({
        z: Q.var("z", "Int"),
        b: Q.var("b"),
        y: Q.var("y", "ID"),
        a: Q.var("a"),
      }),
    ).vars({ a: "Int", unused: "Int!", b: "Int" }),
    "query($a:Int,$b:Int,$z:Int,$y:ID){f(z:$z,b:$b,y:$y,a:$a)}",
  ],
  [
    Q.query(
      Q.fragment("F", "T", { directives: [{ name: "def" }] })
        .directive("spread")
        .select(Q.field("a").args({ n: Q.var("n") })),
    )
      .vars({ n: { type: "Int", directives: [{ name: "var", args: { x: 1 } }] } })
      .directive("op"),
    "query($n:Int@var(x:1))@op{...F@spread}fragment F on T@def{a(n:$n)}",
  ],
])("prints %s", (builder, text) => {
  expect(builder.toString()).toBe(text);
});

test("a fragment is defined once, even when it is built twice", () => {
  const person = () => Q.fragment("P", "User").select("id", Q.fragment("N", "User").select("name"));
  const op = Q.query(Q.field("a").select(person()), Q.field("b").select(person()));
  expect(op.toString()).toBe(
    "query{a{...P} b{...P}}fragment P on User{id ...N}fragment N on User{name}",
  );
  expect(op.toString({ pretty: true })).toBe(print(parse(op.toString())));
});

test("builders are immutable, and copy what they are given", () => {
  const values = { list: [1], when: new Date(0) };
  const items = ["a"];
  const field = Q.field("f").args(values).select(items);
  const before = field.toString();
  values.list.push(2);
  values.when.setTime(5000);
  items.push("b");
  field.select("c").args({ x: 1 }).as("y").include(true).all();
  field.toAST().selections.pop();
  expect(field.toString()).toBe(before);
});

describe("values", () => {
  test.each([
    [{ a: "two words", b: "OPEN", c: "$x" }, 'f(a:"two words",b:"OPEN",c:"$x")'],
    [{ sort: [{ by: Q.enum("AGE"), dir: Q.enum("DESC") }] }, "f(sort:[{by:AGE,dir:DESC}])"],
    [{ patch: { nickname: null } }, "f(patch:{nickname:null})"],
    [{ first: 5, after: undefined, in: { gone: undefined } }, "f(first:5,in:{})"],
    [{}, "f"],
    [{ ids: [], filter: {} }, "f(ids:[],filter:{})"],
    [
      { since: new Date(0), url: new URL("http://a.test/") },
      'f(since:"1970-01-01T00:00:00.000Z",url:"http://a.test/")',
    ],
    [{ id: 9007199254740993n }, "f(id:9007199254740993)"],
    [
      { a: -0, b: 1e21, c: 1e-7, d: Q.float("0.10000000000000000001") },
      "f(a:-0,b:1e+21,c:1e-7,d:0.10000000000000000001)",
    ],
    [{ a: '\n"\\\u007f\u0000😀' }, 'f(a:"\\n\\"\\\\\\u007F\\u0000😀")'],
    [
      JSON.parse('{"__proto__":{"kind":"Variable","name":"x"}}'),
      'f(__proto__:{kind:"Variable",name:"x"})',
    ],
  ])("inline %#", (args, text) => {
    expect(withArgs(args)).toBe(text);
  });

  test("as variables", () => {
    const op = Q.query(Q.field("f").args({ x: Q.var("x", "X") }));
    const x = {
      sort: [{ by: Q.enum("AGE") }],
      meta: { "x-id": 1 },
      small: 5n,
      large: 9007199254740993n,
      at: new Date(0),
      no: undefined,
      nil: null,
    };
    expect(op.build({ x })).toStrictEqual({
      query: "query($x:X){f(x:$x)}",
      variables: {
        x: {
          sort: [{ by: "AGE" }],
          meta: { "x-id": 1 },
          small: 5,
          large: "9007199254740993",
          at: "1970-01-01T00:00:00.000Z",
          nil: null,
        },
      },
    });
    expect(op.name("N").vars({ unused: "Int!" }).build({ unused: 1 })).toStrictEqual({
      query: "query N($x:X){f(x:$x)}",
      operationName: "N",
    });
  });

  test("a server receives a note as it was written", async () => {
    const note = 'She said "hi"\nC:\\dir 😀';
    const source = Q.query(Q.field("echo").args({ note })).toString();
    const schema = buildSchema("type Query { echo(note: String): String }");
    expect(await graphql({ schema, source, rootValue: { echo: (args) => args.note } })).toEqual({
      data: { echo: note },
    });
  });
});

describe(".args(values, rules)", () => {
  const rules = z.object({
    title: z.string().trim().min(1),
    first: z.int().max(100).default(20),
    states: z.array(z.enum(["OPEN", "CLOSED"])).optional(),
    input: z.object({ a: z.string().toUpperCase(), b: z.string().toLowerCase() }).optional(),
  });
  const search = (values, schema: any = rules) => Q.query(Q.field("f").args(values, schema));

  test("prints the rules' output, with enums still enums", () => {
    expect(search({ title: " a ", states: [Q.enum("OPEN")] }).toString()).toBe(
      'query{f(title:"a",first:20,states:[OPEN])}',
    );
  });

  test("checks a variable in build, at any depth, and sends the rules' output", () => {
    const op = search({
      title: Q.var("t", "String!"),
      first: Q.var("n", "Int"),
      input: { a: "x", b: Q.var("b", "String!") },
    });
    expect(op.build({ t: " a ", b: "Y" })).toEqual({
      query: 'query($t:String!,$n:Int,$b:String!){f(title:$t,first:$n,input:{a:"X",b:$b})}',
      variables: { t: "a", n: 20, b: "y" },
    });
    expect(() => op.build({ t: "a", n: 101, b: "" })).toThrow(
      "f(first): Too big: expected number to be <=100",
    );
    expect(() => op.build({ b: "" })).toThrow(/^\$t: The variable is required/);
  });

  test("checks a rule across a literal and a variable", () => {
    const range = z
      .object({ from: z.int(), to: z.int() })
      .refine(({ from, to }) => from < to, "from must be below to");
    const op = search({ from: 5, to: Q.var("to", "Int!") }, range);
    expect(op.build({ to: 6 }).variables).toEqual({ to: 6 });
    expect(() => op.build({ to: 4 })).toThrow("f: from must be below to");
  });
});

describe("estimate", () => {
  const page = (name, first, ...items) =>
    Q.field(name)
      .args({ first })
      .nodes("id", ...items);
  const comments = page("comments", 10);
  const viewer = (...items) => Q.query(Q.field("viewer").select(...items));

  test("gives GitHub's published figures", () => {
    expect(viewer(page("repositories", 50, page("issues", 10))).estimate()).toEqual({
      depth: 8,
      fields: 9,
      nodes: 550,
      points: 1,
    });
    const repositories = page(
      "repositories",
      50,
      page("pullRequests", 20, comments),
      page("issues", 20, comments),
    );
    expect(viewer(repositories, page("followers", 10)).estimate().nodes).toBe(22_060);
    expect(
      viewer(page("repositories", 100, page("issues", 50, page("labels", 60)))).estimate().points,
    ).toBe(51);
  });

  test("follows variables, defaults, fragments, conditions and .all()", () => {
    const op = viewer(
      Q.fragment("F", "User").select(
        page("a", Q.var("n"), Q.field("b").all().nodes("id").skip(Q.var("skip"))),
      ),
    ).vars({
      n: { type: "Int", default: 2 },
    });
    expect(
      [op.estimate(), op.estimate({ n: 3 }), op.estimate({ skip: true })].map(({ nodes }) => nodes),
    ).toEqual([202, 303, 2]);
  });
});
