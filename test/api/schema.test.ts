import { readFileSync } from 'node:fs';
import {
  buildSchema,
  findBreakingChanges,
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isObjectType,
  isSpecifiedScalarType,
  printSchema,
} from 'graphql';
import { expect, test } from 'vitest';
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
    return isObjectType(type)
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
