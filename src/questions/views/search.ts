import type { RosterSide } from '../../market/roster.js';

const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{Mn}/gu, '')
    .toLowerCase();

const foldedIds = new WeakMap<RosterSide, string[]>();

/** Whether an id holds the text, whatever the case and accents of either. No text finds every id. */
export function idSearch(text: string | null | undefined): (id: string) => boolean {
  const wanted = fold(text ?? '').trim();
  return (id) => wanted === '' || fold(id).includes(wanted);
}

/** The same for a side's people, by their index in the roster. */
export function personSearch(side: RosterSide, text: string | null | undefined): (person: number) => boolean {
  const wanted = fold(text ?? '').trim();
  if (wanted === '') return () => true;
  const ids = foldedIds.get(side) ?? side.ids.map(fold);
  foldedIds.set(side, ids);
  return (person) => ids[person].includes(wanted);
}
