/** What a candid letter adds to a private one. */
import { figure } from '../../market/limits.js';
import type { Warning } from '../../market/problems.js';
import type { PersonFacts } from '../explain/reasons.js';
import { causesOf, reasonText, sentenceFor } from '../explain/sentences.js';

export const CANDID_WARNING: Warning = {
  code: 'CANDID_LETTERS',
  message:
    'Candid letters tell people about others: who did not list them, refused them, preferred somebody else, tied ' +
    'them with somebody else, was not eligible or was below the merit cutoff, and which pairs you ruled out. They ' +
    "can give the reader's merit rank and the cutoff. Send them only if everybody was told that this may be shared.",
};

/** A place with a free seat may have listed a thousand people. Past this many, they are counted by reason. */
const MOST_NAMED = 15;

function* missedLines(facts: PersonFacts): Generator<string> {
  const { missed, partners } = facts;
  yield partners.length > 0 ? 'About your other choices:' : 'About your choices:';
  const named = missed.length > MOST_NAMED ? MOST_NAMED - 5 : MOST_NAMED;
  const rest = new Map<string, PersonFacts['missed'][number][]>();
  for (const [at, each] of missed.entries()) {
    // MatchingFacts to object are never lost in a count.
    if (at < named || each.kind === 'blocking') yield `- ${sentenceFor(facts, each)}`;
    else {
      const reason = reasonText(facts, each);
      if (!rest.has(reason)) rest.set(reason, []);
      rest.get(reason)?.push(each);
    }
  }
  for (const [reason, some] of rest)
    yield some.length === 1
      ? `- ${sentenceFor(facts, some[0])}`
      : `- Each of ${figure(some.length)} others ${reason}.`;
}

export function reasonsText(facts: PersonFacts): string {
  const paragraphs = [
    causesOf(facts).join(' '),
    facts.missed.length > 0 ? [...missedLines(facts)].join('\n') : '',
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}
