import { refuse } from '../../market/problems.js';

/** A template comes as UTF-8 in base64url, which is shorter in a link than percent signs are. */
export function lettersOf({ searchParams }: URL): { name: 'letters' | 'candid-letters'; template?: string } {
  const [candid, template] = [searchParams.get('candid') ?? 'false', searchParams.get('template')];
  if (candid !== 'true' && candid !== 'false') refuse('candid', 'Give true or false.');
  if (template !== null && !/^[\w-]*$/.test(template)) refuse('template', 'Give the template in base64url.');
  return {
    name: candid === 'true' ? 'candid-letters' : 'letters',
    template: template === null ? undefined : Buffer.from(template, 'base64url').toString(),
  };
}
