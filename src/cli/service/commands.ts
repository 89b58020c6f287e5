/** Loaded by every run of qstable, so all else is imported when a command needs it. */
import { type Command, Option } from 'commander';
import type { Flags, KeyFlags, MigrateFlags } from './flags.js';

const dataDir = (): Option =>
  new Option(
    '--data-dir <dir>',
    'where the embedded database is kept, without DATABASE_URL (default: .qstable)',
  );
const json = (): Option => new Option('--json', 'print one JSON document');

function registerRoles(program: Command): void {
  const roles = {
    serve: 'Run the API, the dashboard and a worker together',
    api: 'Run the API and the dashboard alone',
    worker: 'Run a worker alone',
  };
  for (const [role, description] of Object.entries(roles) as [keyof typeof roles, string][]) {
    const command = program.command(role).description(description).addOption(dataDir());
    if (role === 'worker') command.option('--health-port <port>', 'answer /healthz and /readyz on this port');
    else {
      command
        .option('--port <port>', 'the port to listen on; 0 takes a free one (default: 4000)')
        .option(
          '--host <host>',
          'the address to listen on; any but loopback needs API keys (default: 127.0.0.1)',
        );
    }
    command.action(async (flags: Flags) => (await import('./roles.js')).runRole(role, flags));
  }
}

function registerKeys(program: Command): void {
  const keys = program.command('keys').description("Make, list and revoke a server's API keys");
  const subcommand = (name: string, description: string): Command =>
    keys.command(name).description(description).addOption(dataDir()).addOption(json());
  subcommand('create', 'Make a key and print it, once')
    .option('--workspace <name>', 'whose markets and runs the key sees (default: default)')
    .option('--read-only', 'the key can look, but not add, run or delete')
    .option('--name <text>', 'a note of who or what holds the key')
    .action(async (flags: KeyFlags) => (await import('./keys.js')).create(flags));
  subcommand('list', 'List the keys, without their secrets').action(async (flags: KeyFlags) =>
    (await import('./keys.js')).list(flags),
  );
  subcommand('revoke', 'Revoke a key, with effect at once')
    .argument('<id>', 'the id that "keys list" shows')
    .action(async (id: string, flags: KeyFlags) => (await import('./keys.js')).revoke(id, flags));
}

function registerBackups(program: Command): void {
  program
    .command('backup')
    .description("Copy a server's markets, runs and keys to a file, while it runs or not")
    .argument('<file>', 'the file to write, or - for standard output')
    .addOption(dataDir())
    .action(async (file: string, flags: Flags) => (await import('./backups.js')).backup(file, flags));
  program
    .command('restore')
    .description('Load a backup into a new data directory or an empty database')
    .argument('<file>', 'the file to read, or - for standard input')
    .addOption(dataDir())
    .action(async (file: string, flags: Flags) => (await import('./backups.js')).restore(file, flags));
}

function registerMigrate(program: Command): void {
  program
    .command('migrate')
    .description("Bring a server's database up to date, as its owner")
    .option('--grant <role>', 'give this Postgres role the rights that the service needs, and no more')
    .addOption(dataDir())
    .action(async (flags: MigrateFlags) => (await import('./migrate.js')).runMigrate(flags));
}

export function registerServiceCommands(program: Command): void {
  registerRoles(program);
  registerKeys(program);
  registerBackups(program);
  registerMigrate(program);
}
