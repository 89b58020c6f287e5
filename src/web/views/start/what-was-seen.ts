/** What several parts of the reading page need to know of a preview. */
import type { Preview } from '../../client/upload.js';

export function sheetsIn({ tables }: Preview): string[] {
  return [...new Set(tables.flatMap(({ sheet }) => sheet ?? []))];
}

/** Whether people gave numbers, where leaving somebody out of a list may mean turning them down. */
export function hasRatings({ tables }: Preview): boolean {
  return tables.some(({ kind }) => ['ratings', 'matrices', 'form', 'bare'].includes(kind));
}
