/** The browser has its own decoders, for all but UTF-32. */
function encodingExists(encoding: string): boolean {
  try {
    new TextDecoder(encoding);
    return true;
  } catch {
    return false;
  }
}

function decode(bytes: Uint8Array, encoding: string): string {
  const text = new TextDecoder(encoding).decode(bytes);
  // The browser passes on the five bytes that Windows-1252 leaves unused, where iconv-lite marks them.
  return encoding === 'windows-1252' ? text.replace(/[\x80-\x9f]/g, '\ufffd') : text;
}

export default { encodingExists, decode };
