import { type Command, Option } from 'commander';
import { MARKET_KINDS } from '../../market/generate/options.js';
import { SIDES } from '../../market/roster.js';
import { addReadOptions, decimal, oneOf, positive, quotaList, secondsOption, z3Option } from '../options.js';
import { marketCommand, runs } from './command.js';

function addMarketOutput(command: Command): void {
  command
    .option('-o, --out <file>', 'write the market to a file')
    .addOption(new Option('--json', 'the market is always JSON').hideHelp().conflicts('out'));
}

export function registerDataCommands(program: Command): void {
  const convert = marketCommand(
    program,
    'convert',
    'print any supported input as a native market, ties broken',
  );
  convert.option('-q, --quota <q>', 'a quota to record in the market', positive);
  convert.option('--keep-ties', 'give the lists as written, with their ties');
  addMarketOutput(convert);
  addReadOptions(convert);
  runs(convert, () => import('../commands/convert.js'));

  const side = 'left, right or the name of a side, where an id is on both';
  const revise = marketCommand(program, 'revise', 'print a market with changes made, as a native market')
    .option('--withdraw <person>', 'somebody who withdrew; may be repeated', (id, ids: string[] = []) => [
      ...ids,
      id,
    ])
    .option('--side <side>', side)
    .option('--changes <file>', 'a JSON array of changes, which are made before any withdrawal');
  addMarketOutput(revise);
  addReadOptions(revise);
  runs(revise, () => import('../commands/revise.js'));

  const erase = marketCommand(
    program,
    'erase',
    'print a market with a pseudonym for one person, and none of their details',
  )
    .requiredOption('--person <id>', 'whom to erase')
    .option('--side <side>', side);
  addMarketOutput(erase);
  addReadOptions(erase);
  runs(erase, () => import('../commands/erase.js'));

  const generate = program
    .command('generate')
    .description('print a seeded random market')
    .option('--left <n>', 'the size of the left side', positive, 16)
    .option('--right <m>', 'the size of the right side (default: as the left)', positive)
    .option(
      '--list-length <k>',
      'how many each agent without capacities lists (default: everybody)',
      positive,
    )
    .option('--capacity <n>', 'the seats of each agent on one side (default: 1)', positive)
    .addOption(oneOf('--capacity-side <side>', 'the side with those seats (default: right)', SIDES))
    .addOption(oneOf('--kind <kind>', 'how lists are drawn', MARKET_KINDS).default('uniform'))
    .option(
      '--correlation <c>',
      'for correlated, popular-merit and admissions, from 0 to 1 (default: 0.5)',
      decimal,
    )
    .option('--seed <seed>', 'any text; the same seed gives the same market (default: 1)')
    .option('-q, --quota <q>', 'a quota to record in the market', positive);
  addMarketOutput(generate);
  runs(generate, () => import('../commands/generate.js'));

  const submit = program
    .command('submit')
    .description('solve and certify many markets, or many quotas, on a server')
    .argument('<files...>', 'a market a file; they may be gzipped')
    .addOption(
      new Option('--url <url>', "the server's address").env('QSTABLE_URL').default('http://127.0.0.1:4000'),
    )
    .addOption(
      new Option('--api-key <key>', 'a read-write key, if the server wants one').env('QSTABLE_API_KEY'),
    )
    .option(
      '-q, --quota <list>',
      "quotas and ranges, such as 2,5,10-20 (default: each market's own)",
      quotaList,
    )
    .addOption(
      oneOf('--notion <notion>', 'ordinary solves each market with no quota (default: cutoff)', [
        'cutoff',
        'ordinary',
      ]),
    )
    .option('--together', 'read all the files as one market')
    .option('--no-wait', "print the batch's id, and leave it running")
    .option('--json', 'print one JSON document, when the batch ends')
    .optionsGroup('Cross-check:')
    .addOption(z3Option())
    .addOption(secondsOption());
  addReadOptions(submit);
  runs(submit, () => import('../commands/submit.js'));
}
