type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** Bytes 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some versions of Node decode both alike. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The text of a file however it was saved, with `\n` line ends. `windows-1252` is a guess that callers warn of. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const wide = utf16Order(buffer);
  const { text, encoding } = wide ? { text: decodeUtf16(buffer, wide), encoding: wide } : decodeNarrow(buffer);
  return { text: text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r+/g, lineEnds), encoding };
}

/** `\r\r\n`, which a second conversion to CRLF leaves, is one line end. */
const lineEnds = (run: string): string => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length));

/** By the byte-order mark or, without one, by the side on which ASCII characters have their zero. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 2048);
  let [first, second] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) first++;
    if (bytes[2 * pair + 1] === 0) second++;
  }
  if (Math.abs(first - second) * 8 <= pairs) return undefined;
  return second > first ? 'utf-16le' : 'utf-16be';
}

function decodeUtf16(bytes: Buffer, order: Encoding): string {
  const whole = bytes.subarray(0, bytes.length & ~1);
  const text = (order === 'utf-16be' ? Buffer.from(whole).swap16() : whole).toString('utf16le');
  // Half a character stays visible, unless it is the newline that a Unix tool appended.
  return whole.length === bytes.length || bytes.at(-1) === 0x0a ? text : `${text}\uFFFD`;
}

function decodeNarrow(bytes: Buffer): { text: string; encoding: Encoding } {
  const text = bytes.toString('utf8');
  if (!text.includes('\uFFFD') || Buffer.from(text).equals(bytes)) return { text, encoding: 'utf-8' };
  const latin1 = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  return {
    text: latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80)),
    encoding: 'windows-1252',
  };
}
