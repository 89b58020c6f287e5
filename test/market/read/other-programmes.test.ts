import { expect, it } from 'vitest';
import { read, refusal, written } from '../files.js';
import { OTHER_PROGRAMMES } from './other-programmes.js';

it.each(OTHER_PROGRAMMES.map(([shape, files, expected, options = {}]) => [shape, files, expected, options]))(
  '%s',
  async (_, files, expected, options) => {
    if (expected instanceof RegExp) expect(await refusal(read(files, options))).toMatch(expected);
    else expect(written(await read(files, options))).toBe(expected);
  },
);
