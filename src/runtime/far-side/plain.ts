const NAME = String.raw`\$\w|\$\{[A-Za-z_]\w*\}`;
const PIECE = String.raw`[\w@%+=:,./*~-]|${NAME}|'[ -&(-~]*'|"(?:[ !#%-[\]-_a-~]|${NAME})*"`;
const COMMAND = new RegExp(`^[a-z/.][\\w./-]*(?: +(?:${PIECE})+)*$`);
const KEYWORD = /^(if|then|el(se|if)|fi|do|done|case|esac|while|until|for|in|function|select|time|coproc)( |$)/;
const LONGEST = 1000;

/**
 * One command of ordinary words, which no shell can fail to parse. It needs no `eval`, so the step's subshell becomes the
 * program instead of forking it.
 */
export const isPlain = (code: string): boolean => code.length <= LONGEST && COMMAND.test(code) && !KEYWORD.test(code);
