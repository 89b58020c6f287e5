#!/usr/bin/env node
// Loading a hundred small modules takes longer than solving a small market, so the build also bundles `solve`.
// Every other command, and so all that an auditor runs, is loaded file by file, as it is written.
import { existsSync } from 'node:fs';

const bundle = new URL('./bundled-run.js', import.meta.url);

await import(process.argv[2] === 'solve' && existsSync(bundle) ? bundle.href : './run.js');
