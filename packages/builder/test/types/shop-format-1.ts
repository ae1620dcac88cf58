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
    Media: {__typename:F0};
    Photo: {__typename:F0;width:F1};
    Product: {__typename:F0;bio:F2;grid:F3;media:F4;meta:F5;name:F0;soldAt:F6;state:F7};
    ProductConnection: {__typename:F0;edges:F8;nodes:F9;totalCount:F1};
    ProductEdge: {__typename:F0;cursor:F0;node:F10};
    Query: {__typename:F0;__schema:F11;__type:F12;product:F13;products:F14};
    Subscription: {__typename:F0;sold:F10};
    Video: {__typename:F0;seconds:F15};
    __Directive: {__typename:F0;args:F16;deprecationReason:F2;description:F2;isDeprecated:F17;isRepeatable:F17;locations:F18;name:F0};
    __EnumValue: {__typename:F0;deprecationReason:F2;description:F2;isDeprecated:F17;name:F0};
    __Field: {__typename:F0;args:F16;deprecationReason:F2;description:F2;isDeprecated:F17;name:F0;type:F19};
    __InputValue: {__typename:F0;defaultValue:F2;deprecationReason:F2;description:F2;isDeprecated:F17;name:F0;type:F19};
    __Schema: {__typename:F0;description:F2;directives:F20;mutationType:F21;queryType:F19;subscriptionType:F21;types:F22};
    __Type: {__typename:F0;description:F2;enumValues:F23;fields:F24;inputFields:F25;interfaces:F26;isOneOf:F27;kind:F28;name:F2;ofType:F21;possibleTypes:F26;specifiedByURL:F2};
  };
  fields: {
    __schema: F11;
    __type: F12;
    __typename: F0;
    args: F16;
    bio: F2;
    cursor: F0;
    defaultValue: F2;
    deprecationReason: F2;
    description: F2;
    directives: F20;
    edges: F8;
    enumValues: F23;
    fields: F24;
    grid: F3;
    inputFields: F25;
    interfaces: F26;
    isDeprecated: F17;
    isOneOf: F27;
    isRepeatable: F17;
    kind: F28;
    locations: F18;
    media: F4;
    meta: F5;
    mutationType: F21;
    name: F0|F2;
    node: F10;
    nodes: F9;
    ofType: F21;
    possibleTypes: F26;
    product: F13;
    products: F14;
    queryType: F19;
    seconds: F15;
    sold: F10;
    soldAt: F6;
    specifiedByURL: F2;
    state: F7;
    subscriptionType: F21;
    totalCount: F1;
    type: F19;
    types: F22;
    width: F1;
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

interface F0 {type:"String!";name:"String";args:A0}
interface F1 {type:"Int!";name:"Int";args:A0}
interface F2 {type:"String";name:"String";args:A0}
interface F3 {type:"[[Int!]]";name:"Int";args:A0}
interface F4 {type:"[Media!]!";name:"Media";args:A0}
interface F5 {type:"JSON";name:"JSON";args:A1}
interface F6 {type:"[DateTime!]!";name:"DateTime";args:A0}
interface F7 {type:"State!";name:"State";args:A0}
interface F8 {type:"[ProductEdge!]!";name:"ProductEdge";args:A0}
interface F9 {type:"[Product!]!";name:"Product";args:A0}
interface F10 {type:"Product!";name:"Product";args:A0}
interface F11 {type:"__Schema!";name:"__Schema";args:A0}
interface F12 {type:"__Type";name:"__Type";args:A2}
interface F13 {type:"Product";name:"Product";args:A3}
interface F14 {type:"ProductConnection!";name:"ProductConnection";args:A4}
interface F15 {type:"Float";name:"Float";args:A0}
interface F16 {type:"[__InputValue!]!";name:"__InputValue";args:A5}
interface F17 {type:"Boolean!";name:"Boolean";args:A0}
interface F18 {type:"[__DirectiveLocation!]!";name:"__DirectiveLocation";args:A0}
interface F19 {type:"__Type!";name:"__Type";args:A0}
interface F20 {type:"[__Directive!]!";name:"__Directive";args:A6}
interface F21 {type:"__Type";name:"__Type";args:A0}
interface F22 {type:"[__Type!]!";name:"__Type";args:A0}
interface F23 {type:"[__EnumValue!]";name:"__EnumValue";args:A5}
interface F24 {type:"[__Field!]";name:"__Field";args:A5}
interface F25 {type:"[__InputValue!]";name:"__InputValue";args:A5}
interface F26 {type:"[__Type!]";name:"__Type";args:A0}
interface F27 {type:"Boolean";name:"Boolean";args:A0}
interface F28 {type:"__TypeKind!";name:"__TypeKind";args:A0}
interface A0 {}
interface A1 {query:"JSON"}
interface A2 {name:"String!"}
interface A3 {by:"ProductBy!"}
interface A4 {filter:"ProductFilter";since:"DateTime";size:"Int!=";sort:"[ProductSort!]"}
interface A5 {includeDeprecated:"Boolean="}
interface A6 {includeDeprecated:"Boolean!="}
