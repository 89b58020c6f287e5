import type { JSX } from 'preact';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { Badge } from '../../components/notice.js';
import { fixedAside } from '../../components/verdict.js';
import { duration, figure, withoutOverrides } from '../../wording.js';
import { PairNames } from '../solution/person.js';

export const CLAIM = graphql(`
  fragment Claim on Claim {
    name
    statement
    status
    by
    version
    leansOn
    milliseconds
    reason
    counterexample {
      pairs {
        left
        right
      }
    }
  }
`);
type Claim = ResultOf<typeof CLAIM>;

const MOST_PAIRS_SHOWN = 20;

const STATUSES = {
  REFUTED: { tone: 'bad', word: 'Refuted' },
  UNKNOWN: { tone: 'caution', word: 'Undecided' },
  PROVED: { tone: 'good', word: 'Proved' },
} as const;

/** What each claim means to somebody who has to defend the decision. Its exact statement stands beneath. */
const MEANINGS: Partial<Record<string, string>> = {
  'cutoff-stable': 'No two people who made the cut on merit would rather be with each other.',
  'ordinary-stable': 'No two people who can be paired would both rather be with each other.',
  'pairwise-stable': 'Nobody could rightly take a matched person’s partner, or claim an empty place.',
  'no-group-missing': 'No other stable place to draw the line on merit was overlooked.',
  'no-matching-missing': 'No other stable way to pair the same people was overlooked.',
  count: 'The stable matchings were counted correctly.',
  'hiring-outlook': 'The lists of who is always and never matched are right.',
  'maximal-pairs': 'The answer holds as far down the merit lists as it says.',
  recommended: 'The recommendation is the best: on places filled, then merit, then people’s wishes.',
  decision: 'These very pairs are one of the stable matchings.',
  objective: 'No stable matching with as many pairs does better on the objective.',
  'least-disruption': 'No stable matching with as many pairs keeps more of the earlier ones.',
};
const PROVERS = { Z3: 'Z3', CHECKER: 'the checker' } as const;

/** Two provers may speak to one statement. One refutation outweighs any proof, and one proof is enough. */
function standing(claims: readonly Claim[]): Claim['status'] {
  return (
    (['REFUTED', 'PROVED'] as const).find((status) => claims.some((claim) => claim.status === status)) ??
    'UNKNOWN'
  );
}

function byName(claims: readonly Claim[]): Claim[][] {
  return [...new Set(claims.map(({ name }) => name))].map((name) =>
    claims.filter((claim) => claim.name === name),
  );
}

function Finding({ claim: { status, by, reason, counterexample } }: { claim: Claim }): JSX.Element {
  const pairs = counterexample?.pairs;
  return (
    <p class={status === 'REFUTED' ? 'small failed' : 'small muted'}>
      {STATUSES[status].word} by {PROVERS[by]}
      {reason ? `: ${withoutOverrides(reason)}` : '.'}
      {pairs && (
        <>
          {' '}
          <strong>Counterexample:</strong> {pairs.length === 0 && 'matching nobody'}
          {pairs.slice(0, MOST_PAIRS_SHOWN).map((pair, at) => (
            <>
              {at > 0 && '; '}
              <PairNames pair={pair} />
            </>
          ))}
          {pairs.length > MOST_PAIRS_SHOWN && `; and ${figure(pairs.length - MOST_PAIRS_SHOWN)} more pairs`}.
        </>
      )}
    </p>
  );
}

/** Each statement once, the refuted and the undecided first. */
export function Claims({
  claims,
  fixedPairs,
}: {
  claims: readonly Claim[];
  fixedPairs: number;
}): JSX.Element {
  const order = Object.keys(STATUSES);
  const statements = byName(claims).toSorted(
    (a, b) => order.indexOf(standing(a)) - order.indexOf(standing(b)),
  );
  return (
    <ul class="list claims" aria-label="Claims">
      {statements.map((same) => {
        const { tone, word } = STATUSES[standing(same)];
        const [{ name, statement }] = same;
        const proved = standing(same) === 'PROVED';
        const meaning =
          MEANINGS[name] && fixedAside(name.endsWith('-stable') ? fixedPairs : 0, MEANINGS[name]);
        const provers = same.filter(({ status }) => status === 'PROVED').map(({ by }) => PROVERS[by]);
        return (
          <li>
            <span>
              <Badge tone={tone}>{word}</Badge>
            </span>
            <div>
              <p class="meaning" data-for={meaning ? undefined : 'auditor'}>
                {proved ? '' : 'Claimed: '}
                {meaning ?? statement}
              </p>
              <p class="small muted" data-for="auditor">
                {meaning && statement} {provers.length > 0 && `Proved by ${provers.join(' and by ')}.`}
              </p>
              {same
                .filter(({ status }) => status !== 'PROVED')
                .map((claim) => (
                  <Finding claim={claim} />
                ))}
            </div>
          </li>
        );
      })}
    </ul>
  );
}

export function ProofDetails({ claims }: { claims: readonly Claim[] }): JSX.Element {
  return (
    <details class="unprinted" data-for="auditor">
      <summary>Provers, theorems and times</summary>
      <ul class="list small">
        {claims.map(({ name, status, by, version, milliseconds, leansOn }) => (
          <li>
            <code>{name}</code>: {STATUSES[status].word.toLowerCase()} by {PROVERS[by]} (version {version}) in{' '}
            {duration(milliseconds)}.
            {status === 'PROVED' && (
              <p class="muted">
                {leansOn.length === 0 ? 'From the definitions alone.' : `Leans on: ${leansOn.join('; ')}`}
              </p>
            )}
          </li>
        ))}
      </ul>
    </details>
  );
}
