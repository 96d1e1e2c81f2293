import { nearest } from '../../values/nearest.ts';
import { isSecretName } from '../../values/secrets/secret-name.ts';

/** A misspelling of one of these is a likely reason for its line to be shown. */
const SECRET_KEYS = ['password', 'passphrase', 'sudo_password'];
/** A name and what assigns to it, in TOML, YAML, JSON, INI or a command. */
const ASSIGNMENT = /(?<![\w-])([\w-]+)["']?[ \t]*[=:][ \t]*/g;
/** Not a secret itself: a reference to one, a switch, or the start of a table or block. */
const NO_LITERAL =
  /^(?:["']?(?:\{[\w:-]+\}|\$\{\{.*\}\}|\$\{?\w+\}?)["']?|true|false|[|>][+-]?|\{(?: .*|\w+ ?[=:] .*|\})?|\[|["']*)$/;
const QUOTED = /^(?:""".*?"""|'''.*?'''|"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')(?=$|[\s,}\]]|["']\s*$)/;

/** A source line with its literal secrets starred out, at the same length so that columns still hold. */
export function hideSecrets(line: string): string {
  const firstWord = line.search(/\w/);
  const declaresSecret = /secret["']? ?[=:] ?(?:true|yes)/.test(line);
  let shown = '';
  for (const match of line.matchAll(ASSIGNMENT)) {
    const name = match[1] ?? '';
    const isSecret = isSecretName(name) || nearest(name, SECRET_KEYS) || (declaresSecret && name === 'default');
    if (match.index < shown.length || !isSecret) continue;
    const start = match.index + match[0].length;
    // `{password:x}` and `{token}` are placeholders; `{env:TOKEN}` never gets here.
    if (line[match.index - 1] === '{' && match[0] === `${name}:`) continue;
    const value = valueAt(line.slice(start), match[0], match.index === firstWord);
    if (NO_LITERAL.test(value)) continue;
    const quote = /^(["']).*\1$/.exec(value)?.[1] ?? '';
    shown += line.slice(shown.length, start) + quote + '*'.repeat(value.length - 2 * quote.length) + quote;
  }
  return (shown + line.slice(shown.length)).replace(
    /(:\/\/[^\s/:@]+:)([^\s/@{}]+)@/g,
    (_, user: string, password: string) => `${user}${'*'.repeat(password.length)}@`,
  );
}

/** A value whose quoting is broken, the likely subject of the message, is hidden to the end of the line. */
function valueAt(rest: string, assignment: string, startsLine: boolean): string {
  const quoted = QUOTED.exec(rest)?.[0];
  if (quoted) return quoted;
  const isShellOrIni = /\w=$/.test(assignment);
  if (/^["'\u2018\u201c]/.test(rest) || (startsLine && !isShellOrIni)) return rest.trimEnd();
  const bare = isShellOrIni ? /^(?:\$\{\{.*?\}\}|\S+?(?=["',]*(?:\s|$)))?/ : /^(?:\$?\{.*?\}+|[^,}]*)/;
  return bare.exec(rest)?.[0].trimEnd() ?? '';
}
