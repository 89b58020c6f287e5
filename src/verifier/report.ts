/** A verification, in an auditor's order: the verdict, the decision, the bundle, and then each claim. */
import type { Verification } from '../certificate/audit/index.js';
import type { Claim } from '../certificate/claim.js';
import { counted, quote, someOf } from '../market/wording.js';
import { type Child, element } from './element.js';
import type { Failure, Files } from './messages.js';
import { pairsTable } from './pairs-table.js';

const VERDICTS = {
  CERTIFIED: ['good', 'Certified', 'Every claim was proved again just now, from the lists in the bundle.'],
  PARTIAL: ['caution', 'Not fully proved', 'No claim was found false, but some could not be proved.'],
  REFUTED: ['bad', 'Refuted', 'These files do not bear out the decision.'],
};

const STATUSES = {
  PROVED: ['good', 'Proved'],
  UNKNOWN: ['caution', 'Not proved'],
  REFUTED: ['bad', 'False'],
};

const BASES = {
  recommended: 'as the recommended matching',
  given: 'by the institution, from among the stable matchings',
  objective: 'as the best stable matching for an objective',
  'least-disruption': 'as the stable matching that keeps the most current pairs',
};

const NOTIONS = {
  cutoff:
    'No acceptable pair would both rather be together, among those who are matched or who rank in merit above somebody matched on their side. While a place is free, none both have a free seat.',
  ordinary: 'No acceptable pair would both rather be together.',
};

const card = (title: string, ...children: Child[]): HTMLElement =>
  element('section.card', element('h2', title), ...children);

const bullets = (texts: readonly string[]): HTMLElement =>
  element('ul', ...texts.map((text) => element('li', text)));

function facts(rows: readonly (readonly [string, Child] | false)[]): HTMLElement {
  return element('dl', ...rows.flatMap((row) => (row ? [element('dt', row[0]), element('dd', row[1])] : [])));
}

export function failureView({ problems }: Failure): HTMLElement {
  return element(
    'section.card.verdict.caution',
    element('h2', 'Nothing was checked'),
    bullets(problems.map(({ place, message }) => `${place}: ${message}`)),
  );
}

/** Beside a good verdict: what else it shows, and what it leaves open. */
function scope({ signature }: Verification, { list, key }: Files): Child[] {
  const shown = [
    list && `${list.name} has exactly the pairs of the decision.`,
    key && `The bundle was signed with the key in ${key.name}.`,
  ].filter((text) => text !== undefined);
  const signer =
    signature.status === 'unsigned'
      ? 'Who made the bundle. It is not signed.'
      : "Who signed the bundle. Add the institution's public key above.";
  const open = [
    !list && 'Whether this is the decision that was published. Add the published list above.',
    !key && signer,
    'Whether the lists, rules, merit orders and names of the sides in the bundle are the real ones. The command "qstable verify --market" compares them with the original files.',
  ].filter((text) => text !== false);
  return [shown.length > 0 && bullets(shown), element('h3', 'What this does not tell you'), bullets(open)];
}

export function verdictView(verification: Verification, files: Files): HTMLElement {
  const { verdict, claims } = verification;
  const [tone, title, meaning] = VERDICTS[verdict];
  const faults = claims.filter(({ status }) => status === (verdict === 'REFUTED' ? 'REFUTED' : 'UNKNOWN'));
  const reasons = faults.map(({ name, reason, statement }) => `${reason ?? statement} (${name})`);
  const more = verdict === 'CERTIFIED' ? scope(verification, files) : [bullets(reasons)];
  return element(`section.card.verdict.${tone}`, element('h2', title), element('p', meaning), ...more);
}

function decisionView({ verdict, summary, decision }: Verification): HTMLElement[] {
  if (!summary || !decision) return [];
  const { sides, notion, quota, count, countIsExact } = summary;
  const { pairs, fixed, basis, objective } = decision;
  const number =
    count.length <= 40 ? BigInt(count).toLocaleString('en-US') : `a number of ${count.length} digits`;
  return [
    card(
      verdict === 'CERTIFIED' ? 'The decision' : 'The decision that the bundle claims',
      facts([
        ['Sides', `${sides.left} and ${sides.right}`],
        [
          'Quota',
          notion === 'ordinary'
            ? 'None (ordinary stability)'
            : `At most ${counted(quota, 'pair')} (cutoff stability)`,
        ],
        [
          'Decided',
          `${counted(pairs.length, 'pair')}, chosen ${BASES[basis]}${objective ? `: ${objective}` : ''}`,
        ],
        ['Stable means', NOTIONS[notion]],
        ['Stable matchings', countIsExact ? number : `At least ${number}`],
      ]),
      pairs.length > 0 && pairsTable(sides, pairs, fixed),
    ),
  ];
}

function claimView({ name, status, statement, reason, counterexample, leansOn }: Claim): HTMLElement {
  const [tone, word] = STATUSES[status];
  const { pairs } = counterexample ?? { pairs: [] };
  const some = pairs.slice(0, 8).map((pair) => pair.map(quote).join(' with '));
  return element(
    'li',
    element(`span.status.${tone}`, word),
    element(
      'div',
      element('p', statement, ' ', element('code.name.muted', name)),
      reason !== undefined && element('p.reason', reason),
      pairs.length > 0 && element('p.muted', `The matching that shows it: ${someOf(some, pairs.length)}.`),
      leansOn.length > 0 &&
        element('details', element('summary', 'What the proof leans on'), bullets(leansOn)),
    ),
  );
}

export function reportView(verification: Verification, { bundle }: Files): HTMLElement[] {
  const { summary, hash, signature, claims, notes } = verification;
  return [
    ...decisionView(verification),
    card(
      'The bundle',
      facts([
        ['File', bundle.name],
        !!summary?.name && ['Its own title (not checked)', summary.name],
        ['Signature', signature.message],
        ['SHA-256 of its content', element('code', hash)],
        summary !== null && ['SHA-256 of its market', element('code', summary.marketHash)],
      ]),
    ),
    card('The claims', element('ul.claims', ...claims.map(claimView))),
    ...(notes.length > 0 ? [card('Notes', bullets(notes))] : []),
  ];
}
