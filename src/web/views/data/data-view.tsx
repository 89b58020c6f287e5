import type { JSX } from 'preact';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { QuotaForm } from '../../components/fields.js';
import { Notice } from '../../components/notice.js';
import { navigate } from '../../navigation/location.js';
import { readAgainPath, viewPath } from '../../navigation/routes.js';
import { counted, figure, plainSentence } from '../../wording.js';
import { hasSeats, type Market } from '../market.js';
import { RunHistory } from '../run-history.js';

import { DeleteMarket } from './delete-market.js';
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
        <a class="button" href={readAgainPath(market.id)}>
          Read it differently
        </a>
      }
    >
      <dl class="facts">
        {sides.map(([words, { people, agents, merit }]) => (
          <>
            <dt>{words.Many}</dt>
            <dd>
              <strong>{figure(people)}</strong> in all
              {agents !== people && `, with ${counted(agents, 'place')} to fill between them`}. Merit comes
              from {merit}.
            </dd>
          </>
        ))}
        <dt>Possible pairs</dt>
        <dd>
          <strong>{figure(market.acceptablePairs)}</strong>, where each lists the other
          {hasSeats(market) && ', counting every place'}.
        </dd>
        <dt>Ties</dt>
        <dd>{ties(market)}</dd>
        <dt>Read as</dt>
        <dd>{LAYOUTS[market.layout] ?? market.layout}.</dd>
      </dl>
      {market.warnings.length > 0 && (
        <Notice tone="caution" title={counted(market.warnings.length, 'warning')}>
          <ul class="warnings small">
            {market.warnings.map(({ message }) => (
              <li>{plainSentence(message)}</li>
            ))}
          </ul>
        </Notice>
      )}
    </Card>
  );
}

interface Props {
  market: Market;
  quota: number | null;
  parameters: URLSearchParams;
}

export function DataView({ market, quota, parameters }: Props): JSX.Element {
  const most = Math.min(market.left.agents, market.right.agents);
  return (
    <>
      <RereadNotice outcome={parameters.get('read')} />
      <SameNameNotice market={market} />
      <div class="columns aside">
        <ReadingSummary market={market} />
        <Card
          unprinted
          title="How many pairs can you fund?"
          lead={`This is the quota. You can change it later. There are people for ${counted(most, 'pair')} at most.`}
        >
          <QuotaForm
            primary
            label="Quota of pairs"
            action="Find the pairs"
            quota={quota ?? Math.max(1, Math.ceil(most / 2))}
            onSubmit={(chosen) => navigate(viewPath(market.id, chosen, 'answer'))}
          />
        </Card>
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
