/** What does a matching give one person, and why no more? */
import { locate, type Places } from '../market/locate.js';
import { asGiven, type GivenMatching } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import type { Objective } from '../market/objectives.js';
import { notionAt } from '../market/quota.js';
import type { SideName } from '../market/roster.js';
import { choose } from '../solver/choose.js';
import { type Page, pageFilter } from '../solver/page.js';
import { solve } from '../solver/stable-set.js';
import { type ChoiceKind, type MatchingAtQuota, matchingFactsOf, personFactsOf } from './explain/reasons.js';
import { resultSentence } from './explain/result.js';
import { causesOf, ownResult, sentenceFor } from './explain/sentences.js';
import { type MarketNotes, marketNotes } from './notes.js';

/** Which matching a question is about: the one given, or else the best for `objective`, or else the recommended. */
export interface WhichMatching<Quota extends number | null = number | null> extends Partial<GivenMatching> {
  /** Null for the ordinary notion. */
  readonly quota: Quota;
  readonly objective?: Objective;
}

export interface ExplainQuestion<Quota extends number | null = number> extends WhichMatching<Quota>, Page {
  readonly person: string;
  /** Left, right or a side's own name. Needed only if the id is on both sides. */
  readonly side?: string;
  /** Gives every reason but `blocking` as `unavailable`, since each tells something of another's list or merit. */
  readonly discreet?: boolean;
}

/** `rank` is somebody's place in the person's list as written, from 1. The unlisted come after the whole list. */
interface Choice {
  readonly id: string;
  readonly rank: number;
}

export interface Explanation<Quota extends number | null = number> {
  readonly side: SideName;
  readonly id: string;
  readonly quota: Quota;
  readonly notion: 'cutoff' | 'ordinary';
  readonly status: 'hired' | 'not-hired' | 'ineligible';
  /** Null for the ineligible. */
  readonly meritRank: number | null;
  /** The matching's cutoff on the person's side. */
  readonly cutoff: number;
  readonly capacity: number;
  /** Best first. Each mark is present only where it holds. */
  readonly partners: readonly (Choice & { readonly unlisted?: true; readonly fixed?: true })[];
  /** Of the whole matching, under `notion`. */
  readonly stable: boolean;
  readonly cutoffStable: boolean;
  readonly summary: string;
  readonly choiceCount: number;
  /** A page of those whom the person strictly preferred to a chosen partner, or listed and had a seat for. */
  readonly choices: readonly (Choice & { readonly kind: ChoiceKind; readonly sentence: string })[];
}

export interface ExplainResult<Quota extends number | null = number>
  extends Explanation<Quota>, MarketNotes {}

const MOST_PARTNERS_NAMED = 10;

export function matchingAsked(market: Market, question: WhichMatching): MatchingAtQuota {
  const { quota, matching, barred = [], lacking = [], objective = 'recommended' } = question;
  if (matching) return { quota, matching, barred, lacking };
  return { quota, ...asGiven(choose(market, solve(market, quota), objective).matching) };
}

/** The matching may be any. Nothing in the result names a rival, or gives more of another's list than the reason. */
export function answerExplain<Quota extends number | null>(
  market: Market,
  question: ExplainQuestion<Quota>,
  places: Places = { person: 'person', side: 'side' },
): ExplainResult<Quota> {
  const { quota, first = Infinity, offset, discreet } = question;
  const [side, person] = locate(market, question, places);
  const onPage = pageFilter({ first, offset });
  const matchingFacts = matchingFactsOf(market, matchingAsked(market, question));
  const facts = personFactsOf(matchingFacts, side, person, discreet);
  const { meritRank, partners, missed } = facts;
  const own = ownResult(matchingFacts.pairing, side, person, partners);
  return {
    side,
    id: market.roster[side].ids[person],
    quota,
    notion: notionAt(quota),
    status: meritRank === null ? 'ineligible' : partners.length > 0 ? 'hired' : 'not-hired',
    meritRank,
    cutoff: matchingFacts.situation[side].cutoff,
    capacity: own.capacity,
    partners: partners.map(({ id, place, isListed, isFixed }) => ({
      id,
      rank: place,
      ...(!isListed && { unlisted: true as const }),
      ...(isFixed && { fixed: true as const }),
    })),
    stable: matchingFacts.isStable,
    cutoffStable: matchingFacts.check.cutoffStable,
    summary: [resultSentence(own, MOST_PARTNERS_NAMED), ...causesOf(facts, discreet)].join(' '),
    choiceCount: missed.length,
    choices: missed
      .filter((_, index) => onPage(index))
      .map((each) => ({
        id: each.id,
        rank: each.place,
        kind: each.kind,
        sentence: sentenceFor(facts, each),
      })),
    ...marketNotes(market, quota),
    // Warnings name other people.
    ...(discreet && { warnings: [] }),
  };
}
