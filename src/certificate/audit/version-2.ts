/** What a bundle of version 2 states, in the checker's terms. */
import type { Market } from '../../market/market.js';
import { refuse } from '../../market/problems.js';
import type { Roster, SideName } from '../../market/roster.js';
import { counted } from '../../market/wording.js';
import type { Decision } from '../checker/decision.js';
import { Evidence } from '../checker/evidence.js';
import { seedText } from '../statements.js';
import { indexWritten } from '../written/index.js';
import { rosterFault, tiesInLists } from '../written/rules.js';
import type { AnyBundle, Bundle } from './format.js';
import { answerIn, matchingReader, Names, outlookIn, rosterIn } from './names.js';
import { demandShape, VERSION_2 } from './shape.js';

export interface Stated {
  /** Its reading holds only what has been checked. */
  readonly roster: Roster;
  readonly evidence: Evidence;
  readonly decision: Decision;
  readonly notes: readonly string[];
  /** For version 1, the index of seats that it is about. */
  readonly market?: Market;
}

/** Both the reader and its `state` throw an InputError: the first for a broken format, the second for a false result. */
export type BundleReader = (
  value: unknown,
  place: string,
) => { bundle: AnyBundle & Partial<Pick<Bundle, 'decision'>>; roster: Roster; state: () => Stated };

/** What the proofs start from, and only the auditor can hold against the world. */
function premisesOf({ lottery, tieBreak, result, decision }: Bundle): string[] {
  return [
    lottery && tieBreak && `The lottery for ties has the seed ${seedText(lottery.seed)}.`,
    ((lottery && tieBreak) ?? result.reading.meritLottery) &&
      'A lottery is only fair if its seed was fixed beforehand. Compare the seed with the one that was announced.',
    decision.basis === 'least-disruption' &&
      `The decision keeps the most of ${counted(decision.current.length, 'pair')} that the bundle says were in force. They are in its field decision.current: compare them with the earlier list.`,
  ].filter((note) => typeof note === 'string');
}

export const readVersion2: BundleReader = (value, place) => {
  demandShape(VERSION_2, value, place);
  const bundle = value as Bundle;
  const { result, tieBreak, witnesses } = bundle;
  const names = new Names(bundle.market, `${place}, market`);
  const roster = rosterIn(bundle, names, `${place}, market`);

  function state(): Stated {
    const fault = rosterFault(roster);
    if (fault) refuse('market', fault);
    if ((result.quota ?? Infinity) < roster.fixed.length)
      refuse('quota', 'It is below the number of fixed pairs.');
    const index = indexWritten(roster);
    const ties = tiesInLists(index);
    const { seed } = roster;
    const isTrue = tieBreak
      ? tieBreak.tiesInLists === ties &&
        tieBreak.seed === seed &&
        (tieBreak.rule === 'merit') === (seed === null)
      : ties === 0;
    if (!isTrue) refuse('tieBreak', `It is not that of the market, whose lists have ${ties} ties.`);

    const outlookOf = (side: SideName): Uint8Array =>
      outlookIn(bundle, names, side).filter((_, p) => roster[side].eligible[p]);
    const read = matchingReader(index, names);
    const answer = answerIn(bundle, { left: outlookOf('left'), right: outlookOf('right') }, read);
    const named = bundle.decision;
    const taken = { chosen: read(named, 'decision'), cuts: witnesses.decisionCuts };
    return {
      // A tie in merit leaves no trace in the market.
      roster: { ...roster, reading: { ...roster.reading, tieBreak: ties > 0 ? tieBreak : null } },
      evidence: new Evidence(index, answer, witnesses),
      decision:
        named.basis === 'least-disruption'
          ? { ...named, ...taken, current: names.pairs(named.current, 'decision.current') }
          : { ...named, ...taken },
      notes: premisesOf(bundle),
    };
  }
  return { bundle, roster, state };
};
