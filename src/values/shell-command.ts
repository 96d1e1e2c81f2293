// Which commands a host can start with less work than other shell code takes. Both targets ask this.

const NAME = String.raw`\$\w|\$\{[A-Za-z_]\w*\}`;
const PIECE = String.raw`[\w@%+=:,./*~-]|${NAME}|'[ -&(-~]*'|"(?:[ !#%-[\]-_a-~]|${NAME})*"`;
const COMMAND = new RegExp(`^[a-z/.][\\w./-]*(?: +(?:${PIECE})+)*$`);
const KEYWORD = /^(if|then|el(se|if)|fi|do|done|case|esac|while|until|for|in|function|select|time|coproc)( |$)/;
const LONGEST = 1000;

/** One command of ordinary words, so that its program can take the place of the step's subshell. */
export const isPlain = (code: string): boolean => code.length <= LONGEST && COMMAND.test(code) && !KEYWORD.test(code);

/** Those of bash and of dash, but for `echo`, `true` and `false`, which change nothing. */
const BUILT_IN =
  /^(\.|(un)?alias|[bf]g|bind|break|builtin|caller|cd|chdir|command|comp(gen|lete|opt)|continue|declare|dirs|disown|enable|eval|exec|exit|export|fc|getopts|hash|help|history|jobs|kill|let|local|logout|mapfile|popd|printf|pushd|pwd|read(array|only)?|return|(un)?set|shift|shopt|source|suspend|test|times|trap|type(set)?|ulimit|umask|wait)( |$)/;
/** Nothing is expanded but the variables that stand for holes. */
const FIXED = /^(?:[^'"$*~]|'[^']*'|"(?:[^"$]|\$\{__scc_\w+\})*")*$/;

/** A plain command that means the same to every shell, and that cannot change the one that runs it. */
export const isSimple = (code: string): boolean => isPlain(code) && FIXED.test(code) && !BUILT_IN.test(code);

export const isShellName = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name);
