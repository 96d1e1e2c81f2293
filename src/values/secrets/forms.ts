import { bytesOf } from '../bytes.ts';

/** The ways in which a secret turns up in output. */
export function secretForms(secret: string): string[] {
  const plain = secret.trim();
  if (!plain) return [];
  const lines = plain.split(/[\r\n]+/).map((line) => line.trim());
  const substantial = lines.filter((line) => line.length >= 4 && /[\p{L}\d]/u.test(line));
  return [plain, ...substantial, ...escapedForms(plain), ...base64Forms(plain), ...base64Forms(secret)];
}

function escapedForms(secret: string): string[] {
  const json = JSON.stringify(secret).slice(1, -1);
  // The round trip replaces half a surrogate pair, which the URL encoders refuse.
  const whole = Buffer.from(secret).toString();
  const hex = (character: string): string => character.charCodeAt(0).toString(16);
  const url = encodeURIComponent(whole);
  const strictUrl = url.replace(/[!'()*]/g, (character) => `%${hex(character).toUpperCase()}`);
  return [
    json,
    json.replace(/[^ -~]/g, (character) => `\\u${hex(character).padStart(4, '0')}`),
    secret.replaceAll("'", `'\\''`),
    secret.replaceAll("'", `'"'"'`),
    secret.replaceAll("'", "''"),
    secret.replace(/["$`\\]/g, '\\$&'),
    secret.replace(/[ !"$&'()*,;<>?[\\\]^`{|}]/g, '\\$&'),
    ...tracedForms(secret),
    ...markupForms(secret),
    url,
    strictUrl,
    // Jinja's `urlencode`, of a text and of a dict.
    strictUrl.replaceAll('%2F', '/'),
    strictUrl.replaceAll('%20', '+'),
    encodeURI(whole),
    // As the `http` action tidies a URL, in its path and in its query.
    whole.replaceAll('\\', '/').replace(/[^!-~]|["<>`{}]/gu, encodeURIComponent),
    whole.replace(/[^!-~]|["<>]/gu, encodeURIComponent).replaceAll("'", '%27'),
    new URLSearchParams({ '': whole }).toString().slice(1),
  ];
}

/** As it stands in an XML or HTML file. Programs differ in how they write the quotes. */
function markupForms(secret: string): string[] {
  const inText = secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return [
    inText,
    inText.replaceAll('"', '&#34;').replaceAll("'", '&#39;'),
    inText.replaceAll('"', '&quot;').replaceAll("'", '&apos;'),
    inText.replaceAll('"', '&quot;').replaceAll("'", '&#x27;'),
  ];
}

const ESCAPE_LETTERS = new Map(
  [..."\x07\b\t\n\v\f\r\x1b\\'"].map((character, index) => [character, "abtnvfrE\\'"[index]]),
);

/** As bash's `set -x` shows it: inside `$'…'`, in a UTF-8 locale and in the C locale, and as a pattern in `[[ ]]`. */
function tracedForms(secret: string): string[] {
  const escaped = (character: string): string =>
    `\\${ESCAPE_LETTERS.get(character) ?? character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return [
    secret.replace(/[^ -~\x80-\uffff]|['\\]/g, escaped),
    bytesOf(secret)
      .toString('latin1')
      .replace(/[^ -~]|['\\]/g, escaped),
    secret.replace(/./gsu, '\\$&'),
  ];
}

function base64Forms(secret: string): string[] {
  const encode = (text: string): string => bytesOf(text).toString('base64');
  const alone = [encode(secret), encode(`${secret}\n`)];
  // Inside longer data, as in `user:password`, these are the characters that the secret alone decides.
  const inside = [0, 1, 2].map((shift) =>
    encode(' '.repeat(shift) + secret).slice(
      Math.ceil((shift * 4) / 3),
      Math.floor(((shift + bytesOf(secret).length) * 4) / 3),
    ),
  );
  // base64 breaks its lines at 76 columns, and openssl at 64.
  const wrapped = alone.flatMap((text) => [...(text.match(/.{1,76}/g) ?? []), ...(text.match(/.{1,64}/g) ?? [])]);
  return [...alone, ...[...inside, ...wrapped].filter((part) => part.length >= 6)];
}
