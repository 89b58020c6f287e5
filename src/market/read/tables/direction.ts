/** Which way numbers run: scores have the highest as best, and ranks the lowest. */
export type Direction = 'scores' | 'ranks';

const LONGEST_TEXT = 2000;
const GOOD = 'best|top|first|highest|high|most|favou?rite|excellent|strongest|ideal';
const BAD = 'worst|bottom|last|lowest|low|least|poor|weakest';
const WORD = `(?:(?<good>${GOOD})|${BAD})`;
const NUMBER = '(?<!(?:round|year|table|week|term|part|phase|cohort|question|step|day) )(?<number>\\d{1,3})';
const LINK = '(?:(?<sure> ?= ?| (?:is|being|means) )| ?[:(–-] ?| (?:as|for) )(?:(?:the|your|my) )?';
const ENDS = [`\\b${NUMBER}${LINK}${WORD}\\b`, `\\b${WORD}${LINK}${NUMBER}\\b`].map(
  (each) => new RegExp(each, 'g'),
);
const COMPARISON =
  /\b(?:(low|small)|high|larg|bigg)(?:er|est)?(?: \p{L}+)?(?: is | are | ?= ?| )(?:better|best)\b/u;

/** The direction that a header or a question spells out, as in "1 = best" or "higher is better". */
export function statedDirection(text: string): Direction | undefined {
  const words = text.slice(0, LONGEST_TEXT).toLowerCase();
  const comparison = COMPARISON.exec(words);
  if (comparison) return comparison[1] ? 'ranks' : 'scores';
  for (const pattern of ENDS) {
    const ends = Array.from(words.matchAll(pattern), ({ groups }) => ({
      number: Number(groups?.number),
      isGood: Boolean(groups?.good),
      isSure: Boolean(groups?.sure),
    }));
    const [best, worst] = [true, false].map((wanted) => ends.find(({ isGood }) => isGood === wanted));
    if (best && worst) return best.number < worst.number ? 'ranks' : 'scores';
    // "Rank 1 to 5 (best first)" does not say that 5 is best.
    const only = ends.find(({ number, isSure }) => isSure || number === 1);
    if (only) return only.isGood === only.number <= 1 ? 'ranks' : 'scores';
  }
  return undefined;
}
