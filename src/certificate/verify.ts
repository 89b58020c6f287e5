/** `verify` in Node: the audit of audit/, with Z3, bundles of version 1, and the auditor's own files. */
import { isDeepStrictEqual } from 'node:util';
import { marketHash, writtenHash } from '../market/hash.js';
import type { Market } from '../market/market.js';
import type { ReadOptions } from '../market/read/flags.js';
import type { Roster } from '../market/roster.js';
import { quote } from '../market/wording.js';
import { z3Version } from '../smt/z3.js';
import type { AnyBundle } from './audit/format.js';
import { auditBundle, type AuditOptions, type Extras, openBundle, type Verification } from './audit/index.js';
import type { Stated } from './audit/version-2.js';
import { askZ3 } from './certify-solve.js';
import type { CertifyOptions } from './options.js';
import { nodeSha256, signs } from './signing.js';
import { claimsOf } from './statements.js';
import { version1Reader, type WitnessMaker } from './version-1.js';
import { oriented } from './written/index.js';

export type { Verification };

export interface VerifyOptions extends CertifyOptions, AuditOptions {
  /**
   * The market that it must be about, from the auditor's own files. A function is given the reading options that
   * draw the bundle's merit lottery again, if it has one.
   */
  readonly market?: Roster | ((lottery: Pick<ReadOptions, 'merit' | 'seed' | 'ties'>) => Promise<Roster>);
  /** Loads what makes the witness for a bundle of version 1. Without it such a bundle is refused. */
  readonly witnessMaker?: () => Promise<WitnessMaker>;
}

/** What Z3 is asked about: the checker's own index, so that nothing of the solver's plays a part. */
function marketOf({ roster, evidence: { index }, market }: Stated): Market {
  if (market) return market;
  const [left, right] = oriented(index, index.left, index.right);
  const [lefts, rights] = [left, right].map(
    ({ person }) => new Map(roster.fixed.length > 0 ? Array.from(person, (p, agent) => [p, agent]) : []),
  );
  const fixed = roster.fixed.map(([p, q]) => [lefts.get(p)!, rights.get(q)!] as const);
  return { roster, left, right, single: index.isSwapped ? 'right' : 'left', fixed };
}

const namesSides = ({ reading: { sides } }: Roster): boolean =>
  sides.left !== 'left' || sides.right !== 'right';
const sidesText = ({ reading: { sides } }: Roster): string =>
  `${quote(sides.left)} and ${quote(sides.right)}`;

function otherMarket({ version, tieBreak }: AnyBundle, own: Roster, given: Roster): string | null {
  const hash = marketHash(given);
  const ties = isDeepStrictEqual(given.reading.tieBreak, tieBreak)
    ? ''
    : ` Their tieBreak is ${JSON.stringify(given.reading.tieBreak)}, and the bundle's is ${JSON.stringify(tieBreak)}.`;
  if (hash !== marketHash(own)) return `The files give another market, with SHA-256 ${hash}.${ties}`;
  if (ties) return `The files give the same market.${ties}`;
  // A seed that breaks no tie draws nothing that matters.
  const drawn = (roster: Roster): Roster =>
    tieBreak
      ? roster
      : { ...roster, left: { ...roster.left, draw: null }, right: { ...roster.right, draw: null } };
  if (version > 1 && writtenHash(drawn(given)) !== writtenHash(drawn(own)))
    return 'The files give the same market once its ties are broken, but their ties or their lottery are not the same.';
  if (namesSides(own) && namesSides(given) && !isDeepStrictEqual(own.reading.sides, given.reading.sides))
    return `The files call the sides ${sidesText(given)}, and the bundle calls them ${sidesText(own)}.`;
  const [said, read] = [own.reading.meritLottery, given.reading.meritLottery];
  if (said && read && !isDeepStrictEqual(said, read))
    return 'The files give the same market, but not by the lottery for merit that the bundle states.';
  return null;
}

function comparison(market: NonNullable<VerifyOptions['market']>): Extras['compare'] {
  return async (bundle, own) => {
    const { meritLottery } = own.reading;
    const ties = own.seed === null ? {} : ({ ties: 'lottery' } as const);
    const lottery = meritLottery ? { merit: 'lottery' as const, seed: meritLottery.seed, ...ties } : {};
    const given = typeof market === 'function' ? await market(lottery) : market;
    const notes = [
      namesSides(own) &&
        !namesSides(given) &&
        "The files do not name the sides, so the bundle's names for them are not checked.",
      given.quota !== null &&
        given.quota !== bundle.quota &&
        `The files have a quota of ${given.quota}, but the bundle was solved with ${bundle.quota ?? 'none'}.`,
    ];
    return {
      fault: otherMarket(bundle, own, given),
      notes: notes.filter((note) => typeof note === 'string'),
    };
  };
}

const version1Of = ({ witnessMaker }: VerifyOptions): Extras['version1'] =>
  witnessMaker && (async () => version1Reader(await witnessMaker()));

/** Proves a bundle's claims again from its market. No stored verdict counts for anything. */
export async function verifyBundle(
  file: Uint8Array | string,
  options: VerifyOptions = {},
): Promise<Verification> {
  const verification = await auditBundle(file, options, {
    sha256: nodeSha256,
    signs,
    version1: version1Of(options),
    compare: options.market && comparison(options.market),
    async secondProver(stated, statements) {
      const { index, answer, witness } = stated.evidence;
      const { result, note } = await askZ3(marketOf(stated), answer, witness, options);
      return {
        claims: result ? claimsOf(index, statements, ['Z3', z3Version()], result) : [],
        notes: note ? [note] : [],
      };
    },
  });
  options.onProgress?.(1);
  return verification;
}

/** What a bundle states, unproved. An InputError if it states nothing that could be. */
export async function statedIn(
  file: Uint8Array | string,
  options: VerifyOptions = {},
): Promise<Required<Stated>> {
  const place = options.place ?? 'bundle';
  const [value, reader] = await openBundle(file, place, { version1: version1Of(options) });
  const stated = reader(value, place).state();
  return { ...stated, market: marketOf(stated) };
}
