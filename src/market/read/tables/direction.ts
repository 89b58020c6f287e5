/** Which way numbers run: scores have the highest as best, and ranks the lowest. */
export type Direction = 'scores' | 'ranks';

const LONGEST_TEXT = 2000;
const GOOD = 'best|top|first|highest|high|most|favou?rite|excellent|strongest|ideal';
const BAD = 'worst|bottom|last|lowest|low|least|poor|weakest';
const LINK = '(?: ?[=:(–-] ?| (?:is|as|for|being|means) )(?:(?:the|your|my) )?';
const NUMBER_FIRST = new RegExp(`\\b(?<number>\\d+)${LINK}(?:(?<good>${GOOD})|${BAD})\\b`, 'g');
const WORD_FIRST = new RegExp(`\\b(?:(?<good>${GOOD})|${BAD})${LINK}(?<number>\\d+)\\b`, 'g');
const COMPARISON =
  /\b(?:(low|small)|high|larg|bigg)(?:er|est)?(?: \p{L}+)?(?: is | are | ?= ?| )(?:better|best)\b/u;

/** The direction that a header or a question spells out, as in "1 = best" or "higher is better". */
export function statedDirection(text: string): Direction | undefined {
  const words = text.slice(0, LONGEST_TEXT).toLowerCase();
  const comparison = COMPARISON.exec(words);
  if (comparison) return comparison[1] ? 'ranks' : 'scores';
  const ends = [NUMBER_FIRST, WORD_FIRST].map((pattern) => [...words.matchAll(pattern)]);
  const [best, worst] = [true, false].map((isGood) => {
    const end = ends.find(({ length }) => length > 0)?.find(({ groups }) => !groups?.good !== isGood);
    return end && Number(end.groups?.number);
  });
  if (best !== undefined) return (worst === undefined ? best <= 1 : best < worst) ? 'ranks' : 'scores';
  if (worst === undefined) return undefined;
  return worst <= 1 ? 'scores' : 'ranks';
}
