import { LIMITS, overLimit } from '../limits.js';
import { refuse } from '../problems.js';

export interface JsonFile {
  readonly name: string;
  /** UTF-8. */
  readonly bytes: Buffer;
}

export interface JsonSource extends JsonFile {
  readonly value: unknown;
}

const [QUOTE, BACKSLASH, COMMA, OPEN, CLOSE] = Buffer.from('"\\,{}');
/** The bit that tells a brace from a square bracket. */
const BRACE = 0x20;

/** JSON.parse builds whatever it is given, so the shape is measured first. */
function checkShape(name: string, bytes: Buffer): void {
  const { nesting, jsonContainers } = LIMITS;
  let [depth, containers, values] = [0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      while (++at < bytes.length && bytes[at] !== QUOTE) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === COMMA) values++;
    else if ((byte | BRACE) === CLOSE) depth--;
    else if ((byte | BRACE) === OPEN) {
      if (++depth > nesting) refuse(name, overLimit(nesting, 'levels of nesting'));
      if (++containers > jsonContainers) refuse(name, overLimit(jsonContainers, 'objects and arrays'));
    }
  }
  if (values > LIMITS.jsonValues) refuse(name, overLimit(LIMITS.jsonValues, 'values'));
}

/** JSON starts with a bracket, perhaps after a comment. A table's title might too, so its file name decides. */
export function looksLikeJson(name: string, bytes: Buffer): boolean {
  const head = bytes.toString('utf8', 0, 4096).trimStart();
  if (/\.json(\.gz)?$/i.test(name) && /^([[{/]|$)/.test(head)) return true;
  return /^(\{\s*["'}]|\[\s*([[\]"]|\{\s*"))/.test(head);
}

async function refuseSyntax(name: string, text: string): Promise<never> {
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  visit(
    text,
    {
      onError(code, offset, _length, line, column) {
        const words = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        let cause = words.toLowerCase();
        if (offset >= text.length) cause = 'the file ends too soon';
        else if (text[offset] === "'") cause = 'text needs double quotes';
        else if (text[offset] === '/') cause = 'comments are not allowed';
        else if (/^,\s*[\]}]/.test(text.slice(text.lastIndexOf(',', offset), offset + 1))) {
          cause = 'there is a comma after the last item';
        }
        refuse(`${name}, line ${line + 1}, column ${column + 1}`, `This is not valid JSON: ${cause}.`);
      },
    },
    { disallowComments: true },
  );
  return refuse(name, 'This is not valid JSON.');
}

export async function parseJson({ name, bytes }: JsonFile): Promise<JsonSource> {
  checkShape(name, bytes);
  try {
    return { name, bytes, value: JSON.parse(bytes.toString()) };
  } catch {
    return refuseSyntax(name, bytes.toString());
  }
}
