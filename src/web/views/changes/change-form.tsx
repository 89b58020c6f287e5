import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { graphql } from '../../client/graphql.js';
import { type Change, revise } from '../../client/rounds.js';
import { useAction } from '../../client/use-action.js';
import { useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { useSettled } from '../../components/fields.js';
import { FailureNotice } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { roundPath, viewPath } from '../../navigation/routes.js';
import { capitalised, otherSide, type Side } from '../../wording.js';
import { type AcceptableRule, acceptableRules, type Market } from '../market.js';
import type { PageProps } from '../market-page.js';
import { listText, tiersOf } from './list-text.js';
import { PersonField, SideChoice } from './person-field.js';

const KINDS = {
  WITHDRAW: ['Somebody withdraws', 'They stay in the round’s history, but get no partner.'],
  ADD: ['A latecomer joins', 'They are on nobody’s list until you change that list too.'],
  LIST: ['Somebody changes their choices', 'The new list replaces the old one.'],
  CAPACITY: [
    'Somebody takes more or fewer partners',
    'This also brings back somebody who withdrew. Fixed pairs keep their places, so release those first if there are too many.',
  ],
  FIX: [
    'Two people must be together (fix a pair)',
    'They get one of the places whatever anybody chose, and are outside the claim of stability.',
  ],
  FORBID: ['Two people must not be together (forbid a pair)', 'They are never paired, whatever they chose.'],
  RELEASE: ['A pair is no longer fixed or forbidden', 'They are treated like any other two people again.'],
  ACCEPTABLE: ['The rule for who can be paired', 'Those whom somebody did not list come last for them.'],
} as const;
type Kind = keyof typeof KINDS;

const isOfPair = (kind: Kind): boolean => ['FIX', 'FORBID', 'RELEASE'].includes(kind);

/** What has been typed. */
interface Draft {
  readonly kind: Kind;
  readonly side: Side;
  readonly names: Readonly<Record<Side, string>>;
  readonly list: string;
  readonly capacity: string;
  readonly meritRank: string;
  readonly details: readonly string[];
  readonly acceptable: AcceptableRule;
}

const factsOf = (market: Market, side: Side): Market['left'] =>
  side === 'LEFT' ? market.left : market.right;

function changeOf(
  market: Market,
  { kind, side, names, list, capacity, meritRank, details, acceptable }: Draft,
): Change {
  const person = { kind, side, id: names[side].trim() };
  switch (kind) {
    case 'WITHDRAW':
      return person;
    case 'ADD':
      return {
        ...person,
        prefers: tiersOf(list),
        capacity: Number(capacity),
        meritRank: meritRank === '' ? null : Number(meritRank),
        details: factsOf(market, side).detailColumns.flatMap((column, at) =>
          details[at]?.trim() ? [{ column, value: details[at].trim() }] : [],
        ),
      };
    case 'LIST':
      return { ...person, prefers: tiersOf(list) };
    case 'CAPACITY':
      return { ...person, capacity: Number(capacity) };
    case 'ACCEPTABLE':
      return { kind, acceptable };
    default:
      return { kind, left: names.LEFT.trim(), right: names.RIGHT.trim() };
  }
}

const PRESENT = graphql(`
  query PresentPerson($marketId: ID!, $side: Side!, $id: String!) {
    market(id: $marketId) {
      person(side: $side, id: $id) {
        tiers
        capacity
      }
    }
  }
`);

interface FieldsProps {
  market: Market;
  draft: Draft;
  edit: (part: Partial<Draft>) => void;
}

/** Once a whole name has been typed, starts the form from what that person has now. */
function StartFromPresent({ market, draft: { side, names }, edit }: FieldsProps): JSX.Element {
  const id = useSettled(names[side].trim());
  const { data, pending } = useQuery(PRESENT, { marketId: market.id, side, id });
  const person = data?.market?.person;
  useEffect(
    () => void (person && edit({ list: listText(person.tiers), capacity: String(person.capacity) })),
    [person],
  );
  return <span hidden aria-busy={pending || id !== names[side].trim()} />;
}

function Fields(props: FieldsProps): JSX.Element {
  const { market, draft, edit } = props;
  const { kind, side, names, details } = draft;
  const rename = (of: Side) => (name: string) => edit({ names: { ...names, [of]: name } });
  const person = (of: Side, label: string): JSX.Element => (
    <PersonField market={market} side={of} label={label} value={names[of]} onChange={rename(of)} />
  );
  const bound = (
    name: 'list' | 'capacity' | 'meritRank',
  ): { value: string; onInput: (event: { currentTarget: { value: string } }) => void } => ({
    value: draft[name],
    onInput: ({ currentTarget: { value } }) => edit({ [name]: value }),
  });
  if (isOfPair(kind))
    return (
      <>
        {person('LEFT', market.sides.LEFT.One)}
        {person('RIGHT', market.sides.RIGHT.One)}
      </>
    );
  if (kind === 'ACCEPTABLE') {
    return (
      <fieldset class="radios">
        <legend>Two people can be paired</legend>
        {Object.entries(acceptableRules(market.sides)).map(([rule, text]) => (
          <label>
            <input
              type="radio"
              name="rule"
              checked={rule === draft.acceptable}
              onChange={() => edit({ acceptable: rule as AcceptableRule })}
            />
            {capitalised(text)}
          </label>
        ))}
      </fieldset>
    );
  }
  const { detailColumns, meritSeed } = factsOf(market, side);
  return (
    <>
      <SideChoice
        market={market}
        side={side}
        onChange={(next) => edit({ side: next, details: [], meritRank: '' })}
      />
      {kind === 'ADD' ? (
        <label class="field">
          <span>Name</span>
          <input
            type="text"
            required
            autocomplete="off"
            value={names[side]}
            onInput={(event) => rename(side)(event.currentTarget.value)}
          />
        </label>
      ) : (
        person(side, 'Name')
      )}
      {(kind === 'LIST' || kind === 'CAPACITY') && names[side].trim() !== '' && (
        <StartFromPresent {...props} />
      )}
      {(kind === 'ADD' || kind === 'LIST') && (
        <label class="field">
          <span>
            Their choices: one {market.sides[otherSide(side)].one} a line, best first. Put “ = ” between tied
            names.
          </span>
          <textarea rows={4} {...bound('list')} />
        </label>
      )}
      {(kind === 'ADD' || kind === 'CAPACITY') && (
        <label class="field">
          <span>How many partners they take</span>
          <input type="number" required min={0} {...bound('capacity')} />
        </label>
      )}
      {kind === 'ADD' && meritSeed === null && (
        <label class="field">
          <span>Merit rank</span>
          <input type="number" min={1} placeholder="Last" {...bound('meritRank')} />
        </label>
      )}
      {kind === 'ADD' &&
        detailColumns.map((column, at) => (
          <label class="field">
            <span>
              <bdi>{column}</bdi>
            </span>
            <input
              type="text"
              autocomplete="off"
              value={details[at] ?? ''}
              onInput={({ currentTarget: { value } }) =>
                edit({
                  details: detailColumns.map((_, each) => (each === at ? value : (details[each] ?? ''))),
                })
              }
            />
          </label>
        ))}
    </>
  );
}

export function ChangeForm({ market, quota, parameters }: PageProps): JSX.Element {
  const blank = { list: '', capacity: '1', meritRank: '', details: [] };
  const [draft, setDraft] = useState<Draft>({
    ...blank,
    kind: (Object.keys(KINDS) as Kind[]).find((kind) => kind === parameters.get('change')) ?? 'WITHDRAW',
    side: 'LEFT',
    names: { LEFT: '', RIGHT: '' },
    acceptable: market.acceptable,
  });
  const edit = (part: Partial<Draft>): void => setDraft((before) => ({ ...before, ...part }));
  const { busy, failure, run } = useAction();
  const submit = (event: Event): void => {
    event.preventDefault();
    run(async () => {
      const id = await revise(market.id, [changeOf(market, draft)]);
      navigate(
        market.decision
          ? roundPath(id, 'changes', { to: parameters.get('to') })
          : viewPath(id, quota, 'answer'),
      );
    });
  };
  return (
    <Card
      title="Record a change"
      lead="Each change makes a new revision of the round. The earlier ones stay, with their proofs."
    >
      <form class="stack change" onSubmit={submit}>
        <label class="field">
          <span>What has changed?</span>
          <select
            value={draft.kind}
            onChange={(event) => edit({ ...blank, kind: event.currentTarget.value as Kind })}
          >
            {Object.entries(KINDS).map(([kind, [text]]) => (
              <option value={kind}>{text}</option>
            ))}
          </select>
        </label>
        <Fields key={draft.kind} market={market} draft={draft} edit={edit} />
        <p class="muted small">{KINDS[draft.kind][1]}</p>
        {failure && <FailureNotice failure={failure} />}
        <p>
          <button class="button primary" aria-busy={busy} aria-disabled={busy}>
            Make this change
          </button>
        </p>
      </form>
    </Card>
  );
}
