/** Characters that end a line or a comment, steer a terminal, or make text read differently from how it runs. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffd]/gu;

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that is safe in a comment and on a terminal. */
export const visible = (text: string): string =>
  text.replace(INVISIBLE, (character) => (character === '\n' ? '\\n' : character.split('').map(escapeUnit).join('')));

/** JSON on one line, which is also JavaScript that shows all it holds. */
export const visibleJson = (value: unknown): string => visible(JSON.stringify(value));
