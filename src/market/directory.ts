import { distance } from 'fastest-levenshtein';
import { fold, tidyId } from './ids.js';
import { LIMITS } from './limits.js';
import { NONE } from './market.js';
import { quote, someOf } from './wording.js';

/** Comparisons spent on suggestions, so that a large market with many unknown names is refused quickly. */
const SUGGESTION_BUDGET = 4_000_000;

const withoutAccents = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '');

/** Finds one side's people by id, however it was typed. */
export class Directory {
  #exact: Map<string, number> | undefined;
  #folded: Map<string, number[]> | undefined;
  #plain: string[] | undefined;
  #budget = SUGGESTION_BUDGET;

  constructor(readonly ids: readonly string[]) {}

  /** The first person with each id. A fast reader never asks for it. */
  get exact(): ReadonlyMap<string, number> {
    if (this.#exact) return this.#exact;
    const exact = new Map<string, number>();
    for (let p = this.ids.length - 1; p >= 0; p--) exact.set(this.ids[p], p);
    return (this.#exact = exact);
  }

  /** The person with this id, or else the only one who fits it loosely, or else NONE. */
  find(id: string): number {
    const person = this.exact.get(id) ?? this.exact.get(tidyId(id));
    if (person !== undefined) return person;
    const fits = this.fits(id);
    return fits.length === 1 ? fits[0] : NONE;
  }

  /** Everybody whose id is this one, give or take letter case and Unicode form. */
  fits(id: string): readonly number[] {
    if (!this.#folded) {
      this.#folded = new Map();
      for (const [each, p] of this.exact) {
        const key = fold(each);
        const alike = this.#folded.get(key);
        if (alike) alike.push(p);
        else this.#folded.set(key, [p]);
      }
    }
    return this.#folded.get(fold(id)) ?? [];
  }

  /** The id that this one is most likely a slip for, if any is near. */
  nearest(id: string): string | null {
    if (this.#budget <= 0 || id.length > LIMITS.idLength) return null;
    this.#budget -= this.ids.length;
    this.#plain ??= this.ids.map((each) => withoutAccents(each.toLowerCase()));
    const wanted = withoutAccents(fold(id));
    let least = 1 + (wanted.length < 4 ? Math.min(1, wanted.length - 1) : Math.max(2, wanted.length >> 2));
    let best = this.#plain.findIndex((each) => each.startsWith(`${wanted} `) || each.endsWith(` ${wanted}`));
    if (best !== NONE) least = 1;
    this.#plain.forEach((each, p) => {
      if (Math.abs(each.length - wanted.length) >= least) return;
      const edits = distance(each, wanted);
      if (edits < least) [least, best] = [edits, p];
    });
    return best === NONE ? null : this.ids[best];
  }

  /** Why `find` found nobody. `own` is the directory of the side that named this one. */
  whyNot(id: string, sideName: string, own?: Directory): string {
    const fits = this.fits(id).map((p) => quote(this.ids[p]));
    if (fits.length > 1) return `${quote(id)} could be any of ${someOf(fits.reverse())}. Type it exactly.`;
    const unknown = `${quote(id)} is unknown on the ${sideName} side.`;
    if (own?.exact.has(id)) return `${unknown} That name is on the other side.`;
    const nearest = this.nearest(id);
    return nearest === null ? unknown : `${unknown} Did you mean ${quote(nearest)}?`;
  }
}
