import { readFileSync } from 'node:fs';
import {
  buildSchema,
  findBreakingChanges,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isSpecifiedScalarType,
  printSchema,
} from 'graphql';
import { describe, expect, test } from 'vitest';
import { apolloCacheConfig } from '../../src/api/client-caches.js';
import { schema } from '../../src/api/schema/index.js';

const RELEASED = '../fixtures/released.graphql';
const sdlOf = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

test('schema.graphql is current (update it with `npx vitest run test/api/schema.test.ts -u`)', async () => {
  await expect(`${printSchema(schema)}\n`).toMatchFileSnapshot('../../schema.graphql');
});

test('nothing that was released is broken', () => {
  expect(findBreakingChanges(buildSchema(sdlOf(RELEASED)), schema)).toEqual([]);
});

test('that check sees a field that is removed, or becomes nullable', () => {
  const released = sdlOf(RELEASED);
  for (const [from, to] of [
    ['maximalPairs: [Cell!]!', 'corners: [Cell!]!'],
    ['progress: Float!', 'progress: Float'],
  ]) {
    expect(findBreakingChanges(buildSchema(released), buildSchema(released.replace(from, to)))).toHaveLength(
      1,
    );
  }
});

test('the core keeps its types to the letter', () => {
  const core = buildSchema(sdlOf('core.graphql'));
  expect(findBreakingChanges(core, schema)).toEqual([]);
  const typesOf = (of) =>
    Object.values(core.getTypeMap())
      .filter((type) => 'getFields' in type)
      .flatMap((type) =>
        Object.keys(type.getFields()).map(
          (name) => `${type}.${name}: ${of.getType(type.name).getFields()[name].type}`,
        ),
      );
  expect(typesOf(schema)).toEqual(typesOf(core));
});

test('every type, field, argument and enum value has a description', () => {
  const partsOf = (type) => {
    if (isEnumType(type)) return type.getValues();
    if (isInputObjectType(type)) return Object.values(type.getFields());
    return isObjectType(type) || isInterfaceType(type)
      ? Object.values(type.getFields()).flatMap((field) => [field, ...field.args])
      : [];
  };
  const bare = Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type))
    .flatMap((type) =>
      [type, ...partsOf(type)].filter((part) => !part.description).map((part) => `${type}.${part.name}`),
    );
  expect(bare).toEqual([]);
});

describe('client caches take `id` to be unique', () => {
  const nodes = schema.getPossibleTypes(schema.getType('Node'));
  const othersWithId = (of) =>
    Object.values(of.getTypeMap()).filter(
      (type) =>
        isObjectType(type) && 'id' in type.getFields() && !nodes.some(({ name }) => name === type.name),
    );

  test('so only a Node has one: call it `personId`, or see asNode in src/api/schema/node.ts', () => {
    const released = othersWithId(buildSchema(sdlOf(RELEASED))).map(String);
    expect(released).toHaveLength(7);
    expect(othersWithId(schema).map(String).sort()).toEqual(released.sort());
    for (const type of othersWithId(schema)) {
      expect(type.getFields().id.deprecationReason).toContain('personId');
      expect(String(type.getFields().personId.type)).toBe('String!');
      expect(apolloCacheConfig.typePolicies[type.name].keyFields).toBe(false);
    }
  });

  test('and src/api/client-caches.ts lists every Node, and no type that is gone', () => {
    const { possibleTypes, typePolicies } = apolloCacheConfig;
    expect([...possibleTypes.Node].sort()).toEqual(nodes.map(String).sort());
    const isPlain = (name) => schema.getType(name) && !possibleTypes.Node.includes(name);
    expect(Object.keys(typePolicies).filter((name) => !isPlain(name))).toEqual([]);
  });
});
