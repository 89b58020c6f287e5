import { NONE } from '../../market/market.js';
import { DeferredAcceptance } from '../deferred-acceptance.js';
import type { Roles } from '../roles.js';
import { Steps } from './steps.js';

/** Accounts for every cell that could be a full group, along the staircase of the cells with `places` pairs. */
export function fullSteps(roles: Roles, places: number): Steps {
  const run = new DeferredAcceptance(roles);
  const n = run.proposers.size;
  const steps = new Steps();
  const isNamedIdle = new Uint8Array(n + 1);
  // How many proposers from each one on are refused by everybody. They are named once, and then passed over.
  const refused = new Int32Array(n + 1);

  function excursion(s: number): void {
    for (let t = run.proposerCount; run.size === places;) {
      if (run.entry[t - 1] !== NONE) steps.add('group', t, s);
      else if (!isNamedIdle[t]) steps.add('last-left-idle', t, s);
      isNamedIdle[t] ||= Number(run.entry[t - 1] === NONE);
      while (refused[t] > 0) t += refused[t] += refused[t + refused[t]];
      if (t === n) return;
      run.touched.length = 0;
      run.proposerCount = t++;
      run.admitProposer();
      if (run.rejected.length > 0 && run.touched.length === 1) refused[t - 1] = 1;
    }
    steps.add('too-large', run.proposerCount, s);
  }

  for (; run.receiverCount > 0; run.dismissReceiver()) {
    const s = run.receiverCount;
    const wasTooSmall = run.size < places;
    while (run.size < places && run.proposerCount < n) run.admitProposer();
    run.touched.length = 0;
    if (wasTooSmall) steps.add('too-small', run.proposerCount - Number(run.size === places), s);
    if (run.size < places) break;
    if (!run.isHired(s - 1)) steps.add('idle-column', run.proposerCount, s);
    else {
      steps.add('mark', run.proposerCount, s);
      run.mark();
      excursion(s);
      run.undo();
      steps.add('undo', 0, 0);
    }
  }
  return steps;
}
