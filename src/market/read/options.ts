import * as z from 'zod/mini';
import { isRecord } from '../native-draft.js';
import { InputError } from '../problems.js';
import { type ReadOptions, READ_FLAGS, type ReadFlag } from './flags.js';

function schemaOf({ kind, choices, isFile }: ReadFlag): z.ZodMiniType {
  if (choices) return z.enum(choices, `This must be one of: ${choices.join(', ')}.`);
  // A path, or two names with "=" between them, may be longer than a name.
  const longest = isFile || kind === 'list' ? 1024 : 256;
  const mustBeText = `This must be text of 1 to ${longest} characters.`;
  const text = z.string(mustBeText).check(z.minLength(1, mustBeText), z.maxLength(longest, mustBeText));
  if (kind === 'list') return z.array(text, 'This must be a list of texts.');
  const mustBeWhole = 'This must be a positive integer.';
  return kind === 'integer' ? z.int(mustBeWhole).check(z.positive(mustBeWhole)) : text;
}

const optionsSchema = z.lazy(() =>
  z.strictObject(
    Object.fromEntries(READ_FLAGS.map((flag) => [flag.key, z.optional(schemaOf(flag))])),
    `The options for reading are: ${READ_FLAGS.map(({ key }) => key).join(', ')}.`,
  ),
) as z.ZodMiniType<ReadOptions>;

/** As a command line or a URL gives a value: digits for a number, and one text for a list of one. */
function typed(key: string, value: unknown): unknown {
  const kind = READ_FLAGS.find((flag) => flag.key === key)?.kind;
  if (kind === 'integer' && typeof value === 'string' && /^\d+$/.test(value)) return Number(value);
  if (kind === 'list' && typeof value === 'string') return [value];
  return kind === 'text' && typeof value === 'number' ? String(value) : value;
}

/** Validates options from outside. Null stands for an option that is not given. */
export function checkReadOptions(value: unknown): ReadOptions {
  const given =
    typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(
          Object.entries(value ?? {})
            .filter(([, each]) => each !== null && each !== undefined)
            .map(([key, each]) => [key, typed(key, each)]),
        )
      : value;
  if (isRecord(given) && Object.keys(given).length === 0) return {};
  const { data, error } = optionsSchema.safeParse(given ?? {});
  if (!error) return data;
  throw new InputError(
    error.issues.map(({ path, message }) => ({
      place: READ_FLAGS.find(({ key }) => key === path[0])?.flag ?? 'options',
      message,
    })),
  );
}
