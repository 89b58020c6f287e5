/**
 * Bundles of version 1. They are about qstable 0.1's index of seats and broken ties, and their witness retraces a
 * route that the checker no longer knows. So it is passed over, and the solver makes a new one, as untrusted as any.
 */
import { marketHash } from '../market/hash.js';
import { figure, LIMITS } from '../market/limits.js';
import { matchingOf } from '../market/lookup.js';
import type { Market, Side } from '../market/market.js';
import { nativeOf } from '../market/native.js';
import { refuse, type Warning } from '../market/problems.js';
import { releasedIndex } from '../market/released.js';
import { warningsAt } from '../market/report.js';
import { ALWAYS, type Answer, type Measured, NEVER } from '../market/result.js';
import { type Roster, type RosterSide, type SideName, SIDES } from '../market/roster.js';
import type { Witness } from '../market/witness.js';
import { asWritten } from './as-written.js';
import { hashOfMarket } from './audit/consistency.js';
import type { AnyBundle, Bundle, NamedMatching } from './audit/format.js';
import { answerIn, matchingReader, Names, outlookIn, rosterIn } from './audit/names.js';
import { COMMON, demandShape, integers, listOf, record, RESULT, sides, text } from './audit/shape.js';
import type { BundleReader, Stated } from './audit/version-2.js';
import { Evidence } from './checker/evidence.js';
import { nodeSha256 } from './signing.js';
import { indexWritten } from './written/index.js';
import { examine } from './written/matching.js';
import { hasSeats, releasedNotes } from './written/seats.js';

interface Version1 extends AnyBundle {
  readonly result: AnyBundle['result'] & { readonly warnings: readonly Warning[] };
  readonly witnesses: AnyBundle['witnesses'] & {
    /** The outlook of every seat but each person's first, in merit order. */
    readonly laterSeats: Readonly<Record<SideName, readonly number[]>>;
  };
}

export type WitnessMaker = (market: Market, quota: number) => Witness;

const lattice = record({
  cutoffs: integers,
  changes: integers,
  rotations: listOf(integers),
  precedes: listOf(integers),
  pivots: integers,
  cheapest: integers,
  flow: integers,
});
const VERSION_1 = record({
  ...COMMON,
  result: record({ ...RESULT, warnings: listOf(record({ code: text, message: text })) }),
  witnesses: record({
    lattices: listOf(lattice),
    leftOffers: integers,
    rightOffers: integers,
    meritSums: integers,
    laterSeats: sides(integers),
  }),
});

const isLaterSeat = ({ person }: Side, agent: number): boolean =>
  agent > 0 && person[agent] === person[agent - 1];

/** A new bundle in the old format. Its witness is left empty, since every reader makes its own. */
export function asVersion1(bundle: Bundle, market: Market, { stableSet }: Answer): AnyBundle {
  if (bundle.decision.basis !== 'recommended')
    refuse(
      'decision',
      'A result of version 0.1 has a bundle for its recommended matching only. Solve again.',
    );
  const later = (side: SideName): number[] => [
    ...stableSet.outlook[side].filter((_, agent) => isLaterSeat(market[side], agent)),
  ];
  const { meritSums } = bundle.witnesses;
  const old = {
    ...bundle,
    version: 1,
    decision: undefined,
    lottery: undefined,
    erased: undefined,
    result: {
      ...bundle.result,
      warnings: warningsAt(market, stableSet.quota).map(({ code, message }) => ({ code, message })),
    },
    market: nativeOf(market.roster, { details: false }),
    witnesses: {
      lattices: [],
      leftOffers: [],
      rightOffers: [],
      meritSums,
      laterSeats: { left: later('left'), right: later('right') },
    },
  };
  return old;
}

function seatsFit(own: RosterSide, other: RosterSide): boolean {
  let [seats, entries] = [0, 0];
  own.capacity.forEach((capacity, p) => {
    seats += capacity;
    for (let k = own.start[p]; k < own.start[p + 1]; k++)
      entries += capacity * other.capacity[own.choices[k]];
  });
  return seats <= LIMITS.agents && entries <= LIMITS.entries;
}

function checkReleased({ left, right, acceptable, fixed, forbidden }: Roster, place: string): void {
  const isNew = ({ tied, refuses, capacity }: RosterSide): boolean =>
    Boolean(tied?.includes(1)) || Boolean(refuses?.choices.length) || capacity.includes(0);
  if (
    isNew(left) ||
    isNew(right) ||
    acceptable !== 'mutual' ||
    fixed.length + forbidden.length > 0 ||
    (hasSeats(left) && hasSeats(right))
  )
    refuse(
      place,
      'Version 1 holds no ties and no rules, and has capacities of at least 1, above 1 on one side only.',
    );
  if (!seatsFit(left, right) || !seatsFit(right, left))
    refuse(
      place,
      `Version 1 holds at most ${figure(LIMITS.agents)} seats and ${figure(LIMITS.entries)} list entries a side.`,
    );
}

/** Of the warnings, these two can be held to the market. The others are about files that a bundle does not hold. */
function checkWarnings({ result }: Version1, { roster, left, right }: Market, quota: number): void {
  const seats = ({ eligible, capacity }: RosterSide, p: number): number => eligible[p] * capacity[p];
  const listed = (own: RosterSide, other: RosterSide): number =>
    own.ids.reduce((sum, _, p) => {
      const choices = own.choices.subarray(own.start[p], own.start[p + 1]);
      return sum + seats(own, p) * choices.reduce((theirs, q) => theirs + seats(other, q), 0);
    }, 0);
  const entries = listed(roster.left, roster.right) + listed(roster.right, roster.left);
  const untrue = result.warnings.find(
    ({ code }) =>
      (code === 'ONE_SIDED' && entries === 2 * left.partner.length) ||
      (code === 'QUOTA_ABOVE_MARKET' && quota <= Math.min(left.size, right.size)),
  );
  if (untrue) refuse('result.warnings', `The warning ${untrue.code} is not true of the market.`);
}

const OWN_RECORD =
  'This bundle is of version 1, which holds the lists with any ties already broken, and counts places as version 0.1 did. What it says of ties, and its warnings about the files, are its own record. Give --market to check the ties.';

/** Anybody can write a bundle in the old format, so a decision that is stable for seats alone is pointed out. */
function notesOnPeople({ result }: Version1, roster: Roster, names: Names): string[] {
  const index = indexWritten(roster);
  const examined = examine(
    index,
    matchingReader(index, names)(result.recommended, 'result.recommended').matching,
  );
  const objection = typeof examined === 'string' ? examined : examined.objection('cutoff', result.quota);
  return objection ? [`Counting people and not seats, this decision is NOT stable. ${objection}`] : [];
}

export function version1Reader(witnessFor: WitnessMaker): BundleReader {
  return (value, place) => {
    demandShape(VERSION_1, value, place);
    const bundle = value as Version1;
    const quota = bundle.result.quota ?? refuse(`${place}, result.quota`, 'Version 1 always has a quota.');
    const names = new Names(bundle.market, `${place}, market`);
    const roster = rosterIn(
      { ...bundle, lottery: null, erased: { left: [], right: [] } },
      names,
      `${place}, market`,
    );
    checkReleased(roster, `${place}, market`);

    function state(): Stated {
      if (roster.reading.meritLottery) refuse('result.reading', 'Version 1 has no lottery for merit.');
      if (marketHash(roster) !== hashOfMarket(bundle, nodeSha256))
        refuse('market', 'It is not written exactly as it is read.');
      const market = releasedIndex(roster);
      checkWarnings(bundle, market, quota);
      const [left, right] = SIDES.map((side) => {
        const [ofPerson, later] = [outlookIn(bundle, names, side), bundle.witnesses.laterSeats[side]];
        let next = 0;
        const outlook = Uint8Array.from(market[side].person, (p, agent) =>
          isLaterSeat(market[side], agent) ? later[next++] : ofPerson[p],
        );
        if (next !== later.length || later.some((each) => each < NEVER || each > ALWAYS))
          refuse(`witnesses.laterSeats.${side}`, 'It is not an outlook for each later seat.');
        return outlook;
      });
      const read = ({ pairs, ...measures }: NamedMatching, at: string): Measured => {
        names.pairs(pairs, `${at}.pairs`);
        return { matching: matchingOf(market, pairs, `${at}.pairs`), size: pairs.length, ...measures };
      };
      const answer = answerIn(bundle, { left, right }, read);
      const { index, fault } = asWritten(market);
      if (fault) refuse('market', fault);
      return {
        roster,
        evidence: new Evidence(index, answer, witnessFor(market, quota)),
        decision: { basis: 'recommended', chosen: answer.stableSet.recommended, cuts: [] },
        notes: [
          OWN_RECORD,
          ...releasedNotes(roster),
          ...([roster.left, roster.right].some(hasSeats) ? notesOnPeople(bundle, roster, names) : []),
        ],
        market,
      };
    }
    return { bundle, roster, state };
  };
}
