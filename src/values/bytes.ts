// Output that is not UTF-8 must survive a capture, so each stray byte is held as a lone surrogate, as Python does.
const STRAY_BASE = 0xdc00;
const STRAY = /([\udc80-\udcff])/u;
const CHARACTERS_OR_STRAY =
  /((?:[^\x80-\xff]|[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}){1,1024})|[\x80-\xff]/g;

/** Text that `bytesOf` turns back into the very same bytes. */
export function textOf(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes('\ufffd')) return text;
  return bytes
    .toString('latin1')
    .replace(CHARACTERS_OR_STRAY, (stray, characters?: string) =>
      characters ? Buffer.from(characters, 'latin1').toString() : String.fromCharCode(STRAY_BASE + stray.charCodeAt(0)),
    );
}

export function bytesOf(text: string): Buffer {
  if (!STRAY.test(text)) return Buffer.from(text);
  const pieces = text.split(STRAY);
  return Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BASE) : Buffer.from(piece))),
  );
}
