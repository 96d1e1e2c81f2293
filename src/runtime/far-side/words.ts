/** Any text as one shell word on one line. The far side keeps a newline in `_scc_n`. */
export const literal = (text: string): string =>
  `'${text.replace(/['\n]/g, (found) => (found === "'" ? `'\\''` : `'"$_scc_n"'`))}'`;

/** bash refuses or ignores an assignment to these, which a program can still be given. */
const READ_ONLY_IN_BASH = /^(E?UID|PPID|GROUPS|SECONDS|SHELLOPTS|BASHOPTS|BASH_VERSINFO)$/;

export const isShellName = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name);

export const needsEnvCommand = (name: string): boolean => READ_ONLY_IN_BASH.test(name) || !isShellName(name);
