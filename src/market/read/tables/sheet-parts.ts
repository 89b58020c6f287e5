/** What a workbook's XML says that read-excel-file passes over. */

import { columnOfLetters } from './table.js';

/** A merged cell that is several rows high. All count from 0. */
export interface Merge {
  readonly column: number;
  readonly first: number;
  readonly last: number;
}

export interface SheetPart {
  readonly isHidden: boolean;
  readonly xml: Buffer | undefined;
}

/** The attributes of each tag with a name, without their prefixes. */
function* tagsIn(xml: Buffer | undefined, name: string): Generator<Map<string, string>> {
  const pattern = new RegExp(`<(?:\\w{1,20}:)?${name}\\s(?:[^<>"]|"[^<"]{0,500}"){0,500}`, 'g');
  for (const [tag] of xml?.toString('latin1').matchAll(pattern) ?? []) {
    const attributes = tag.matchAll(/[\s:](\w+)=(?:"([^"]*)"|'([^']*)')/g);
    yield new Map(Array.from(attributes, ([, key, double, single]) => [key, double ?? single]));
  }
}

const relationsIn = (parts: ReadonlyMap<string, Buffer>): Map<string, string>[] => [
  ...tagsIn(parts.get('xl/_rels/workbook.xml.rels'), 'Relationship'),
];
const targetOf = (relation: Map<string, string>): string =>
  `xl/${relation.get('Target')?.replace(/^\/xl\//, '')}`;

export function sharedStringsPath(parts: ReadonlyMap<string, Buffer>): string {
  const relation = relationsIn(parts).findLast((each) => each.get('Type')?.endsWith('/sharedStrings'));
  return relation ? targetOf(relation) : 'xl/sharedStrings.xml';
}

/** The sheets, in the order of their tabs. */
export function sheetParts(parts: ReadonlyMap<string, Buffer>): SheetPart[] {
  const paths = new Map(relationsIn(parts).map((relation) => [relation.get('Id'), targetOf(relation)]));
  return Array.from(tagsIn(parts.get('xl/workbook.xml'), 'sheet'), (sheet) => ({
    isHidden: /hidden/i.test(sheet.get('state') ?? ''),
    xml: parts.get(paths.get(sheet.get('id')) ?? ''),
  }));
}

export function* mergesIn(xml: Buffer | undefined): Generator<Merge> {
  for (const tag of tagsIn(xml?.includes('mergeCell') ? xml : undefined, 'mergeCell')) {
    const [, letters, first, last] = /^([A-Z]{1,3})(\d+):[A-Z]+(\d+)$/.exec(tag.get('ref') ?? '') ?? [];
    if (first !== last) yield { column: columnOfLetters(letters), first: +first - 1, last: +last - 1 };
  }
}

const ERROR = /(<(?:\w{1,20}:)?c\s[^<>]{0,200}\bt=")e"/g;
const UNCALCULATED = /<c (r="\w+")(?: s="\d+")?(?: t="n")?><f\b[^<]*(?:<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/g;

/** An error such as #REF!, or a formula never worked out, would be an empty cell. As text, it is reported where it matters. */
export const withFaultsAsText = (xml: string): string =>
  xml
    .replace(ERROR, '$1str"')
    .replace(UNCALCULATED, '<c $1 t="str"><v>#FORMULA with no value. Open the workbook and save it.</v></c>');
