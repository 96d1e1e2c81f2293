/** When the parser's complaint and the line both match, the usual slip behind them. */
type SyntaxHint = [complaint: RegExp, line: RegExp, help: string];

const ANY = /^/;
/** Enough of a line to recognise a slip in. */
const LOOKED_AT = 500;

export const QUOTE_IT = 'put the whole value in quotes';

const FENCE = /^\s*(?:```|~~~)/;
const CURLY_QUOTES = /[=:,[]\s*[\u2018\u2019\u201c-\u201e]|^[^"']*["'][^"']*[\u2018\u2019\u201c\u201d]\s*$/;

const PASTED: SyntaxHint[] = [
  [ANY, FENCE, 'this is the fence of a Markdown code block: remove it, at both ends'],
  [ANY, /^(?:<{7}|={7}|>{7})/, 'this is the mark of a merge conflict: resolve it'],
  [ANY, CURLY_QUOTES, `replace the curly quotes with straight ones: " or '`],
  [ANY, /[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/, 'this line holds an invisible or no-break space: retype its spaces'],
];

const windowsPath = (complaint: RegExp): SyntaxHint[] => [
  [complaint, /"(?:[A-Za-z]:|\.\.?)\\/, `in "..." a backslash starts an escape: write the path as 'C:\\dir' or with /`],
  [complaint, /\\/, `in "..." a backslash starts an escape: double it, or use single quotes`],
];

const TOML: SyntaxHint[] = [
  ...PASTED,
  ...windowsPath(/escape|code point/i),
  [/Leading zeros/, ANY, 'put it in quotes, as in mode = "0644"'],
  [/Unterminated string|Control char/, ANY, `close the quote; text of several lines goes between ''' and '''`],
  [ANY, /^\s*(?:- )?[\w-]+:(?:\s|$)/, 'TOML writes key = value; a YAML file must be named .yaml or .yml'],
  [ANY, /^\s*(?:\/\/|;)/, 'a comment starts with #'],
  [ANY, /=\s*(?:True|False|TRUE|FALSE|yes|no)\s*$/, 'write true or false'],
  [ANY, /^[^=]*=\s*(?:\{[\w:-]+\}|[^\s"'[{])/, 'text needs quotes, as in key = "value"'],
  [/newline/, /=\s*".*".*"/, `a " inside "..." ends the text: write \\", or put the value in single quotes`],
  [/comma|Unterminated/, ANY, 'look for a missing comma or closing bracket, here or on the line above'],
];

const YAML: SyntaxHint[] = [
  [ANY, /^\s*=> *[\w-]+\s*$/, 'under `sub:`, write `receive: name` to take what the operation returns'],
  [/TAB_AS_INDENT/, ANY, 'indent with spaces'],
  [ANY, /^ *\t/, 'indent with spaces'],
  ...PASTED,
  ...windowsPath(/BAD_DQ_ESCAPE/),
  [/closing .?quote/, ANY, 'close the quote'],
  [ANY, /^\s*(?:\[\[?[\w.-]+\]\]?\s*$|[\w-]+ = )/, 'YAML writes key: value; a TOML file must be named .toml'],
  [ANY, /(?:: |- )\s*\{(?:[\w:-]+\}|\{)/, `a value that starts with { is a table to YAML: ${QUOTE_IT}`],
  [ANY, /[:-] \s*[{[].*[^\s"',[{:]\s*\$?\{[\w{]/, `inside { } or [ ] a brace ends the value: ${QUOTE_IT}`],
  [ANY, /[:-] \s*[{[].*\$\{/, `inside { } or [ ] a brace ends the value: ${QUOTE_IT}`],
  [/BLOCK_AS_IMPLICIT_KEY/, /: .*:(?: |$)/, `a colon and a space inside a value start a table: ${QUOTE_IT}`],
  [/UNEXPECTED_TOKEN/, /: \s*["'[].*["'\]]\s*[^\s,}\]]/, `YAML ends the value at its closing mark: ${QUOTE_IT}`],
  [/BAD_SCALAR_START|BAD_ALIAS|TAG_RESOLVE/, ANY, QUOTE_IT],
  [/Flow (?:map|seq)/, ANY, 'look for a missing comma or closing bracket, here or on the line above'],
  [/INDENT|IMPLICIT_KEY|MISSING_CHAR/, ANY, 'line up the keys of one table, and write a colon and a space after each'],
];

const hintFrom =
  (hints: SyntaxHint[]) =>
  (complaint: string, line: string): string | undefined =>
    hints.find((hint) => hint[0].test(complaint) && hint[1].test(line.slice(0, LOOKED_AT)))?.[2];

export const tomlHint = hintFrom(TOML);
export const yamlHint = hintFrom(YAML);

/** A parser's sentence as part of ours. The source text that some quote is cut, since it may be a secret. */
export const asClause = (sentence: string): string =>
  sentence
    .replace(/(?::| in YAML (?:stream|document):|(?<=escape sequence)) [\s\S]*/, '')
    .replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase());
