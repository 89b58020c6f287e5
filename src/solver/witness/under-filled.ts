import { NONE, type Side } from '../../market/market.js';
import { DeferredAcceptance } from '../deferred-acceptance.js';
import type { Roles } from '../roles.js';
import { Steps } from './steps.js';

/** The least cutoff on the other side that takes in all of an agent's acceptable partners. */
function reachOf({ start, partner }: Side, agent: number): number {
  let reach = 0;
  for (let k = start[agent]; k < start[agent + 1]; k++) reach = Math.max(reach, partner[k] + 1);
  return reach;
}

/** The least cutoff on `side` for which those acceptable with somebody past it have fewer than `places` seats. */
function leastCutoff(side: Side, other: Side, places: number): number {
  const isNeeded = new Uint8Array(other.size);
  for (let agent = side.size - 1, seats = 0; agent >= 0; agent--) {
    for (let k = side.start[agent]; k < side.start[agent + 1]; k++) {
      if (!isNeeded[side.partner[k]]) seats += other.capacity[side.partner[k]];
      isNeeded[side.partner[k]] = 1;
    }
    if (seats >= places) return agent + 1;
  }
  return 0;
}

/** The fewest rows in which every receiver has all of their acceptable partners, or enough to be full. */
function rowsToFill({ proposers, receivers }: Roles): number {
  const met = new Int32Array(receivers.size);
  let last = NONE;
  proposers.partner.forEach((e, k) => met[e]++ < receivers.capacity[e] && (last = k));
  return last === NONE ? 0 : receivers.partner[proposers.twin[last]] + 1;
}

/** Accounts for every cell that could be an under-filled group. The lists alone rule out most of the grid. */
export function underFilledSteps(roles: Roles, places: number): Steps {
  const { proposers, receivers } = roles;
  const steps = new Steps();
  const leastColumn = leastCutoff(receivers, proposers, places);
  const [needed, filling] = [leastCutoff(proposers, receivers, places), rowsToFill(roles)];
  if (leastColumn > 0) steps.add('too-many-left-needed', 0, leastColumn - 1);
  if (needed > 0) steps.add('too-many-right-needed', needed - 1, 0);
  if (filling > 0) steps.add('too-few-inside', filling - 1, 0);

  const run = new DeferredAcceptance(roles);
  const isNamedIdle = new Uint8Array(proposers.size + 1);
  let [leastRow, reach, unchecked] = [Math.max(needed, filling), 0, proposers.partner.length];
  const noteRejected = (): void => {
    for (const d of run.rejected.view()) reach = Math.max(reach, reachOf(proposers, d));
    run.touched.length = 0;
  };
  const admit = (): void => {
    run.admitProposer();
    noteRejected();
  };
  const isOpen = (): boolean => run.size < places && reach <= run.receiverCount;
  const hasSeatForOutsider = (): boolean => {
    const firstOutside = proposers.start[run.proposerCount];
    while (unchecked > firstOutside && run.isFull(proposers.partner[unchecked - 1])) unchecked--;
    return unchecked > firstOutside;
  };
  const close = (s: number): void =>
    steps.add(reach > s ? 'left-looks-out' : 'no-room', run.proposerCount, s);

  function excursion(s: number): void {
    for (; isOpen(); admit()) {
      const t = run.proposerCount;
      if (!run.isHired(s - 1)) steps.widen('last-right-idle', t, s);
      else if (hasSeatForOutsider()) steps.widen('right-looks-out', t, s);
      else if (run.entry[t - 1] !== NONE) steps.add('group', t, s);
      else if (!isNamedIdle[t]) {
        isNamedIdle[t] = 1;
        steps.add('last-left-idle', t, s);
      }
      if (t === proposers.size) return;
    }
    close(s);
  }

  for (let s = receivers.size; s >= Math.max(1, leastColumn); s--) {
    while (isOpen() && run.proposerCount < leastRow) admit();
    const lastPartner = reachOf(receivers, s - 1);
    if (!isOpen()) close(s);
    else if (lastPartner === 0) steps.add('no-partners', 0, s);
    else {
      hasSeatForOutsider();
      const marked = [reach, unchecked];
      steps.add('mark', run.proposerCount, s);
      run.mark();
      excursion(s);
      run.undo();
      steps.add('undo', 0, 0);
      [reach, unchecked] = marked;
    }
    if (reach > s) break;
    if (lastPartner > leastRow) steps.add('both-outside', (leastRow = lastPartner) - 1, s - 1);
    run.dismissReceiver();
    noteRejected();
  }
  return steps;
}
