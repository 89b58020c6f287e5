/**
 * Records what a release stores and answers: node test/released/record.js BUILT_CHECKOUT_OF_THE_RELEASE
 * It needs pg_dump in QSTABLE_POSTGRES_BIN, and replaces no recording.
 */
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { FIXTURES } from './fixtures.js';
import { recordCommands, recordLibrary } from './record-commands.js';
import { recordService } from './record-service.js';

const release = resolve(process.argv[2]);
const recorders = { commands: recordCommands, library: recordLibrary, service: recordService };

for (const [name, record] of Object.entries(recorders)) {
  const file = join(FIXTURES, `${name}.json.gz`);
  if (!existsSync(file))
    writeFileSync(file, gzipSync(JSON.stringify(await record(release), null, 1), { level: 9 }));
}
