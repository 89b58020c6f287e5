import { expect, test } from 'vitest';
import { COLUMN_ROLES } from '../../src/market/columns.js';
import { READ_FLAGS } from '../../src/market/read/flags.js';
import { LISTS } from '../../src/web/views/start/option-values.js';
import { namesAColumn, OPTION_WORDS, ROLE_GROUPS } from '../../src/web/views/start/option-words.js';
import { withoutFlags } from '../../src/web/views/start/without-flags.js';

test.each([
  [
    '"Ravii" is unknown on the mentees side. Did you mean "Ravi"? Correct it with --rename "Ravii=Ravi". If they did not answer, use --unknown drop or --unknown add.',
    true,
    '"Ravii" is unknown on the mentees side.',
  ],
  [
    '1 column was not used: "Pos" holds small whole numbers (a.csv; see --capacity-column).',
    true,
    '1 column was not used: "Pos" holds small whole numbers (a.csv).',
  ],
  [
    'Numbers were read as scores, higher being better; if 1 is best, use --values ranks: a.csv.',
    true,
    'Numbers were read as scores, higher being better: a.csv.',
  ],
  [
    'Nothing fits. Name the columns with --id-column, --partner-column and --score-column. See also --header-row and --delimiter.',
    false,
    'Nothing fits. Name the columns with the menus above the columns. See also “Row of the headers” and “What separates the columns”.',
  ],
  [
    '1 name was corrected, as --rename asked: "the market (--seed)" is read as "Bo. See --ties".',
    true,
    '1 name was corrected, as you asked: "the market (--seed)" is read as "Bo. See --ties".',
  ],
  ['smith--jones.csv is a whole market already.', false, 'smith--jones.csv is a whole round already.'],
])('%s', (message, hasButtons, plain) => {
  expect(withoutFlags(message, hasButtons)).toBe(plain);
});

test('the page has words for every option and role that the server knows', () => {
  const keys = (flags) => flags.map(({ key }) => key).sort();
  expect(Object.keys(OPTION_WORDS).sort()).toEqual(keys(READ_FLAGS.filter(({ key }) => !namesAColumn(key))));
  expect([...LISTS].sort()).toEqual(keys(READ_FLAGS.filter(({ kind }) => kind === 'list')));
  for (const { key, choices } of READ_FLAGS) {
    const offered = Object.keys(OPTION_WORDS[key]?.choices ?? {}).filter(Boolean);
    // The empty choice may stand for the default.
    expect(choices ?? []).toEqual(expect.arrayContaining(offered));
    if (offered.length > 0) expect(offered.length).toBeGreaterThanOrEqual(choices.length - 1);
  }
  expect(Object.values(ROLE_GROUPS).flatMap(Object.keys).sort()).toEqual(Object.keys(COLUMN_ROLES).sort());
});
