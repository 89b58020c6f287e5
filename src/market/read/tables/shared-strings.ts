/** Text in a workbook that stands for itself: no entity, no escape such as _x000D_, and more than white space. */
export const isPlainText = (xml: string): boolean => /\S/.test(xml) && !/[<&]|_x/.test(xml);

/** A workbook's shared strings: each one's text if that is plain, and else the XML inside its `si`. */
export type SharedStrings = readonly (string | { readonly xml: string })[];

const OPENING = /^\ufeff?(?:<\?xml[^<>]*>)?\s*<sst(?: [^<>]*)?(?<!\/)>/;
const ITEM = /\s*<si>(?:<t(?: xml:space="preserve")?>([^<]*)<\/t>|([^]*?))<\/si>/y;

/** None, if they are written in an unusual way. A sheet that uses them is then left whole. */
export function sharedStringsIn(part: Buffer | undefined): SharedStrings {
  const xml = part?.toString() ?? '';
  const strings: SharedStrings[number][] = [];
  let end = OPENING.exec(xml)?.[0].length;
  if (end === undefined) return [];
  ITEM.lastIndex = end;
  for (let item = ITEM.exec(xml); item; item = ITEM.exec(xml)) {
    const [text, rich]: (string | undefined)[] = [item[1], item[2]];
    strings.push(text !== undefined && isPlainText(text) ? text : { xml: rich ?? `<t>${text}</t>` });
    end = ITEM.lastIndex;
  }
  return xml.slice(end).trim() === '</sst>' && !xml.includes('<!') ? strings : [];
}
