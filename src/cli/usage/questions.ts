import { type Command, Option } from 'commander';
import type { Objective } from '../../market/objectives.js';
import type { StepMethod } from '../../questions/step.js';
import {
  addOutputOptions,
  addProofOptions,
  addReadOptions,
  cell,
  limitOption,
  notionOption,
  oneOf,
  positive,
  quotaOption,
  whole,
} from '../options.js';
import { marketCommand, runs } from './command.js';

const MATCHING_FILE = 'a JSON array of [left, right], or a CSV file or workbook with a row a pair';

const objectiveOption = (description: string): Option =>
  oneOf<Objective>('--objective <name>', description, [
    'recommended',
    'rank-sum',
    'best-for-left',
    'best-for-right',
    'worst-rank',
  ]);

const addBundleOptions = (command: Command): Command =>
  command
    .option('--bundle <file>', 'write an audit bundle of the decision, which `qstable verify` re-checks')
    .option('--key <file>', 'sign the bundle with this private key, from `qstable keygen`');

function solve(program: Command): Command {
  const command = marketCommand(program, 'solve', 'find every stable matching, recommend one, and prove it')
    .addOption(quotaOption())
    .addOption(limitOption('how many matchings to list (default: 20; 0 lists none)'))
    .addOption(notionOption('cutoff', 'ordinary', 'pairwise'))
    .addOption(objectiveOption('also choose the best matching for this, among those with the most pairs'))
    .addOption(
      new Option(
        '--matching <file>',
        `take this stable matching as the decision: ${MATCHING_FILE}`,
      ).conflicts('objective'),
    )
    .option(
      '--search-limit <n>',
      'with --notion pairwise, how many matchings to count (default: 10000)',
      positive,
    );
  addOutputOptions(command);
  command
    .option('--csv <file>', 'write the recommended or chosen matching as CSV')
    .option('--matchings-csv <file>', 'write the listed matchings as CSV')
    .option('--outlook-csv <file>', 'write the hiring outlook as CSV')
    .option('--workbook <file>', 'write the decision for a committee, as .xlsx; --matching reads it back');
  addProofOptions(command);
  addBundleOptions(command).option(
    '--smtlib <file>',
    'write the proof obligations as SMT-LIB 2, for a solver of your own',
  );
  runs(command, () => import('../commands/solve.js'));
  return command;
}

function step(program: Command): Command {
  const command = marketCommand(program, 'step', 'show what a change of quota keeps, loses and gains')
    .requiredOption('--from <q>', 'the quota before', positive)
    .requiredOption('--to <q>', 'the quota after', positive)
    .addOption(
      oneOf<StepMethod>(
        '--method <method>',
        "paper is the source paper's algorithm, with a trace of its rounds",
        ['walk', 'paper'],
      ).default('walk'),
    )
    .addOption(limitOption('how many kept, lost and gained matchings to list (default: 20 of each)'));
  addOutputOptions(command);
  command.option('--csv <file>', 'write the step as CSV');
  addProofOptions(command);
  runs(command, () => import('../commands/step.js'));
  return command;
}

function leastDisruption(program: Command): Command {
  const command = marketCommand(
    program,
    'least-disruption',
    'move to a new quota, keeping the most pairs together',
  )
    .requiredOption('--matching <file>', `the matching in force: ${MATCHING_FILE}`)
    .addOption(quotaOption())
    .addOption(notionOption('cutoff', 'ordinary'));
  addOutputOptions(command);
  command.option('--csv <file>', 'write the new matching as CSV');
  addProofOptions(command);
  addBundleOptions(command);
  runs(command, () => import('../commands/least-disruption.js'));
  return command;
}

function fillGaps(program: Command): Command {
  const command = marketCommand(
    program,
    'fill-gaps',
    'keep every pair that can stand, and fill the empty places',
  )
    .requiredOption('--matching <file>', `the matching in force: ${MATCHING_FILE}`)
    .addOption(quotaOption())
    .addOption(notionOption('cutoff', 'ordinary'));
  addOutputOptions(command);
  command.option('--csv <file>', 'write the new matching as CSV');
  command.option('-o, --out <file>', 'write the market with the kept pairs fixed');
  addProofOptions(command);
  addBundleOptions(command);
  runs(command, () => import('../commands/fill-gaps.js'));
  return command;
}

function ladder(program: Command): Command {
  const command = marketCommand(program, 'ladder', 'compare the quotas of a range')
    .option('--from <q>', 'the lowest quota', positive, 1)
    .option('--to <q>', 'the highest quota (default: the seats of the smaller side)', positive);
  addOutputOptions(command);
  runs(command, () => import('../commands/ladder.js'));
  return command;
}

function check(program: Command): Command {
  const command = marketCommand(program, 'check', 'say whether a matching is stable, and if not, why')
    .requiredOption('--matching <file>', MATCHING_FILE)
    .addOption(quotaOption())
    .addOption(notionOption('cutoff', 'ordinary', 'pairwise'))
    .addOption(
      limitOption('how many blocking pairs to list for each notion (default: 50; with --json, 10000)'),
    );
  addOutputOptions(command);
  runs(command, () => import('../commands/check.js'));
  return command;
}

function explain(program: Command): Command {
  const command = marketCommand(
    program,
    'explain',
    "explain one person's result, in words that can be sent to them",
  )
    .requiredOption('--person <id>', 'whose result to explain')
    .option('--side <side>', 'left, right or the name of a side; needed if the id is on both')
    .addOption(quotaOption())
    .addOption(notionOption('cutoff', 'ordinary'))
    .option('--matching <file>', `${MATCHING_FILE} (default: the recommended matching)`)
    .addOption(objectiveOption('explain the best matching for this').conflicts('matching'))
    .option('--discreet', "reveal nothing of other people's choices or standing");
  addOutputOptions(command);
  runs(command, () => import('../commands/explain.js'));
  return command;
}

function letters(program: Command): Command {
  const command = marketCommand(program, 'letters', 'write a letter to everybody about their result')
    .addOption(quotaOption())
    .addOption(notionOption('cutoff', 'ordinary'))
    .option('--matching <file>', `${MATCHING_FILE} (default: the recommended matching)`)
    .addOption(objectiveOption('write about the best matching for this').conflicts('matching'))
    .option('--candid', "add the reasons, which reveal something of other people's lists and merit")
    .option('--template <file>', 'your own wording, with placeholders such as {name} and {result}');
  command
    .optionsGroup('Output:')
    .option('--json', 'print one JSON document')
    .option('--csv <file>', 'write the letters as CSV for a mail merge, and do not print them');
  runs(command, () => import('../commands/letters.js'));
  return command;
}

function grid(program: Command): Command {
  const window = ['from', 'to', 'maxSide', 'sizes'];
  const command = marketCommand(program, 'grid', 'show the market cut at every depth of the two merit lists')
    .option('--from <t,s>', "the window's first cell (default: 1,1)", cell)
    .option('--to <t,s>', "the window's last cell (default: the whole market)", cell)
    .option('--max-side <n>', 'thin the window out to this many rows and columns (default: 16)', whole(2))
    .option('--sizes', "show each cell's size, even where its matchings would fit")
    .addOption(
      new Option('--cell <t,s>', 'list the stable matchings of one cell').argParser(cell).conflicts(window),
    )
    .addOption(limitOption('with --cell, how many matchings to list (default: 20)'))
    .addOption(
      new Option(
        '--matching <file>',
        "show this matching's frontier and the cells where it is stable",
      ).conflicts(['cell', 'sizes']),
    );
  addOutputOptions(command);
  runs(command, () => import('../commands/grid.js'));
  return command;
}

const QUESTIONS = new Map(
  Object.entries({
    solve,
    step,
    'least-disruption': leastDisruption,
    'fill-gaps': fillGaps,
    ladder,
    check,
    explain,
    letters,
    grid,
  }),
);

/** Gives false if there is no such question. */
export function registerQuestion(program: Command, name: string): boolean {
  const question = QUESTIONS.get(name);
  if (question) addReadOptions(question(program));
  return question !== undefined;
}

export function registerQuestions(program: Command): void {
  for (const name of QUESTIONS.keys()) registerQuestion(program, name);
}
