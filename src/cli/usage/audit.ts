import type { Command } from 'commander';
import { addBudgetOptions, addOutputOptions, addReadOptions, notionOption, quotaOption } from '../options.js';
import { marketCommand, runs } from './command.js';

export function registerAuditCommands(program: Command): void {
  const certify = marketCommand(
    program,
    'certify',
    "say whether somebody else's list is the whole stable set",
  )
    .requiredOption('--claimed <file>', 'the list: JSON as `solve --json` prints it, or CSV')
    .addOption(quotaOption())
    .addOption(notionOption('cutoff', 'ordinary'));
  addOutputOptions(certify);
  addBudgetOptions(certify);
  addReadOptions(certify);
  runs(certify, () => import('../commands/certify.js'));

  const verify = program
    .command('verify')
    .description('prove the claims of an audit bundle again, offline')
    .argument('<bundle>', 'a file from `solve --bundle`, or from a server')
    .option('--key <file>', 'demand a signature by this public key')
    .option('--matching <file>', 'demand that its decision is this published list: CSV, a workbook or JSON')
    .option('--market <files...>', 'demand that it is about the market in these files');
  addOutputOptions(verify);
  verify.option('--smtlib <file>', 'write the proof obligations as SMT-LIB 2, for a solver of your own');
  addBudgetOptions(verify);
  addReadOptions(verify);
  runs(verify, () => import('../commands/verify.js'));

  const keygen = program
    .command('keygen')
    .description('make an Ed25519 key for signing bundles')
    .argument('<file>', 'where to put the private key; the public key goes beside it, with .pub added')
    .option('--json', 'print one JSON document');
  runs(keygen, () => import('../commands/keygen.js'));
}
