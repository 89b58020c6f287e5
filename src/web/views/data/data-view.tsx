import type { JSX } from 'preact';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Notice } from '../../components/notice.js';
import { marketPath, readAgainPath } from '../../navigation/routes.js';
import { counted, figure } from '../../wording.js';
import { acceptableRules, type Market } from '../market.js';
import type { PageProps } from '../market-page.js';
import { RunHistory } from '../run-history.js';
import { PairList } from '../solution/person.js';
import { withoutFlags } from '../start/without-flags.js';
import { DeleteMarket } from './delete-market.js';
import { MeritWarning } from './merit-warning.js';
import { QuotaCard } from './quota-card.js';
import { RereadNotice, SameNameNotice } from './reading-notices.js';
import { Roster } from './roster.js';

const LAYOUTS: Partial<Record<string, string>> = {
  native: 'qstable’s own JSON',
  dictionaries: 'Two JSON objects of lists',
  numbered: 'Numbered lists, as in research files',
  roster: 'A row for each person, with their choices',
  ratings: 'A row for each rating',
  matrices: 'Tables of scores or ranks',
  form: 'An online form’s ranking grid',
};

function ties({ tieBreak }: Market): string {
  if (!tieBreak) return 'None.';
  const { rule, seed, tiesInLists, tiesInMerit } = tieBreak;
  const how =
    rule === 'LOTTERY'
      ? `Broken by a lottery with the seed “${seed}”.`
      : 'Tied choices go by merit, and tied merit by the order in the file.';
  if (tiesInLists + tiesInMerit === 0) return `Only among those whom somebody did not list. ${how}`;
  return `${figure(tiesInLists)} in people’s choices and ${figure(tiesInMerit)} in merit. ${how}`;
}

function ReadingSummary({ market }: { market: Market }): JSX.Element {
  const sides = [
    [market.sides.LEFT, market.left],
    [market.sides.RIGHT, market.right],
  ] as const;
  return (
    <Card
      title="What was understood"
      lead="Look this over before you solve. Merit is your own ranking of each side: it decides who comes first when places are short."
      actions={
        <a class="button" href={readAgainPath(market.roundId)}>
          Read it differently
        </a>
      }
    >
      <dl class="facts">
        {sides.map(([words, { people, eligible, seats, merit, meritSeed }]) => (
          <>
            <dt>{words.Many}</dt>
            <dd>
              <strong>{figure(people)}</strong> in all
              {eligible < people && `, of whom ${figure(people - eligible)} not eligible`}
              {seats !== eligible && `, with ${counted(seats, 'place')} to fill between them`}. Merit comes
              from {merit}
              {meritSeed !== null && !merit.includes(meritSeed) && ` with the seed “${meritSeed}”`}.
            </dd>
          </>
        ))}
        <dt>Possible pairs</dt>
        <dd>
          <strong>{figure(market.acceptablePairs)}</strong>. Two people can be paired{' '}
          {acceptableRules(market.sides)[market.acceptable]}.
        </dd>
        {(['fixed', 'forbidden'] as const).map(
          (rule) =>
            market[rule].totalCount > 0 && (
              <>
                <dt>{rule === 'fixed' ? 'Fixed pairs' : 'Forbidden pairs'}</dt>
                <dd>
                  <PairList pairs={market[rule].nodes} total={market[rule].totalCount} />.
                </dd>
              </>
            ),
        )}
        <dt>Ties</dt>
        <dd>{ties(market)}</dd>
        <dt>Read as</dt>
        <dd>{LAYOUTS[market.layout] ?? market.layout}.</dd>
      </dl>
      {market.warnings.length > 0 && (
        <Notice tone="caution" title={counted(market.warnings.length, 'warning')}>
          <ul class="warnings small">
            {market.warnings.map(({ message }) => (
              <li>{withoutFlags(message)}</li>
            ))}
          </ul>
        </Notice>
      )}
    </Card>
  );
}

export function DataView({ market, quota, parameters }: PageProps): JSX.Element {
  return (
    <>
      <RereadNotice outcome={parameters.get('read')} />
      <SameNameNotice market={market} />
      <MeritWarning
        market={market}
        decides="who comes first when places are short"
        next={(id) => marketPath(id, quota)}
      />
      <div class="columns aside">
        <ReadingSummary market={market} />
        <QuotaCard market={market} quota={quota} />
      </div>
      <div class="columns aside">
        <Roster market={market} />
        <div class="stack">
          <RunHistory marketId={market.id} />
          <Card title="This round" unprinted>
            <Download url={market.downloadUrl} name="round.json">
              As it was read (JSON)
            </Download>
            <DeleteMarket id={market.id} />
          </Card>
        </div>
      </div>
    </>
  );
}
