/** The quotas of a ladder at which each person is hired. */
import type { Market } from '../market/market.js';
import { ALWAYS, NEVER } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { wordsOf } from './outlook.js';

/** Ranges of quotas, both ends included, in ascending order. */
export type QuotaRanges = [number, number][];

export interface LadderPerson {
  readonly id: string;
  /** Where the person is hired in some stable matchings, but not in all. */
  readonly sometimes: QuotaRanges;
  readonly always: QuotaRanges;
}

/** One side's people, with the ranges of quotas of each outlook. It is shown one quota after another. */
export class OutlookRanges {
  readonly people: LadderPerson[];
  /** Each agent's outlook at the latest quota, and the quota since which that has held. */
  private readonly latest: Uint8Array;
  private readonly since: Int32Array;
  private readonly person: Int32Array;

  constructor(market: Market, side: SideName) {
    this.people = market.roster[side].ids.map((id) => ({ id, sometimes: [], always: [] }));
    this.person = market[side].person;
    this.latest = new Uint8Array(this.person.length).fill(NEVER);
    this.since = new Int32Array(this.person.length);
  }

  show(quota: number, outlook: Uint8Array): void {
    const { latest, since } = this;
    const [before, now] = [wordsOf(latest), wordsOf(outlook)];
    for (let a = 0; a < latest.length; a++) {
      // Few outlooks change from one quota to the next.
      while (a >> 2 < now.length && now[a >> 2] === before[a >> 2]) a = (a | 3) + 1;
      if (a === latest.length || outlook[a] === latest[a]) continue;
      const { always, sometimes } = this.people[this.person[a]];
      if (latest[a] !== NEVER) (latest[a] === ALWAYS ? always : sometimes).push([since[a], quota - 1]);
      latest[a] = outlook[a];
      since[a] = quota;
    }
  }

  finish(lastQuota: number): LadderPerson[] {
    this.show(lastQuota + 1, new Uint8Array(this.latest.length).fill(NEVER));
    return this.people;
  }
}

/** Joins one side's people in the ladders of adjoining ranges, lowest first. */
export function joinPeople(parts: readonly (readonly LadderPerson[])[]): LadderPerson[] {
  const joined = (p: number, outlook: 'sometimes' | 'always'): QuotaRanges => {
    const ranges: QuotaRanges = [];
    for (const part of parts) {
      for (const [from, to] of part[p][outlook]) {
        const last = ranges.at(-1);
        if (last?.[1] === from - 1) last[1] = to;
        else ranges.push([from, to]);
      }
    }
    return ranges;
  };
  return parts[0].map(({ id }, p) => ({
    id,
    sometimes: joined(p, 'sometimes'),
    always: joined(p, 'always'),
  }));
}
