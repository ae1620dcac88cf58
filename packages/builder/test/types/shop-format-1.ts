// Written by querent generate, in format 1. Do not edit: run the command again.
/* eslint-disable */
import { defineSchema, type Querent } from "querent";

export const Q: Querent<Schema> = defineSchema<Schema>({
  format: 1,
  roots: {"query":"Query","subscription":"Subscription"},
  directives: {
    cached: '{"locations":["FIELD","FRAGMENT_DEFINITION","QUERY","VARIABLE_DEFINITION"],"args":{"ttl":"Int!"},"repeatable":true}',
    include: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
    skip: '{"locations":["FIELD","FRAGMENT_SPREAD","INLINE_FRAGMENT"],"args":{"if":"Boolean!"}}',
  },
  types: {
    Boolean: '{"kind":"scalar"}',
    DateTime: '{"kind":"scalar"}',
    Direction: '{"kind":"enum","values":["ASC","DESC"]}',
    Float: '{"kind":"scalar"}',
    ID: '{"kind":"scalar"}',
    Int: '{"kind":"scalar"}',
    JSON: '{"kind":"scalar"}',
    Media: '{"kind":"union","fields":{},"members":["Photo","Video"]}',
    Photo: '{"kind":"object","fields":{"width":"Int!"}}',
    Product: '{"kind":"object","fields":{"bio":"String","grid":"[[Int!]]","media":"[Media!]!","meta":["JSON",{"query":"JSON"}],"name":"String!","soldAt":"[DateTime!]!","state":"State!"}}',
    ProductBy: '{"kind":"input","fields":{"id":"ID","sku":"String"},"oneOf":true}',
    ProductConnection: '{"kind":"object","fields":{"edges":"[ProductEdge!]!","nodes":"[Product!]!","totalCount":"Int!"}}',
    ProductEdge: '{"kind":"object","fields":{"cursor":"String!","node":"Product!"}}',
    ProductFilter: '{"kind":"input","fields":{"and":"[ProductFilter!]","constructor":"String","name":"Text","not":"ProductFilter","reviews":"ReviewFilter"}}',
    ProductSort: '{"kind":"input","fields":{"name":"Direction","reviews":"ReviewSort"}}',
    Query: '{"kind":"object","fields":{"__schema":"__Schema!","__type":["__Type",{"name":"String!"}],"product":["Product",{"by":"ProductBy!"}],"products":["ProductConnection!",{"filter":"ProductFilter","since":"DateTime","size":"Int!=","sort":"[ProductSort!]"}]}}',
    ReviewFilter: '{"kind":"input","fields":{"body":"Text","or":"[ReviewFilter!]","product":"ProductFilter"}}',
    ReviewSort: '{"kind":"input","fields":{"body":"Direction","product":"ProductSort"}}',
    State: '{"kind":"enum","values":["CLOSED","OPEN"]}',
    String: '{"kind":"scalar"}',
    Subscription: '{"kind":"object","fields":{"sold":"Product!"}}',
    Text: '{"kind":"input","fields":{"eq":"String","in":"[String!]"}}',
    Video: '{"kind":"object","fields":{"seconds":"Float"}}',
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
  roots: {query:"Query";subscription:"Subscription"};
  types: {
    Media: {__typename:"String!"};
    Photo: {__typename:"String!";width:"Int!"};
    Product: {__typename:"String!";bio:"String";grid:"[[Int!]]";media:"[Media!]!";meta:F0;name:"String!";soldAt:"[DateTime!]!";state:"State!"};
    ProductConnection: {__typename:"String!";edges:"[ProductEdge!]!";nodes:"[Product!]!";totalCount:"Int!"};
    ProductEdge: {__typename:"String!";cursor:"String!";node:"Product!"};
    Query: {__typename:"String!";__schema:"__Schema!";__type:F1;product:F2;products:F3};
    Subscription: {__typename:"String!";sold:"Product!"};
    Video: {__typename:"String!";seconds:"Float"};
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
    bio: "String";
    cursor: "String!";
    defaultValue: "String";
    deprecationReason: "String";
    description: "String";
    directives: F5;
    edges: "[ProductEdge!]!";
    enumValues: F6;
    fields: F7;
    grid: "[[Int!]]";
    inputFields: F8;
    interfaces: "[__Type!]";
    isDeprecated: "Boolean!";
    isOneOf: "Boolean";
    isRepeatable: "Boolean!";
    kind: "__TypeKind!";
    locations: "[__DirectiveLocation!]!";
    media: "[Media!]!";
    meta: F0;
    mutationType: "__Type";
    name: "String!"|"String";
    node: "Product!";
    nodes: "[Product!]!";
    ofType: "__Type";
    possibleTypes: "[__Type!]";
    product: F2;
    products: F3;
    queryType: "__Type!";
    seconds: "Float";
    sold: "Product!";
    soldAt: "[DateTime!]!";
    specifiedByURL: "String";
    state: "State!";
    subscriptionType: "__Type";
    totalCount: "Int!";
    type: "__Type!";
    types: "[__Type!]!";
    width: "Int!";
  };
  members: {
    Media: "Photo"|"Video";
  };
  enums: {
    Direction: "ASC"|"DESC";
    State: "CLOSED"|"OPEN";
    __DirectiveLocation: "ARGUMENT_DEFINITION"|"DIRECTIVE_DEFINITION"|"ENUM"|"ENUM_VALUE"|"FIELD"|"FIELD_DEFINITION"|"FRAGMENT_DEFINITION"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"|"INPUT_FIELD_DEFINITION"|"INPUT_OBJECT"|"INTERFACE"|"MUTATION"|"OBJECT"|"QUERY"|"SCALAR"|"SCHEMA"|"SUBSCRIPTION"|"UNION"|"VARIABLE_DEFINITION";
    __TypeKind: "ENUM"|"INPUT_OBJECT"|"INTERFACE"|"LIST"|"NON_NULL"|"OBJECT"|"SCALAR"|"UNION";
  };
  inputs: {
    ProductBy: {id:"ID";sku:"String"};
    ProductFilter: {and:"[ProductFilter!]";constructor:"String";name:"Text";not:"ProductFilter";reviews:"ReviewFilter"};
    ProductSort: {name:"Direction";reviews:"ReviewSort"};
    ReviewFilter: {body:"Text";or:"[ReviewFilter!]";product:"ProductFilter"};
    ReviewSort: {body:"Direction";product:"ProductSort"};
    Text: {eq:"String";in:"[String!]"};
  };
  oneOf: "ProductBy";
  scalars: {
    DateTime: unknown;
    JSON: unknown;
  };
  directives: {
    cached: { on: "FIELD"|"FRAGMENT_DEFINITION"|"QUERY"|"VARIABLE_DEFINITION"; args: {ttl:"Int!"} };
    include: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
    skip: { on: "FIELD"|"FRAGMENT_SPREAD"|"INLINE_FRAGMENT"; args: {if:"Boolean!"} };
  };
}

interface F0 {type:"JSON";args:A0}
interface F1 {type:"__Type";args:A1}
interface F2 {type:"Product";args:A2}
interface F3 {type:"ProductConnection!";args:A3}
interface F4 {type:"[__InputValue!]!";args:A4}
interface F5 {type:"[__Directive!]!";args:A5}
interface F6 {type:"[__EnumValue!]";args:A4}
interface F7 {type:"[__Field!]";args:A4}
interface F8 {type:"[__InputValue!]";args:A4}
interface A0 {query:"JSON"}
interface A1 {name:"String!"}
interface A2 {by:"ProductBy!"}
interface A3 {filter:"ProductFilter";since:"DateTime";size:"Int!=";sort:"[ProductSort!]"}
interface A4 {includeDeprecated:"Boolean="}
interface A5 {includeDeprecated:"Boolean!="}
