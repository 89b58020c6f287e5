/** Writes the witness of a solve. Nothing here is trusted, and the checker accepts any route that covers the grid. */
import { type Market, NONE } from '../../market/market.js';
import { openPlaces } from '../../market/quota.js';
import type { Cell } from '../../market/result.js';
import type { Witness, WitnessedCut, WitnessedPoset } from '../../market/witness.js';
import type { Lattice } from '../lattice.js';
import { rankWeight } from '../optimum.js';
import { rolesOf } from '../roles.js';
import type { Poset } from '../rotations.js';
import { cutOf } from './cuts.js';
import { fullSteps } from './full.js';
import { checkWitnessLength } from './limit.js';
import { Steps } from './steps.js';
import { underFilledSteps } from './under-filled.js';

export class WitnessWriter {
  private readonly posets: WitnessedPoset[] = [];
  private readonly cuts: WitnessedCut[] = [];
  private readonly posetAt = new Map<number, number>();
  private latest: Poset | null = null;
  private length = 0;

  constructor(private readonly market: Market) {}

  /** Hears of each group, by its cell in [proposers, receivers]. A rival could hold the recommended matching. */
  group(cell: Cell, lattice: Lattice, pivots: WitnessedPoset['pivots'], isRival: boolean): void {
    if (lattice.moving.size === 0) return;
    const { posets, cuts } = this;
    const poset = lattice.poset();
    if (poset !== this.latest || pivots !== posets[posets.length - 1].pivots) {
      posets.push({ rotations: poset.rotations.map(({ agents }) => agents), pivots });
      checkWitnessLength(
        (this.length += poset.rotations.reduce((sum, { agents }) => sum + agents.length, 0)),
      );
      this.latest = poset;
    }
    const id = posets.length - 1;
    this.posetAt.set(this.keyOf(cell), id);
    if (isRival && cuts.at(-1)?.poset !== id) cuts.push(cutOf(id, poset, rankWeight(this.market)));
  }

  finish(quota: number | null): Witness {
    const roles = rolesOf(this.market);
    const places = openPlaces(this.market, quota);
    let [full, underFilled] = [new Steps(), new Steps()];
    if (quota === null) full.add('group', roles.proposers.size, roles.receivers.size);
    else if (places > 0 && roles.proposers.partner.length > 0)
      [full, underFilled] = [fullSteps(roles, places), underFilledSteps(roles, places)];
    const posetAt = (cell: Cell): number => this.posetAt.get(this.keyOf(cell)) ?? NONE;
    return {
      full: full.route(posetAt),
      underFilled: underFilled.route(posetAt),
      posets: this.posets,
      cuts: this.cuts,
    };
  }

  private keyOf([t, s]: Cell): number {
    return s * (this.market[this.market.single].size + 1) + t;
  }
}
