import type { Sql } from './database.js';

export async function readSetting(sql: Sql, name: string): Promise<string | null> {
  const rows = await sql<{ value: string }>('SELECT value FROM qstable.settings WHERE name = $1', [name]);
  return rows[0]?.value ?? null;
}

/** The first value stays, and is what every caller gets. */
export async function setOnce(sql: Sql, name: string, value: string): Promise<string> {
  const known = await readSetting(sql, name);
  if (known !== null) return known;
  const [row] = await sql<{ value: string }>(
    `INSERT INTO qstable.settings (name, value) VALUES ($1, $2)
     ON CONFLICT (name) DO UPDATE SET value = settings.value RETURNING value`,
    [name, value],
  );
  return row.value;
}
