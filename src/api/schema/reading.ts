import {
  COLUMN_ROLES,
  type ColumnReading as ColumnShape,
  type ColumnRole as Role,
} from '../../market/columns.js';
import type { UnknownName } from '../../market/notes.js';
import type { ColumnPreview, Preview, SidePreview, TablePreview } from '../../market/read/preview.js';
import { builder } from './builder.js';
import { FileInput } from './inputs.js';
import { ReadOptionsInput } from './read-options.js';
import { Problem, Warning } from './vocabulary.js';

const ColumnRole = builder.enumType('ColumnRole', {
  description: 'What a column is for. The option `column` takes these in small letters.',
  values: Object.fromEntries(
    Object.entries(COLUMN_ROLES).map(([role, text]) => [
      role.toUpperCase(),
      { value: role as Role, description: `${text[0].toUpperCase()}${text.slice(1)}.` },
    ]),
  ),
});

const ColumnUse = builder.enumType('ColumnUse', {
  description: 'Whether a column counts.',
  values: {
    USED: { value: 'used', description: 'It is part of the market.' },
    CARRIED: { value: 'carried', description: "It is among people's details, and decides nothing." },
    IGNORED: { value: 'ignored', description: 'It is left out.' },
  } as const,
});

export const ColumnReading = builder.objectRef<ColumnShape>('ColumnReading').implement({
  description: 'What became of a column, or of neighbouring columns that each rate a person.',
  fields: (t) => ({
    file: t.exposeString('file', { description: "The file's name." }),
    sheet: t.exposeString('sheet', { nullable: true, description: 'Null outside a workbook.' }),
    column: t.exposeString('column', { description: 'A letter, such as `C`, or a range, such as `D:H`.' }),
    header: t.exposeString('header', {
      nullable: true,
      description: "Its header, without any person's name.",
    }),
    role: t.expose('role', { type: ColumnRole, description: 'What it was read as.' }),
    use: t.expose('use', { type: ColumnUse, description: 'Whether it counts.' }),
  }),
});

const ColumnPreviewType = builder.objectRef<ColumnPreview>('ColumnPreview').implement({
  description: 'A column, and what it was taken for.',
  fields: (t) => ({
    column: t.exposeString('column', { description: 'Its letter.' }),
    header: t.exposeString('header', { nullable: true, description: 'Null if it has none.' }),
    role: t.expose('role', { type: ColumnRole, description: 'What it was read as, or guessed to be.' }),
    use: t.expose('use', { type: ColumnUse, description: 'Whether it counts.' }),
    reference: t.exposeString('reference', {
      description: 'Add `=` and a role, and the option `column` gives it that role.',
    }),
  }),
});

const RowPreview = builder.objectRef<TablePreview['rows'][number]>('RowPreview').implement({
  description: 'One row of a table.',
  fields: (t) => ({
    number: t.exposeInt('number', { description: 'As a spreadsheet shows it.' }),
    cells: t.exposeStringList('cells', { description: 'One for each column shown, cut at 200 characters.' }),
  }),
});

const TablePreviewType = builder.objectRef<TablePreview>('TablePreview').implement({
  description: 'The top of a table.',
  fields: (t) => ({
    file: t.exposeString('file', { description: "The file's name." }),
    sheet: t.exposeString('sheet', { nullable: true, description: 'Null outside a workbook.' }),
    kind: t.exposeString('kind', { description: 'A layout, `bare`, `people`, `rules` or `unknown`.' }),
    why: t.exposeString('why', { nullable: true, description: 'What shows that it is of that kind.' }),
    headerRow: t.exposeInt('headerRow', { nullable: true, description: 'Null if it has no header.' }),
    rowCount: t.exposeInt('rowCount', { description: 'How many rows stand under the header.' }),
    columnCount: t.exposeInt('columnCount', { description: 'How many columns it has.' }),
    columns: t.expose('columns', { type: [ColumnPreviewType], description: 'The first 100.' }),
    rows: t.expose('rows', { type: [RowPreview], description: 'The first 8.' }),
  }),
});

const SidePreviewType = builder.objectRef<SidePreview>('SidePreview').implement({
  description: 'A side, as far as reading got.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'What it is called.' }),
    people: t.exposeInt('people', { description: 'How many people it has.' }),
  }),
});

const UnknownNameType = builder.objectRef<UnknownName>('UnknownName').implement({
  description: 'A name that has no row of its own, which the option `rename` can correct.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'As it was written.' }),
    message: t.exposeString('message', { description: 'The message of the problems that are about it.' }),
    candidates: t.exposeStringList('candidates', {
      description: 'Everybody on the side on which it was sought. Empty if there are over 1,000.',
    }),
  }),
});

const FilesPreview = builder.objectRef<Preview>('FilesPreview').implement({
  description: 'What reading some files would come to.',
  fields: (t) => ({
    tables: t.expose('tables', {
      type: [TablePreviewType],
      description: 'Empty for JSON and the research formats.',
    }),
    sides: t.expose('sides', {
      type: [SidePreviewType],
      description: 'Left and right. Empty if reading stopped before it knew them.',
    }),
    unknownNames: t.expose('unknownNames', {
      type: [UnknownNameType],
      description: 'For a menu of who was meant.',
    }),
    problems: t.expose('problems', { type: [Problem], description: 'Empty if the files make a market.' }),
    warnings: t.expose('warnings', { type: [Warning], description: 'What was odd, as far as reading got.' }),
    commandLine: t.exposeString('commandLine', {
      description: 'The command that reads these files in this way.',
    }),
  }),
});

builder.mutationField('previewFiles', (t) =>
  t.field({
    type: FilesPreview,
    description:
      'Reads files as `readMarket` does and stores nothing. It answers even if they are refused. Large files are better sent to `POST /api/previews`.',
    args: {
      files: t.arg({ type: [FileInput], required: true, description: 'All the files of one market.' }),
      options: t.arg({
        type: ReadOptionsInput,
        description: 'For files that can be read in more than one way.',
      }),
    },
    resolve: (_, { files, options }, context) => context.read('previewInline', files, options),
  }),
);
