import type { InputFieldRef } from '@pothos/core';
import { READ_FLAGS, type ReadFlag } from '../../market/read/flags.js';
import { builder, type Types } from './builder.js';

export const ReadOptionsInput = builder.inputType('ReadOptionsInput', {
  description: "How to read files where that cannot be told from them. These are the command line's flags.",
  fields: (t) => {
    const fieldOf = ({ kind, choices, description: text }: ReadFlag): InputFieldRef<Types, unknown> => {
      const description = choices ? `${text} (one of: ${choices.join(', ')})` : text;
      if (kind === 'list') return t.stringList({ description });
      return kind === 'integer' ? t.int({ description }) : t.string({ description });
    };
    return Object.fromEntries(READ_FLAGS.map((flag) => [flag.key, fieldOf(flag)]));
  },
});

const ReadOptionKind = builder.enumType('ReadOptionKind', {
  description: "The type of a reading option's value.",
  values: {
    TEXT: { value: 'text', description: 'One text.' },
    INTEGER: { value: 'integer', description: 'A positive integer.' },
    LIST: { value: 'list', description: 'One text or several.' },
  } as const,
});

const ReadOption = builder.objectRef<ReadFlag>('ReadOption').implement({
  description: 'One option for reading files.',
  fields: (t) => ({
    key: t.exposeString('key', { description: 'Its name in `ReadOptionsInput` and in an upload.' }),
    flag: t.exposeString('flag', { description: 'Its name on the command line, which error messages use.' }),
    kind: t.expose('kind', { type: ReadOptionKind, description: 'The type of its value.' }),
    isFile: t.boolean({
      description: 'Whether its value is the name of one of the files that are sent.',
      resolve: ({ isFile = false }) => isFile,
    }),
    choices: t.exposeStringList('choices', {
      nullable: true,
      description: 'The values that it takes, if they are few.',
    }),
    description: t.exposeString('description', { description: 'What it does.' }),
  }),
});

builder.queryField('readOptions', (t) =>
  t.field({
    type: [ReadOption],
    description: 'The options for reading files, to build a form from.',
    resolve: () => READ_FLAGS,
  }),
);
