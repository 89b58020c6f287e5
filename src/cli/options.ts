import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CertifyOptions } from '../certificate/certify.js';
import { MAX_QUOTA } from '../market/quota.js';
import { READ_FLAGS, type ReadOptions } from '../market/read/flags.js';
import type { Cell } from '../market/result.js';
import type { Notion } from '../market/result.js';

export interface OutputFlags {
  readonly json?: boolean;
  readonly all?: boolean;
}

export interface MarketFlags extends OutputFlags, ReadOptions {
  readonly quota?: number;
  readonly notion?: Notion;
}

export interface ProofFlags extends Omit<CertifyOptions, 'onProgress'> {
  readonly certify?: boolean;
}

export function whole(least: number, most = MAX_QUOTA): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const kind = least === 1 ? 'a positive integer' : `an integer, ${least} or more`;
    throw new InvalidArgumentError(
      `It must be ${kind}${Number(text) > most ? `, and at most ${most}` : ''}.`,
    );
  };
}

export const positive = whole(1);

export function decimal(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a number, such as 0.5.');
}

export function cell(text: string): Cell {
  const [, left, right] = /^\(?(\d+), ?(\d+)\)?$/.exec(text) ?? [];
  if (left) return [Number(left), Number(right)];
  throw new InvalidArgumentError('A cell is two merit ranks, left then right, such as 2,3.');
}

const MOST_QUOTAS = 10_000;

/** Quotas and ranges of them, such as 2,5,10-20, added to those of an earlier flag. */
export function quotaList(text: string, earlier: readonly number[] = []): number[] {
  const quotas = new Set(earlier);
  for (const part of text.split(',')) {
    const [from, to = from, ...rest] = part.split('-').map((end) => positive(end.trim()));
    if (to < from || rest.length > 0) throw new InvalidArgumentError('A range goes upwards, such as 10-20.');
    if (quotas.size + to - from >= MOST_QUOTAS)
      throw new InvalidArgumentError(`Give at most ${MOST_QUOTAS} quotas.`);
    for (let quota = from; quota <= to; quota++) quotas.add(quota);
  }
  return [...quotas];
}

export function oneOf<Value extends string>(
  flags: string,
  description: string,
  values: readonly Value[],
): Option {
  return new Option(flags, description).choices(values);
}

export const quotaOption = (): Option =>
  new Option(
    '-q, --quota <q>',
    "the most pairs that can be hired (default: the market's own, or else no quota)",
  ).argParser(positive);

export const notionOption = (...notions: Notion[]): Option =>
  oneOf<Notion>(
    '--notion <notion>',
    'the notion of stability (default: cutoff with a quota, and ordinary without one)',
    notions,
  );

export const limitOption = (description: string): Option =>
  new Option('--limit <n>', description).argParser(whole(0));

export const z3Option = (): Option =>
  oneOf<NonNullable<CertifyOptions['z3']>>(
    '--z3 <when>',
    "when Z3 runs; auto, the default, goes by the market's size",
    ['auto', 'always', 'never'],
  );

export const secondsOption = (): Option =>
  new Option('--seconds <s>', "Z3's time budget (default: 60)").argParser((text) => {
    if (decimal(text) > 0) return decimal(text);
    throw new InvalidArgumentError('It must be above 0.');
  });

export function addBudgetOptions(command: Command): void {
  command
    .optionsGroup('Cross-check:')
    .addOption(z3Option())
    .addOption(secondsOption())
    .option('--megabytes <n>', "Z3's memory budget (default: 1536)", whole(1, 1900));
}

export function addProofOptions(command: Command): void {
  command.optionsGroup('Cross-check:').option('--no-certify', 'skip the cross-check');
  addBudgetOptions(command);
}

export function addOutputOptions(command: Command): void {
  command
    .optionsGroup('Output:')
    .option('--json', 'print one JSON document')
    .option('--all', 'cut no table or list of people short');
}

export function addReadOptions(command: Command): void {
  command.optionsGroup('Reading the market (seldom needed):');
  for (const { flag, value, kind, choices, description } of READ_FLAGS) {
    const option = new Option(`${flag} <${value}>`, description);
    if (choices) option.choices(choices);
    if (kind === 'integer') option.argParser(positive);
    if (kind === 'list') option.argParser((text, earlier: string[] = []) => [...earlier, text]);
    command.addOption(option);
  }
}

export function readOptionsOf(flags: ReadOptions): ReadOptions {
  return Object.fromEntries(READ_FLAGS.flatMap(({ key }) => (key in flags ? [[key, flags[key]]] : [])));
}
