#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { BUNDLED_COMMANDS } from './bundled.js';

const bundle = new URL('./bundled-run.js', import.meta.url);

await import(BUNDLED_COMMANDS.includes(process.argv[2]) && existsSync(bundle) ? bundle.href : './run.js');
