import SchemaBuilder from '@pothos/core';
import type { Context } from '../context.js';

export interface Options {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    BigCount: { Input: never; Output: bigint | string };
    DateTime: { Input: never; Output: Date };
  };
}

export type Types = PothosSchemaTypes.ExtendDefaultTypes<Options>;

export const builder = new SchemaBuilder<Options>({ defaultFieldNullability: false });

/** The extensions of a field that a thread or the store answers. Any other field costs 1. */
export const COSTLY = { cost: 50 };

builder.queryType({ description: 'Reads markets, runs and their results.' });
builder.mutationType({
  description: 'Stores markets and starts runs. A read-only key may use none of these.',
});
builder.subscriptionType({ description: 'Follows work as it goes, over server-sent events or a WebSocket.' });

builder.scalarType('BigCount', {
  description: 'A whole number of any size, as a string of decimal digits.',
  serialize: String,
});

builder.scalarType('DateTime', {
  description: 'A time in UTC, in the format of ISO 8601.',
  serialize: (date) => date.toISOString(),
});
