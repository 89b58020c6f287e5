import type { JSX } from 'preact';
import { hasEnded } from '../../client/runs.js';
import { useRunById } from '../../client/use-run.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Icon } from '../../components/icon.js';
import { VerdictBanner } from '../../components/verdict.js';
import { roundPath, viewPath } from '../../navigation/routes.js';
import { atQuota, counted } from '../../wording.js';
import { ChoicesSummary } from '../answer/choices-summary.js';
import { PairTable } from '../answer/pair-table.js';
import { ofDecision } from '../answer/shown.js';
import { MeritWarning } from '../data/merit-warning.js';
import type { PageProps } from '../market-page.js';
import { adoptionText, basisText, decisionFile } from './decision.js';
import { DecisionFrame, type DecisionProps, isUpToDate } from './decision-frame.js';
import { ProofProgress } from './proof-progress.js';
import { Unstable } from './unstable.js';

function Workbook({ decision }: DecisionProps): JSX.Element {
  return (
    <Card
      unprinted
      title="For your committee"
      lead="The pairs with their details, who was left out and why, how your files were read, and the verdict."
    >
      <Download url={decision.workbookUrl} name={decisionFile('workbook', decision, 'xlsx')}>
        Workbook (Excel)
      </Download>
    </Card>
  );
}

/** The workbook quotes the verdict, so it waits for the proof. */
function Proof(props: DecisionProps & { runId: string }): JSX.Element {
  const { market, decision, runId } = props;
  const live = useRunById(runId);
  return (
    <>
      <ProofProgress of={live} market={market} decision={decision} />
      <VerdictBanner
        verdict={live.run?.verdict ?? null}
        fixedPairs={market.fixed.totalCount}
        href={roundPath(market.id, 'decision/certificate', { decision: decision.id })}
      />
      {live.run && hasEnded(live.run) && <Workbook {...props} />}
    </>
  );
}

function Adopted(props: DecisionProps): JSX.Element {
  const { market, decision, parameters } = props;
  const { quota, size, run } = decision;
  const shown = ofDecision(decision.id);
  const letters = (search?: string): string =>
    roundPath(market.id, 'letters', { decision: parameters.get('decision'), search });
  return (
    <>
      {quota !== null && (
        <MeritWarning
          market={market}
          decides="who gets a place"
          next={(id) => viewPath(id, quota, 'answer')}
        />
      )}
      <div class="columns aside">
        <div class="stack">
          {!decision.isStable && <Unstable {...props} />}
          <Card
            title={`The decision: ${counted(size, 'pair')}`}
            lead={`${basisText(decision, market.sides)} ${atQuota(quota)}, ${adoptionText(decision)}.`}
          >
            <PairTable
              sides={market.sides}
              shown={shown}
              hrefOf={(_, id) => letters(id)}
              hint="Select a name to see their letter."
            >
              <Download url={decision.pairsUrl} name={decisionFile('pairs', decision, 'csv')}>
                Pairs (CSV)
              </Download>
            </PairTable>
          </Card>
          <ChoicesSummary sides={market.sides} shown={shown} />
        </div>
        <div class="stack">
          {isUpToDate(props) && (
            <Card
              unprinted
              title="Next: tell everybody"
              lead="There is a letter for each person, matched or not."
            >
              <a class={decision.isStable ? 'button primary' : 'button'} href={letters()}>
                <Icon name="mail" /> Write the letters
              </a>
            </Card>
          )}
          {run ? <Proof {...props} runId={run.id} /> : <Workbook {...props} />}
          <Card
            unprinted
            title="If something changes"
            lead="Somebody withdraws, a latecomer turns up, or there is money for more pairs."
          >
            <a class="button" href={roundPath(market.latest.id, 'changes')}>
              Record a change
            </a>
          </Card>
        </div>
      </div>
    </>
  );
}

export function DecisionView(props: PageProps): JSX.Element {
  return <DecisionFrame {...props} View={Adopted} />;
}
