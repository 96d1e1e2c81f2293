/** Characters that end a line or a comment, steer a terminal, or make text read differently from how it runs. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffd]/gu;

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that is safe in a comment and on a terminal. */
export const visible = (text: string): string =>
  text.replace(INVISIBLE, (character) => (character === '\n' ? '\\n' : character.split('').map(escapeUnit).join('')));

/** JSON on one line, which is also JavaScript that shows all it holds. */
export const visibleJson = (value: unknown): string => visible(JSON.stringify(value));

/** JSON with a line for each field, and for each item of a field that is a list. */
export function manifestLines(manifest: object): string[] {
  const field = ([key, value]: [string, unknown]): string =>
    Array.isArray(value) && value.length > 0
      ? `  "${key}": [\n${value.map((item) => `    ${visibleJson(item)}`).join(',\n')}\n  ]`
      : `  "${key}": ${visibleJson(value)}`;
  const fields = Object.entries(manifest).filter(([, value]) => value !== undefined);
  return ['{', ...fields.map(field).join(',\n').split('\n'), '}'];
}
