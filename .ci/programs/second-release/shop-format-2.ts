// Written by querent generate, in format 2. Do not edit: run the command again.
/* eslint-disable */
import { defineSchema, type Querent } from "querent";

export const Q: Querent<Schema> = defineSchema<Schema>({
  format: 2,
  roots: {"query":"Query","mutation":"Mutation"},
  directives: {
    include: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
    skip: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
  },
  types: {
    Boolean: '{"kind":"scalar"}',
    ID: '{"kind":"scalar"}',
    Int: '{"kind":"scalar"}',
    Mutation: '{"kind":"object","fields":{"order":["Order!",{"input":"NewOrder!"}]}}',
    NewOrder: '{"kind":"input","fields":{"note":"String!"}}',
    Order: '{"kind":"object","fields":{"code":"Int","id":"ID!","note":"String!","state":"State!"},"deprecated":["code"]}',
    OrderConnection: '{"kind":"object","fields":{"edges":"[OrderEdge!]!","pageInfo":"PageInfo!"}}',
    OrderEdge: '{"kind":"object","fields":{"cursor":"String!","node":"Order!"}}',
    OrderPage: '{"kind":"object","fields":{"count":"Int!","items":"[Order!]!"}}',
    PageInfo: '{"kind":"object","fields":{"endCursor":"String","hasNextPage":"Boolean!"}}',
    Query: '{"kind":"object","fields":{"__schema":"__Schema!","__type":["__Type",{"name":"String!"}],"broken":"String","orders":["OrderPage!",{"limit":"Int","offset":"Int"}],"recent":["OrderConnection!",{"after":"String","first":"Int"}]}}',
    State: '{"kind":"enum","values":["CLOSED","OPEN"]}',
    String: '{"kind":"scalar"}',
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
  roots: {query:"Query";mutation:"Mutation"};
  types: {
    Mutation: {__typename:"String!";order:F0};
    Order: {__typename:"String!";
/** @deprecated No longer supported */ code:"Int";id:"ID!";
/** What the buyer wrote. */ note:"String!";state:"State!"};
    OrderConnection: {__typename:"String!";edges:"[OrderEdge!]!";pageInfo:"PageInfo!"};
    OrderEdge: {__typename:"String!";cursor:"String!";node:"Order!"};
    OrderPage: {__typename:"String!";count:"Int!";items:"[Order!]!"};
    PageInfo: {__typename:"String!";endCursor:"String";hasNextPage:"Boolean!"};
    Query: {__typename:"String!";__schema:"__Schema!";__type:F1;broken:"String";orders:F2;recent:F3};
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
    args: F4;
    broken: "String";
    code: "Int";
    count: "Int!";
    cursor: "String!";
    defaultValue: "String";
    deprecationReason: "String";
    description: "String";
    directives: F5;
    edges: "[OrderEdge!]!";
    endCursor: "String";
    enumValues: F6;
    fields: F7;
    hasNextPage: "Boolean!";
    id: "ID!";
    inputFields: F8;
    interfaces: "[__Type!]";
    isDeprecated: "Boolean!";
    isOneOf: "Boolean";
    isRepeatable: "Boolean!";
    items: "[Order!]!";
    kind: "__TypeKind!";
    locations: "[__DirectiveLocation!]!";
    mutationType: "__Type";
    name: "String!"|"String";
    node: "Order!";
    note: "String!";
    ofType: "__Type";
    order: F0;
    orders: F2;
    pageInfo: "PageInfo!";
    possibleTypes: "[__Type!]";
    queryType: "__Type!";
    recent: F3;
    specifiedByURL: "String";
    state: "State!";
    subscriptionType: "__Type";
    type: "__Type!";
    types: "[__Type!]!";
  };
  members: {};
  enums: {
    State: "CLOSED"|"OPEN";
    __DirectiveLocation: "ARGUMENT_DEFINITION"|"DIRECTIVE_DEFINITION"|"ENUM"|"ENUM_VALUE"|"FIELD"|"FIELD_DEFINITION"|"FRAGMENT_DEFINITION"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"|"INPUT_FIELD_DEFINITION"|"INPUT_OBJECT"|"INTERFACE"|"MUTATION"|"OBJECT"|"QUERY"|"SCALAR"|"SCHEMA"|"SUBSCRIPTION"|"UNION"|"VARIABLE_DEFINITION";
    __TypeKind: "ENUM"|"INPUT_OBJECT"|"INTERFACE"|"LIST"|"NON_NULL"|"OBJECT"|"SCALAR"|"UNION";
  };
  inputs: {
    NewOrder: {note:"String!"};
  };
  oneOf: never;
  scalars: {};
  directives: {
    include: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
    skip: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
  };
  deprecated: {
    Order: "code";
  };
}

interface F0 {type:"Order!";args:A0}
interface F1 {type:"__Type";args:A1}
interface F2 {type:"OrderPage!";args:A2}
interface F3 {type:"OrderConnection!";args:A3}
interface F4 {type:"[__InputValue!]!";args:A4}
interface F5 {type:"[__Directive!]!";args:A5}
interface F6 {type:"[__EnumValue!]";args:A4}
interface F7 {type:"[__Field!]";args:A4}
interface F8 {type:"[__InputValue!]";args:A4}
interface A0 {input:"NewOrder!"}
interface A1 {name:"String!"}
interface A2 {limit:"Int";offset:"Int"}
interface A3 {after:"String";first:"Int"}
interface A4 {includeDeprecated:"Boolean="}
interface A5 {includeDeprecated:"Boolean!="}
