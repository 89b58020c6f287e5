import type { ComponentChildren, JSX } from 'preact';
import { graphql, type ResultOf } from '../../client/graphql.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Icon } from '../../components/icon.js';
import { fixedAside, VERDICTS } from '../../components/verdict.js';
import { ROOT } from '../../navigation/root.js';
import type { Quota } from '../../navigation/routes.js';
import { PrintButton } from '../../print/print-button.js';
import { counted, dateAndTime } from '../../wording.js';
import { headcount, type Market } from '../market.js';
import { PairList } from '../solution/person.js';
import { CLAIM, Claims, ProofDetails } from './claims.js';

/** Beyond these the pairs would push the certificate on to a second page. */
export const MOST_PAIRS_NAMED = 20;
const MOST_LETTERS = 500;

export const CERTIFICATE = graphql(
  `
    fragment Certificate on Certificate {
      verdict
      notes
      claims {
        ...Claim
      }
    }
  `,
  [CLAIM],
);

interface Props {
  market: Market;
  quota: Quota;
  certificate: ResultOf<typeof CERTIFICATE>;
  /** Which matching it is about, in a sentence. */
  about: string;
  /** That matching's pairs, unless there are too many to name. */
  pairs: readonly { left: string; right: string; isFixed: boolean }[];
  run: { id: string; finishedAt: string | null };
  fingerprint: string;
  bundle: { url: string | null; name: string };
  smtLib?: { url: string | null; name: string };
  /** Stands first beside it. */
  children?: ComponentChildren;
}

function ForAnAuditor({ bundle, smtLib }: Props): JSX.Element | null {
  if (!bundle.url) return null;
  return (
    <Card
      title="For an auditor"
      lead="The signed bundle holds the people, these pairs and the evidence, so it shows everybody’s choices."
    >
      <Download url={bundle.url} name={bundle.name}>
        Audit bundle (JSON)
      </Download>
      <p>
        Anybody can check it again <a href={`${ROOT}verify.html`}>in the verifier</a>, a page that{' '}
        <a href={`${ROOT}verify.html`} download="verify.html">
          can be saved
        </a>{' '}
        and works offline, or with this command:
      </p>
      <code class="verify">
        qstable verify <span>{bundle.name}</span>
      </code>
      {smtLib?.url && (
        <Download url={smtLib.url} name={smtLib.name}>
          For another prover (SMT-LIB)
        </Download>
      )}
    </Card>
  );
}

/** The report of one matching's proof, which prints on one page. */
export function Certificate(props: Props): JSX.Element {
  const { market, quota, certificate, about, pairs, run, fingerprint, children } = props;
  const { verdict, claims, notes } = certificate;
  const letters = pairs.reduce((sum, { left, right }) => sum + left.length + right.length, 0);
  const { tone, icon, word, meaning } = VERDICTS[verdict];
  return (
    <div class="columns aside">
      <article class="card sheet certificate" aria-label="Certificate">
        <p class="printed letterhead">qstable · Report of the proof</p>
        <div class={`verdict ${tone}`}>
          <Icon name={icon} />
          <div>
            <h2>{word}</h2>
            <p>{verdict === 'CERTIFIED' ? fixedAside(market.fixed.totalCount, meaning) : meaning}</p>
          </div>
        </div>
        <dl class="facts">
          <dt>Round</dt>
          <dd>
            <bdi>{market.name}</bdi>
            {market.latest.revision > 1 && `, revision ${market.revision}`}: {headcount(market)}
          </dd>
          <dt>Quota</dt>
          <dd>
            {quota === null ? 'None (ordinary stability)' : `${counted(quota, 'pair')} (cutoff stability)`}
          </dd>
          <dt>About</dt>
          <dd>{about}</dd>
          {verdict === 'CERTIFIED' &&
            letters > 0 &&
            letters <= MOST_LETTERS &&
            [false, true].map((fixed) => {
              const some = pairs.filter(({ isFixed }) => isFixed === fixed);
              return (
                some.length > 0 && (
                  <>
                    <dt>{fixed ? 'Fixed pairs' : 'Pairs'}</dt>
                    <dd>
                      <PairList pairs={some} />
                    </dd>
                  </>
                )
              );
            })}
          {run.finishedAt && (
            <>
              <dt>Checked</dt>
              <dd>{dateAndTime(run.finishedAt)}</dd>
            </>
          )}
        </dl>
        <Claims claims={claims} fixedPairs={market.fixed.totalCount} />
        <p class="muted small">
          Z3 is a theorem prover, and the checker is a small program that checks the answer’s evidence.
          Neither shares the code that found the answer.
        </p>
        {notes.map((note) => (
          <p class="muted small" data-for="auditor">
            {note}
          </p>
        ))}
        <dl class="facts references" data-for="auditor">
          <dt>Run</dt>
          <dd>
            <code>{run.id}</code>
          </dd>
          <dt>Market’s SHA-256</dt>
          <dd>
            <code>{market.hash}</code>
          </dd>
          <dt>Bundle’s signing key</dt>
          <dd>
            <code>{fingerprint}</code>
          </dd>
        </dl>
        <ProofDetails claims={claims} />
      </article>
      <div class="stack unprinted">
        {children}
        <Card title="For your records" lead="The verdict and every claim, on one page.">
          <PrintButton primary>Print or save as PDF</PrintButton>
        </Card>
        <ForAnAuditor {...props} />
      </div>
    </div>
  );
}
