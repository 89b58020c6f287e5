import { reportFailure } from './failure.js';
import { buildProgram } from './program.js';

const wantsJson = process.argv.includes('--json');

// A failed write is handled where it is made. Unheard, the stream's own event would end the process.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.on('uncaughtException', (error) => {
  void reportFailure(error, wantsJson).then((status) => process.exit(status));
});

try {
  await buildProgram(process.argv[2]).parseAsync();
} catch (error) {
  process.exitCode = await reportFailure(error, wantsJson);
}
