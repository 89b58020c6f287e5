/**
 * A backup is gzipped JSON lines: a header, then for each table its columns and its rows, every value as
 * Postgres prints it. The queue is left out, since it is made again from the tasks.
 */
import { createInterface } from 'node:readline';
import { pipeline as pipe, type Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import pg from 'pg';
import type { Database, Sql } from './database.js';
import { SetupError } from '../service/errors.js';
import { checkVersion, migrate, setUpIfEmpty, storedVersion } from './migrations.js';

const FORMAT = 'qstable-backup';
const FORMAT_VERSION = 1;

/** Each after those that it refers to. */
export const TABLES = [
  'settings',
  'keys',
  'markets',
  'market_chunks',
  'runs',
  'run_chunks',
  'tasks',
  'decisions',
  'decision_chunks',
  'batches',
  'batch_items',
  'tallies',
  'audit_trail',
  'webhook_deliveries',
];

interface Header {
  format: typeof FORMAT;
  version: number;
  schema: number;
  serial: string;
}
type Row = (string | null)[];
type Line = Header | { table: string; columns: string[] } | Row | { end: true };

/** The number of rows in each table. */
export type Contents = Record<string, number>;

async function* dump(sql: Sql, contents: Contents): AsyncGenerator<Line> {
  const [{ serial }] = await sql<{ serial: string }>('SELECT last_value AS serial FROM qstable.serial');
  yield { format: FORMAT, version: FORMAT_VERSION, schema: await storedVersion(sql), serial };
  for (const table of TABLES) {
    const [{ columns }] = await sql<{ columns: string[] | null }>(
      `SELECT array_agg(column_name::text ORDER BY ordinal_position) AS columns
       FROM information_schema.columns WHERE table_schema = 'qstable' AND table_name = $1`,
      [table],
    );
    // An older schema has fewer tables.
    if (!columns) continue;
    yield { table, columns };
    const values = columns.map((column) => `${pg.escapeIdentifier(column)}::text`).join();
    await sql(`DECLARE rows CURSOR FOR SELECT ARRAY[${values}] AS row FROM qstable.${table}`);
    contents[table] = 0;
    for (let rows; (rows = await sql<{ row: Row }>('FETCH 50 FROM rows')).length > 0;) {
      contents[table] += rows.length;
      for (const { row } of rows) yield row;
    }
    await sql('CLOSE rows');
  }
  yield { end: true };
}

/** One consistent snapshot, in the database's own schema, while the service goes on. */
export async function writeBackup(db: Database, out: Writable): Promise<Contents> {
  await db.transaction(setUpIfEmpty);
  const contents = {};
  await db.transaction(async (sql) => {
    await sql('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY');
    async function* text(): AsyncGenerator<string> {
      for await (const line of dump(sql, contents)) yield `${JSON.stringify(line)}\n`;
    }
    await pipeline(text, createGzip({ level: 1 }), out);
  });
  return contents;
}

const damaged = (): SetupError =>
  new SetupError('This is not a qstable backup, or it is damaged or cut short. Nothing was changed.');

async function* readLines(input: Readable): AsyncGenerator<Line> {
  try {
    // A failure of either stream reaches the loop through the second.
    const lines = createInterface({ input: pipe(input, createGunzip(), () => {}) });
    for await (const line of lines) yield JSON.parse(line) as Line;
  } catch {
    throw damaged();
  }
}

async function clear(sql: Sql, header: Header): Promise<void> {
  if (header?.format !== FORMAT) throw damaged();
  if (header.version !== FORMAT_VERSION)
    throw new SetupError('The backup is from a newer version of qstable.');
  checkVersion(header.schema, 'The backup');
  await migrate(sql);
  const used = await sql(
    'SELECT FROM qstable.markets UNION ALL SELECT FROM qstable.keys UNION ALL SELECT FROM qstable.audit_trail LIMIT 1',
  );
  if (used.length > 0) {
    throw new SetupError(
      'This database already holds markets or keys, or an audit trail. Restore into a new data directory or an empty database.',
    );
  }
  await sql('DROP SCHEMA qstable CASCADE');
  await migrate(sql, header.schema);
  await sql(`SELECT setval('qstable.serial', $1)`, [header.serial]);
}

/** All or nothing. The rows go into the schema of their day, which is then migrated like any other. */
export function restoreBackup(db: Database, input: Readable): Promise<Contents> {
  return db.transaction(async (sql) => {
    const lines = readLines(input);
    await clear(sql, (await lines.next()).value as Header);
    const contents: Contents = {};
    let [table, insert, isWhole] = ['', '', false];
    for await (const line of lines) {
      if (Array.isArray(line)) {
        await sql(insert, line);
        contents[table]++;
      } else if ('table' in line) {
        contents[(table = line.table)] = 0;
        insert = `INSERT INTO qstable.${pg.escapeIdentifier(table)} (${line.columns.map(pg.escapeIdentifier).join()})
          VALUES (${line.columns.map((_, k) => `$${k + 1}`).join()})`;
      } else isWhole = true;
    }
    if (!isWhole) throw damaged();
    await migrate(sql);
    return contents;
  });
}
