/** What is said of one matching to its people and its committee. It is about people, whatever its run was solved on. */
import type { GivenMatching } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import type { Warning } from '../../market/problems.js';
import { type SideName, SIDES } from '../../market/roster.js';
import type { MatchingAtQuota } from '../explain/reasons.js';
import { answerLetters, type Letter, letterTo, letterWarnings, type Wording } from '../letters.js';
import { compileTemplate, DEFAULT_TEMPLATE, placeholdersOf } from '../letters/template.js';
import { answerSummary, type Fullness, type SummaryResult } from '../summary.js';
import { asPeople } from './released.js';
import { personSearch } from './search.js';
import { mapSlice, type Range, type Slice, sliceAcross, sliceOf, sliceWhere } from './slice.js';
import type { ViewSource } from './source.js';

function inPeople<Given extends GivenMatching>(source: ViewSource, given: Given): [Market, Given] {
  const { market, matching } = asPeople(source, given.matching);
  return [market, { ...given, matching }];
}

export function summary(source: ViewSource, given: GivenMatching): Omit<SummaryResult, 'fullness'> {
  const { size, left, right, seatedSide } = answerSummary(...inPeople(source, given));
  return { size, left, right, seatedSide };
}

export function fullness(source: ViewSource, given: GivenMatching, range: Range): Slice<Fullness> {
  return sliceOf(answerSummary(...inPeople(source, given)).fullness, range);
}

export function letters(
  source: ViewSource,
  question: MatchingAtQuota & Wording,
  { side, search }: { readonly side?: SideName | null; readonly search?: string | null },
  range: Range,
): Slice<Letter> {
  const answer = answerLetters(...inPeople(source, question));
  return sliceAcross(side ? [side] : SIDES, range, (each, part) => {
    const own = source.market.roster[each];
    return mapSlice(sliceWhere(own.ids.length, personSearch(own, search), part), (person) =>
      letterTo(answer, each, person),
    );
  });
}

export function warningsOfLetters(source: ViewSource, question: MatchingAtQuota & Wording): Warning[] {
  return letterWarnings(answerLetters(...inPeople(source, question)));
}

export function checkTemplate(
  { market }: ViewSource,
  { candid = false, template = DEFAULT_TEMPLATE }: Wording,
): void {
  compileTemplate(market.roster, template, candid, 'template');
}

export function placeholders({ market }: ViewSource): { name: string; description: string }[] {
  return placeholdersOf(market.roster).map(({ name, description }) => ({ name, description }));
}
