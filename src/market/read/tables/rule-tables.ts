/** A committee's table of pairs, each with a rule: fixed or forbidden. */

import { Directory } from '../../directory.js';
import type { Draft, DraftPair } from '../../draft.js';
import { NONE } from '../../market.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import type { SideName } from '../../roster.js';
import { counted, quote } from '../../wording.js';
import { sideMentioned } from '../side-names.js';
import { roleOf, wordsOf } from './headers.js';
import { type IsName, MOST_COLUMNS, sampleOf } from './names.js';
import { hasChoices, markUsed, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row, shareOf } from './table.js';

type Rule = 'fixed' | 'forbidden';

const FORBIDS =
  /^(exclu(de|ded|sions?)|ban(s|ned)?|never|forbid(den)?|block(s|ed)?|avoid|veto(es|ed)?|prohibit(ed)?|disallow(ed)?|den(y|ied)|conflicts?|incompatible|blacklist(ed)?|separate|(keep )?apart|no match|(do|must|can) ?(not|n t)|cant|dont|not (allowed|together)|verboten|interdit|prohibido)( (match|pair|link|be)\w*)*$/;
const FIXES =
  /^(lock(s|ed)?|fix(ed)?|must|force[ds]?|require[ds]?|pin(s|ned)?|mandatory|always|(keep )?together|keep|pre ?(assign|match|allocat)\w*|guarantee[ds]?|fest|imposé|fijo)( (match|pair|link|in|be)\w*)*$/;

function ruleIn(text: string): Rule | undefined {
  const words = wordsOf(text);
  return FORBIDS.test(words) ? 'forbidden' : FIXES.test(words) ? 'fixed' : undefined;
}

/** The rule that the name of a file or a sheet gives to all its pairs, as "banned-pairs.csv" does. */
function ruleOfLabel({ table }: Sheet): Rule | undefined {
  const words = wordsOf(table.label).split(' ');
  const rules = new Set([words.slice(0, 2).join(' '), ...words].map(ruleIn).filter(Boolean));
  const isNegated = words.some((word) => /^(not|no|never)$/.test(word));
  return isNegated
    ? rules.has('forbidden')
      ? 'forbidden'
      : undefined
    : rules.size === 1
      ? [...rules][0]
      : undefined;
}

const filledColumns = (sheet: Sheet): number[] =>
  sheet.header.cells
    .slice(0, MOST_COLUMNS)
    .flatMap((_, column) => (sampleOf(sheet, column).length > 0 ? [column] : []));

/** The column that gives each pair its rule. */
function ruleColumnOf(sheet: Sheet): number | undefined {
  if (sheet.roles.rule) return sheet.roles.rule[0];
  if (hasChoices(sheet) || sheet.grid.length > 0 || sheet.header.cells.length > 8) return undefined;
  const columns = filledColumns(sheet);
  if (columns.length < 3) return undefined;
  const holdsRules = (column: number): boolean => {
    const cells = sampleOf(sheet, column);
    const isHeaded = /^(rule|constraint|action|type|lock)s?$/.test(wordsOf(cellAt(sheet.header, column)));
    const share = shareOf(cells, (cell) => ruleIn(cell) !== undefined);
    return cells.length >= Math.min(sheet.rows.length, 100) / 2 && share > (isHeaded ? 0 : 0.5);
  };
  const found = columns.filter(holdsRules);
  return found.length === 1 ? found[0] : undefined;
}

/** Why a sheet is a table of rules, if it is one. */
export function whyRules(sheet: Sheet): string | undefined {
  if (ruleColumnOf(sheet) !== undefined) return 'a column has a rule for each pair';
  const isPairs =
    !hasChoices(sheet) &&
    sheet.header.cells.length <= 4 &&
    filledColumns(sheet).length > 1 &&
    !sheet.roles.capacity;
  return isPairs && ruleOfLabel(sheet) ? 'its name gives a rule for its pairs' : undefined;
}

/** A table of rules with its first row as a pair, if that is what it is. It may have one row alone. */
export function withFirstPair(sheet: Sheet, isName: IsName): Sheet {
  const { table, header, rows } = sheet;
  const mayBePair =
    header.number > 0 &&
    header.cells.length <= 8 &&
    header.cells.filter((cell) => !roleOf(cell) && isName(cell)).length > 1;
  if (!mayBePair) return sheet;
  const blank = { number: 0, cells: header.cells.map(() => '') };
  const whole = {
    ...sheet,
    table,
    header: blank,
    rows: [header, ...rows],
    roles: {},
    choices: [],
    grid: [],
    others: [],
  };
  return whyRules(whole) ? whole : sheet;
}

const named = (count: number): string =>
  `${counted(count, 'table of pairs has', 'tables of pairs have')} no column of rules, so its name gave the rule`;

/** Adds a table's fixed and forbidden pairs to a market. Either person may stand first. */
export function withRules(draft: Draft, sheet: Sheet, notes: Notes): Draft {
  const { table, header } = sheet;
  const ruleColumn = ruleColumnOf(sheet);
  const directories = { left: new Directory(draft.left.ids), right: new Directory(draft.right.ids) };
  const names = { left: draft.left.name, right: draft.right.name };
  const has = (side: SideName, row: Row, column: number): number =>
    Number(directories[side].find(cellAt(row, column)) !== NONE);
  const sample = sheet.rows.slice(0, 100);
  const fitOf = (side: SideName, column: number): number =>
    sample.reduce((sum, row) => sum + has(side, row, column), 0) +
    (sideMentioned(cellAt(header, column), names) === side ? 0.5 : 0);
  const columns = filledColumns(sheet).filter((column) => column !== ruleColumn);
  const ways = columns.flatMap((left) =>
    columns.flatMap((right) =>
      left === right ? [] : [{ left, right, fit: fitOf('left', left) + fitOf('right', right) }],
    ),
  );
  const [best] = ways.sort((a, b) => b.fit - a.fit);
  if (!best) refuse(table.place, 'A table of rules needs a column for each of the two people.');
  markUsed(sheet, [best.left], 'name');
  markUsed(sheet, [best.right], 'partner');
  markUsed(sheet, [ruleColumn], 'rule');

  const everyRule = ruleColumn === undefined ? ruleOfLabel(sheet) : undefined;
  if (everyRule) notes.warn('RULE_ASSUMED', named, () => `the pairs of ${table.place} are ${everyRule}`);
  const pairs: Record<Rule, DraftPair[]> = {
    fixed: [...(draft.fixed ?? [])],
    forbidden: [...(draft.forbidden ?? [])],
  };
  for (const row of sheet.rows) {
    const rule = everyRule ?? ruleIn(cellAt(row, ruleColumn));
    if (rule === undefined) {
      const message = `${quote(cellAt(row, ruleColumn))} is no rule. Write "fixed" or "forbidden".`;
      notes.problem(placeIn(table, row, ruleColumn), message);
      continue;
    }
    const isSwapped =
      has('left', row, best.right) + has('right', row, best.left) >
      has('left', row, best.left) + has('right', row, best.right);
    const [left, right] = (isSwapped ? [best.right, best.left] : [best.left, best.right]).map((column) =>
      cellAt(row, column),
    );
    pairs[rule].push({ left, right, place: placeIn(table, row) });
  }
  return { ...draft, ...pairs };
}
