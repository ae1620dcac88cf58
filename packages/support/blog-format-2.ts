// Written by querent generate, in format 2. Do not edit: run the command again.
/* eslint-disable */
import { defineSchema, type Querent } from "querent";

export const Q: Querent<Schema> = defineSchema<Schema>({
  format: 2,
  roots: {"query":"Query"},
  directives: {
    include: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
    skip: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
  },
  types: {
    Actor: '{"kind":"interface","fields":{"friend":"Actor","name":"String!"},"members":["Bot","User"]}',
    Boolean: '{"kind":"scalar"}',
    Bot: '{"kind":"object","fields":{"friend":"Actor","name":"String!","version":"Float"}}',
    Denied: '{"kind":"object","fields":{"reason":"String!"}}',
    Feed: '{"kind":"union","fields":{},"members":["Denied","PostConnection"]}',
    Float: '{"kind":"scalar"}',
    ID: '{"kind":"scalar"}',
    Int: '{"kind":"scalar"}',
    Mood: '{"kind":"enum","values":["GLAD","MEH","SAD"]}',
    NumberConnection: '{"kind":"object","fields":{"edges":"[NumberEdge]","totalCount":"Int!"}}',
    NumberEdge: '{"kind":"object","fields":{"cursor":"String!","node":"Int!"}}',
    Post: '{"kind":"object","fields":{"author":"Actor","excerpt":["String",{"length":"Int!"}],"headline":"String","id":"ID!","likes":"NumberConnection!","mood":"Mood!","replies":"PostConnection","summary":["String",{"length":"Int!="}],"tags":"[String!]!","title":"String"},"deprecated":["headline"]}',
    PostConnection: '{"kind":"object","fields":{"edges":"[PostEdge!]!","nodes":"[Post!]!","totalCount":"Int!"}}',
    PostEdge: '{"kind":"object","fields":{"cursor":"String!","node":"Post"}}',
    PostFilter: '{"kind":"input","fields":{"mood":"Mood","not":"PostFilter","tag":"String","words":"String"}}',
    Query: '{"kind":"object","fields":{"__schema":"__Schema!","__type":["__Type",{"name":"String!"}],"actor":"Actor","feed":"Feed!","nodes":"[Post]!","post":["Post",{"url":"URI!"}],"posts":["PostConnection!",{"count":"Int","filter":"PostFilter","first":"Int"}]}}',
    String: '{"kind":"scalar"}',
    URI: '{"kind":"scalar"}',
    User: '{"kind":"object","fields":{"age":"Int!","friend":"User","name":"String!","posts":"PostConnection!"}}',
    __Directive: '{"kind":"object","fields":{"args":["[__InputValue!]!",{"includeDeprecated":"Boolean="}],"deprecationReason":"String","description":"String","isDeprecated":"Boolean!","isRepeatable":"Boolean!","locations":"[__DirectiveLocation!]!","name":"String!"}}',
    __DirectiveLocation: '{"kind":"enum","values":["ARGUMENT_DEFINITION","DIRECTIVE_DEFINITION","ENUM","ENUM_VALUE","FIELD","FIELD_DEFINITION","FRAGMENT_DEFINITION","FRAGMENT_SPREAD","INLINE_FRAGMENT","INPUT_FIELD_DEFINITION","INPUT_OBJECT","INTERFACE","MUTATION","OBJECT","QUERY","SCALAR","SCHEMA","SUBSCRIPTION","UNION","VARIABLE_DEFINITION"]}',
    __EnumValue: '{"kind":"object","fields":{"deprecationReason":"String","description":"String","isDeprecated":"Boolean!","name":"String!"}}',
    __Field: '{"kind":"object","fields":{"args":["[__InputValue!]!",{"includeDeprecated":"Boolean="}],"deprecationReason":"String","description":"String","isDeprecated":"Boolean!","name":"String!","type":"__Type!"}}',
    __InputValue: '{"kind":"object","fields":{"defaultValue":"String","deprecationReason":"String","description":"String","isDeprecated":"Boolean!","name":"String!","type":"__Type!"}}',
    __Schema: '{"kind":"object","fields":{"description":"String","directives":["[__Directive!]!",{"includeDeprecated":"Boolean!="}],"mutationType":"__Type","queryType":"__Type!","subscriptionType":"__Type","types":"[__Type!]!"}}',
    __Type: '{"kind":"object","fields":{"description":"String","enumValues":["[__EnumValue!]",{"includeDeprecated":"Boolean="}],"fields":["[__Field!]",{"includeDeprecated":"Boolean="}],"inputFields":["[__InputValue!]",{"includeDeprecated":"Boolean="}],"interfaces":"[__Type!]","isOneOf":"Boolean","kind":"__TypeKind!","name":"String","ofType":"__Type","possibleTypes":"[__Type!]","specifiedByURL":"String"}}',
    __TypeKind: '{"kind":"enum","values":["ENUM","INPUT_OBJECT","INTERFACE","LIST","NON_NULL","OBJECT","SCALAR","UNION"]}',
  },
});

export interface Schema {
  roots: {query:"Query"};
  types: {
    Actor: {__typename:"String!";friend:"Actor";name:"String!"};
    Bot: {__typename:"String!";friend:"Actor";name:"String!";version:"Float"};
    Denied: {__typename:"String!";reason:"String!"};
    Feed: {__typename:"String!"};
    NumberConnection: {__typename:"String!";edges:"[NumberEdge]";totalCount:"Int!"};
    NumberEdge: {__typename:"String!";cursor:"String!";node:"Int!"};
    Post: {__typename:"String!";author:"Actor";excerpt:F0;
/** @deprecated Use title. */ headline:"String";id:"ID!";likes:"NumberConnection!";mood:"Mood!";replies:"PostConnection";summary:F1;tags:"[String!]!";
/** The first line. */ title:"String"};
    PostConnection: {__typename:"String!";edges:"[PostEdge!]!";nodes:"[Post!]!";totalCount:"Int!"};
    PostEdge: {__typename:"String!";cursor:"String!";node:"Post"};
    Query: {__typename:"String!";__schema:"__Schema!";__type:F2;actor:"Actor";feed:"Feed!";nodes:"[Post]!";post:F3;posts:F4};
    User: {__typename:"String!";age:"Int!";friend:"User";name:"String!";posts:"PostConnection!"};
    __Directive: {__typename:"String!";args:F5;deprecationReason:"String";description:"String";isDeprecated:"Boolean!";isRepeatable:"Boolean!";locations:"[__DirectiveLocation!]!";name:"String!"};
    __EnumValue: {__typename:"String!";deprecationReason:"String";description:"String";isDeprecated:"Boolean!";name:"String!"};
    __Field: {__typename:"String!";args:F5;deprecationReason:"String";description:"String";isDeprecated:"Boolean!";name:"String!";type:"__Type!"};
    __InputValue: {__typename:"String!";defaultValue:"String";deprecationReason:"String";description:"String";isDeprecated:"Boolean!";name:"String!";type:"__Type!"};
    __Schema: {__typename:"String!";description:"String";directives:F6;mutationType:"__Type";queryType:"__Type!";subscriptionType:"__Type";types:"[__Type!]!"};
    __Type: {__typename:"String!";description:"String";enumValues:F7;fields:F8;inputFields:F9;interfaces:"[__Type!]";isOneOf:"Boolean";kind:"__TypeKind!";name:"String";ofType:"__Type";possibleTypes:"[__Type!]";specifiedByURL:"String"};
  };
  fields: {
    __schema: "__Schema!";
    __type: F2;
    __typename: "String!";
    actor: "Actor";
    age: "Int!";
    args: F5;
    author: "Actor";
    cursor: "String!";
    defaultValue: "String";
    deprecationReason: "String";
    description: "String";
    directives: F6;
    edges: "[NumberEdge]"|"[PostEdge!]!";
    enumValues: F7;
    excerpt: F0;
    feed: "Feed!";
    fields: F8;
    friend: "Actor"|"User";
    headline: "String";
    id: "ID!";
    inputFields: F9;
    interfaces: "[__Type!]";
    isDeprecated: "Boolean!";
    isOneOf: "Boolean";
    isRepeatable: "Boolean!";
    kind: "__TypeKind!";
    likes: "NumberConnection!";
    locations: "[__DirectiveLocation!]!";
    mood: "Mood!";
    mutationType: "__Type";
    name: "String!"|"String";
    node: "Int!"|"Post";
    nodes: "[Post!]!"|"[Post]!";
    ofType: "__Type";
    possibleTypes: "[__Type!]";
    post: F3;
    posts: F4|"PostConnection!";
    queryType: "__Type!";
    reason: "String!";
    replies: "PostConnection";
    specifiedByURL: "String";
    subscriptionType: "__Type";
    summary: F1;
    tags: "[String!]!";
    title: "String";
    totalCount: "Int!";
    type: "__Type!";
    types: "[__Type!]!";
    version: "Float";
  };
  members: {
    Actor: "Bot"|"User";
    Feed: "Denied"|"PostConnection";
  };
  enums: {
    Mood: "GLAD"|"MEH"|"SAD";
    __DirectiveLocation: "ARGUMENT_DEFINITION"|"DIRECTIVE_DEFINITION"|"ENUM"|"ENUM_VALUE"|"FIELD"|"FIELD_DEFINITION"|"FRAGMENT_DEFINITION"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"|"INPUT_FIELD_DEFINITION"|"INPUT_OBJECT"|"INTERFACE"|"MUTATION"|"OBJECT"|"QUERY"|"SCALAR"|"SCHEMA"|"SUBSCRIPTION"|"UNION"|"VARIABLE_DEFINITION";
    __TypeKind: "ENUM"|"INPUT_OBJECT"|"INTERFACE"|"LIST"|"NON_NULL"|"OBJECT"|"SCALAR"|"UNION";
  };
  inputs: {
    PostFilter: {mood:"Mood";not:"PostFilter";
/** @deprecated Use words. */ tag:"String";
/** Words that the title must hold. */ words:"String"};
  };
  oneOf: never;
  scalars: {
    URI: unknown;
  };
  directives: {
    include: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
    skip: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
  };
  deprecated: {
    Post: "headline";
  };
}

interface F0 {type:"String";args:A0}
interface F1 {type:"String";args:A1}
interface F2 {type:"__Type";args:A2}
interface F3 {type:"Post";args:A3}
interface F4 {type:"PostConnection!";args:A4}
interface F5 {type:"[__InputValue!]!";args:A5}
interface F6 {type:"[__Directive!]!";args:A6}
interface F7 {type:"[__EnumValue!]";args:A5}
interface F8 {type:"[__Field!]";args:A5}
interface F9 {type:"[__InputValue!]";args:A5}
interface A0 {length:"Int!"}
interface A1 {length:"Int!="}
interface A2 {name:"String!"}
interface A3 {url:"URI!"}
interface A4 {
/** @deprecated Use first. */ count:"Int";filter:"PostFilter";
/** How many to return. */ first:"Int"}
interface A5 {includeDeprecated:"Boolean="}
interface A6 {includeDeprecated:"Boolean!="}
