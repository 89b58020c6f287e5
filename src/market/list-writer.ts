import type { Ranked } from './draft-lists.js';
import type { CodedLists } from './draft.js';
import { LIMITS } from './limits.js';
import { ListIndex } from './list-index.js';
import { NONE } from './market.js';
import { withRoom } from './room.js';
import type { RosterSide } from './roster.js';

/** Up to this length, to call `sort` costs more than to sort. */
const SHORT_TIE = 16;

/** Collects one side's lists, and breaks their ties. */
export class ListWriter {
  choices: Int32Array = new Int32Array(1024);
  end = 0;
  ties = 0;
  tied: Uint8Array | null = null;
  #tieStart = 0;
  #level = NaN;

  constructor(private readonly draw: Int32Array | null) {}

  makeRoom(more: number): void {
    this.choices = withRoom(this.choices, this.end + more);
  }

  add(choice: number, level: number): void {
    if (level !== this.#level) this.closeTie();
    this.#level = level;
    this.choices[this.end++] = choice;
  }

  closeTie(): void {
    if (this.end - this.#tieStart > 1) this.#breakTie(this.#tieStart, this.end);
    this.#tieStart = this.end;
  }

  #breakTie(from: number, to: number): void {
    const { choices, draw } = this;
    if (!this.tied || this.tied.length < to) {
      const earlier = this.tied ?? [];
      (this.tied = new Uint8Array(choices.length)).set(earlier);
    }
    this.ties++;
    for (let k = from + 1; k < to; k++) this.tied[k] = 1;
    if (draw || to - from > SHORT_TIE) {
      choices.subarray(from, to).sort(draw ? (a, b) => draw[a] - draw[b] : undefined);
      return;
    }
    for (let k = from + 1; k < to; k++) {
      const choice = choices[k];
      let at = k;
      for (; at > from && choices[at - 1] > choice; at--) choices[at] = choices[at - 1];
      choices[at] = choice;
    }
  }

  lists(): Pick<RosterSide, 'choices' | 'tied'> {
    const tied = this.tied && new Uint8Array(this.end);
    tied?.set(this.tied?.subarray(0, this.end) ?? []);
    return { choices: this.choices.slice(0, this.end), tied };
  }
}

/** What a code may stand for, other than a person. A person is their number plus one. */
const [NOT_ASKED, NOBODY, UNCLEAR] = [0, -1, -2];

/** What each code stands for, as far as the reader knows. */
function knownMeanings({ known }: CodedLists, { draft, order }: Ranked): Int32Array {
  if (known?.ids !== draft.ids || draft.soundIds !== draft.ids) return new Int32Array(order.length);
  const { codes } = known;
  const meanings = new Int32Array(codes.reduce((a, b) => Math.max(a, b), NONE) + 1);
  for (let r = 0; r < order.length; r++) if (codes[order[r]] !== NONE) meanings[codes[order[r]]] = r + 1;
  return meanings;
}

/** Writes a person's list at once if nothing about it needs a message, and says whether it did. */
export function codedWriter(
  coded: CodedLists,
  other: Ranked,
  writer: ListWriter,
): (person: number) => boolean {
  const list = { codes: new Int32Array(coded.longest), levels: new Float64Array(coded.longest) };
  const index = new ListIndex(other.order.length);
  let meanings = knownMeanings(coded, other);
  const learn = (code: number): number => {
    const id = coded.idOf(code);
    const choice = id ? other.directory.exact.get(id) : undefined;
    meanings = withRoom(meanings, code + 1);
    return (meanings[code] = choice !== undefined ? choice + 1 : id === '' ? NOBODY : UNCLEAR);
  };
  return (person) => {
    const length = coded.write(person, list);
    if (length === null || writer.end + length > LIMITS.entries) return false;
    const { codes, levels } = list;
    for (let k = 0; k < length; k++) {
      const known = codes[k] < meanings.length ? meanings[codes[k]] : NOT_ASKED;
      codes[k] = known === NOT_ASKED ? learn(codes[k]) : known;
    }
    let named = 0;
    for (let k = 0; k < length; k++) {
      if (codes[k] === NOBODY) continue;
      if (codes[k] === UNCLEAR) return false;
      levels[named] = levels[k];
      codes[named++] = codes[k] - 1;
    }
    if (!index.take(codes, 0, named)) return false;
    writer.makeRoom(named);
    for (let k = 0; k < named; k++) writer.add(codes[k], levels[k]);
    return true;
  };
}
