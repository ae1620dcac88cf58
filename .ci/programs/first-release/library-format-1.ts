// Written by querent generate, in format 1. Do not edit: run the command again.
/* eslint-disable */
import { defineSchema, type Querent } from "querent";

export const Q: Querent<Schema> = defineSchema<Schema>({
  format: 1,
  roots: {"query":"Query","mutation":"Mutation","subscription":"Subscription"},
  directives: {
    cached: '{"locations":["FIELD","FRAGMENT_DEFINITION","QUERY","VARIABLE_DEFINITION"],"args":{"ttl":"Int"}}',
    include: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
    skip: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
  },
  types: {
    Book: '{"kind":"object","fields":{"added":"DateTime!","title":"String!"}}',
    BookConnection: '{"kind":"object","fields":{"edges":"[BookEdge!]!","pageInfo":"PageInfo!"}}',
    BookEdge: '{"kind":"object","fields":{"cursor":"String!","node":"Book"}}',
    Boolean: '{"kind":"scalar"}',
    DateTime: '{"kind":"scalar"}',
    Float: '{"kind":"scalar"}',
    Int: '{"kind":"scalar"}',
    Mutation: '{"kind":"object","fields":{"upload":["String!",{"file":"Upload!"}]}}',
    Order: '{"kind":"enum","values":["ASC","DESC"]}',
    PageInfo: '{"kind":"object","fields":{"endCursor":"String","hasNextPage":"Boolean!"}}',
    Query: '{"kind":"object","fields":{"__schema":"__Schema!","__type":["__Type",{"name":"String!"}],"book":["Book",{"title":"String!"}],"books":["BookConnection!",{"after":"String","first":"Int","order":"Order","rating":"Float"}]}}',
    String: '{"kind":"scalar"}',
    Subscription: '{"kind":"object","fields":{"added":"Book!"}}',
    Upload: '{"kind":"scalar"}',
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
  roots: {query:"Query";mutation:"Mutation";subscription:"Subscription"};
  types: {
    Book: {__typename:"String!";added:"DateTime!";title:"String!"};
    BookConnection: {__typename:"String!";edges:"[BookEdge!]!";pageInfo:"PageInfo!"};
    BookEdge: {__typename:"String!";cursor:"String!";node:"Book"};
    Mutation: {__typename:"String!";upload:F0};
    PageInfo: {__typename:"String!";endCursor:"String";hasNextPage:"Boolean!"};
    Query: {__typename:"String!";__schema:"__Schema!";__type:F1;book:F2;books:F3};
    Subscription: {__typename:"String!";added:"Book!"};
    __Directive: {__typename:"String!";args:F4;deprecationReason:"String";description:"String";isDeprecated:"Boolean!";isRepeatable:"Boolean!";locations:"[__DirectiveLocation!]!";name:"String!"};
    __EnumValue: {__typename:"String!";deprecationReason:"String";description:"String";isDeprecated:"Boolean!";name:"String!"};
    __Field: {__typename:"String!";args:F4;deprecationReason:"String";description:"String";isDeprecated:"Boolean!";name:"String!";type:"__Type!"};
    __InputValue: {__typename:"String!";defaultValue:"String";deprecationReason:"String";description:"String";isDeprecated:"Boolean!";name:"String!";type:"__Type!"};
    __Schema: {__typename:"String!";description:"String";directives:F5;mutationType:"__Type";queryType:"__Type!";subscriptionType:"__Type";types:"[__Type!]!"};
    __Type: {__typename:"String!";description:"String";enumValues:F6;fields:F7;inputFields:F8;interfaces:"[__Type!]";isOneOf:"Boolean";kind:"__TypeKind!";name:"String";ofType:"__Type";possibleTypes:"[__Type!]";specifiedByURL:"String"};
  };
  fields: {
    __schema: "__Schema!";
    __type: F1;
    __typename: "String!";
    added: "DateTime!"|"Book!";
    args: F4;
    book: F2;
    books: F3;
    cursor: "String!";
    defaultValue: "String";
    deprecationReason: "String";
    description: "String";
    directives: F5;
    edges: "[BookEdge!]!";
    endCursor: "String";
    enumValues: F6;
    fields: F7;
    hasNextPage: "Boolean!";
    inputFields: F8;
    interfaces: "[__Type!]";
    isDeprecated: "Boolean!";
    isOneOf: "Boolean";
    isRepeatable: "Boolean!";
    kind: "__TypeKind!";
    locations: "[__DirectiveLocation!]!";
    mutationType: "__Type";
    name: "String!"|"String";
    node: "Book";
    ofType: "__Type";
    pageInfo: "PageInfo!";
    possibleTypes: "[__Type!]";
    queryType: "__Type!";
    specifiedByURL: "String";
    subscriptionType: "__Type";
    title: "String!";
    type: "__Type!";
    types: "[__Type!]!";
    upload: F0;
  };
  members: {};
  enums: {
    Order: "ASC"|"DESC";
    __DirectiveLocation: "ARGUMENT_DEFINITION"|"DIRECTIVE_DEFINITION"|"ENUM"|"ENUM_VALUE"|"FIELD"|"FIELD_DEFINITION"|"FRAGMENT_DEFINITION"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"|"INPUT_FIELD_DEFINITION"|"INPUT_OBJECT"|"INTERFACE"|"MUTATION"|"OBJECT"|"QUERY"|"SCALAR"|"SCHEMA"|"SUBSCRIPTION"|"UNION"|"VARIABLE_DEFINITION";
    __TypeKind: "ENUM"|"INPUT_OBJECT"|"INTERFACE"|"LIST"|"NON_NULL"|"OBJECT"|"SCALAR"|"UNION";
  };
  inputs: {};
  oneOf: never;
  scalars: {
    DateTime: unknown;
    Upload: unknown;
  };
  directives: {
    cached: { on: "FIELD"|"FRAGMENT_DEFINITION"|"QUERY"|"VARIABLE_DEFINITION"; args: {ttl:"Int"} };
    include: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
    skip: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
  };
}

interface F0 {type:"String!";args:A0}
interface F1 {type:"__Type";args:A1}
interface F2 {type:"Book";args:A2}
interface F3 {type:"BookConnection!";args:A3}
interface F4 {type:"[__InputValue!]!";args:A4}
interface F5 {type:"[__Directive!]!";args:A5}
interface F6 {type:"[__EnumValue!]";args:A4}
interface F7 {type:"[__Field!]";args:A4}
interface F8 {type:"[__InputValue!]";args:A4}
interface A0 {file:"Upload!"}
interface A1 {name:"String!"}
interface A2 {title:"String!"}
interface A3 {after:"String";first:"Int";order:"Order";rating:"Float"}
interface A4 {includeDeprecated:"Boolean="}
interface A5 {includeDeprecated:"Boolean!="}
