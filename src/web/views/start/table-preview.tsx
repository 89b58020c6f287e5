import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ColumnPreview, TablePreview } from '../../client/upload.js';
import { clipped, counted, figure, withoutOverrides } from '../../wording.js';
import { halvesOf, itemsOf, type ValuesProps, withItem, withoutSheet } from './option-values.js';
import { ROLE_GROUPS, roleWords } from './option-words.js';

const KINDS: Partial<Record<string, string>> = {
  roster: 'A row for each person, with their choices',
  lists: 'Names, each with a list',
  form: 'A survey’s ranking grid',
  ratings: 'A row for each rating',
  matrices: 'A grid of scores or ranks',
  bare: 'A grid of numbers with no names',
  people: 'Facts about people or places, with no choices',
  rules: 'Pairs that are fixed or forbidden',
};

const USES = { used: 'Used', carried: 'Carried along', ignored: 'Ignored' } as const;
const [FIRST_COLUMNS, FIRST_ROWS, MOST_NAMED] = [12, 5, 8];

const nameOf = ({ header, column }: ColumnPreview): string => header ?? `column ${column}`;

interface Props extends ValuesProps {
  table: TablePreview;
}

function RoleMenu({ table, column, values, onChange }: Props & { column: ColumnPreview }): JSX.Element {
  const chosen = itemsOf(values, 'column')
    .map((item) => halvesOf('column', item))
    .find(([reference]) => reference === column.reference)?.[1];
  const choices = table.columns.filter(({ role }) => role === 'choice').length;
  const numbered = Array.from({ length: choices > 0 ? choices + 1 : 0 }, (_, at) => `choice ${at + 1}`);
  return (
    <select
      aria-label={`Role of ${nameOf(column)} in ${table.sheet ?? table.file}`}
      value={chosen ?? column.role}
      onChange={({ currentTarget }) =>
        onChange(withItem(values, 'column', `${column.reference}=${currentTarget.value}`))
      }
    >
      {Object.entries(ROLE_GROUPS).map(([label, roles]) => (
        <optgroup label={label}>
          {Object.entries(roles).map(([role, words]) => (
            <option value={role}>{words}</option>
          ))}
        </optgroup>
      ))}
      <optgroup label="If choices do not run from left to right">
        {[...new Set([...numbered, ...(chosen?.startsWith('choice ') ? [chosen] : [])])].map((role) => (
          <option value={role}>{roleWords(role)}</option>
        ))}
      </optgroup>
    </select>
  );
}

function Uses({ table: { columns, columnCount } }: Pick<Props, 'table'>): JSX.Element {
  return (
    <ul class="uses small">
      {Object.entries(USES).map(([use, words]) => {
        const names = columns.filter((each) => each.use === use).map((each) => clipped(nameOf(each), 40));
        const more = names.length - MOST_NAMED;
        return (
          names.length > 0 && (
            <li class={use}>
              <strong>{words}:</strong> {withoutOverrides(names.slice(0, MOST_NAMED).join(', '))}
              {more > 0 && ` and ${figure(more)} more`}
            </li>
          )
        );
      })}
      {columnCount > columns.length && <li>Only the first {columns.length} columns are described here.</li>}
    </ul>
  );
}

/** The first rows of a table, under a menu of roles for each column. `sheets` are all that are being read. */
export function TableWithRoles({ sheets, ...props }: Props & { sheets: readonly string[] }): JSX.Element {
  const { file, sheet, kind, headerRow, rowCount, columnCount, rows } = props.table;
  const [isWhole, setWhole] = useState(false);
  const columns = props.table.columns.slice(0, isWhole ? undefined : FIRST_COLUMNS);
  const title = sheet === null ? file : `${file}, sheet ${sheet}`;
  return (
    <div class="stack tight divided">
      <div class="row spread">
        <div>
          <h3>
            <bdi>{title}</bdi>
          </h3>
          <p class="muted small">
            {KINDS[kind] ?? 'Not recognised yet'} · {counted(rowCount, 'row')} ·{' '}
            {counted(columnCount, 'column')}
          </p>
        </div>
        {sheet !== null && sheets.length > 1 && (
          <button
            type="button"
            class="button quiet"
            aria-label={`Leave out this sheet: ${sheet}`}
            onClick={() => props.onChange(withoutSheet(props.values, sheets, sheet))}
          >
            Leave out this sheet
          </button>
        )}
      </div>
      <div class="first-rows">
        <table aria-label={`First rows of ${title}`}>
          <thead>
            <tr>
              <td />
              {columns.map((column) => (
                <td class={column.use}>
                  <RoleMenu column={column} {...props} />
                </td>
              ))}
            </tr>
            <tr>
              <td>{headerRow}</td>
              {columns.map(({ column, header, use }) => (
                <th scope="col" class={use} title={header ?? undefined}>
                  <span class="letter">{column}</span> <bdi>{header}</bdi>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, FIRST_ROWS).map(({ number, cells }) => (
              <tr>
                <th scope="row">{number}</th>
                {columns.map(({ use }, at) => (
                  <td class={use}>
                    <bdi>{cells[at]}</bdi>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div class="row spread">
        <Uses table={props.table} />
        {props.table.columns.length > FIRST_COLUMNS && (
          <button type="button" class="button quiet" onClick={() => setWhole(!isWhole)}>
            {isWhole
              ? 'Show fewer columns'
              : `Show ${props.table.columns.length - FIRST_COLUMNS} more columns`}
          </button>
        )}
      </div>
    </div>
  );
}
