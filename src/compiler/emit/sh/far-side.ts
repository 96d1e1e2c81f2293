import { ENTER_DASH, IN_DASH, LEAVE_DASH } from '../../../runtime/far-side/dash.ts';
import { HOLD_LOCK } from '../../../runtime/far-side/lock.ts';
import { BOOTSTRAP, CHOOSE_SHELL, LOOP, PRELUDE, RELAY, STASH } from '../../../runtime/far-side/shell.ts';
import { STOP_TREE } from '../../../runtime/far-side/stop.ts';
import { readPackageFile } from '../../package.ts';
import { TRANSFER_SCRIPTS } from './transfer-scripts.ts';

/** One of the scripts that run in another shell, without its comments and empty lines. */
export const farScript = (name: string): string =>
  readPackageFile(`templates/far-side/${name}.sh`)
    .replace(/^ *(#.*)?\n/gm, '')
    .trimEnd();

const lines = (...parts: string[]): string => parts.map((part) => part.trim()).join('\n');

/** Reads code up to a line that holds the mark, and runs it. Only bash can read its `_scc_size` bytes in one go. */
const RECEIVER = `_scc_y=; case $BASH_VERSION in [5-9].*) LC_ALL=C read -r -N "$_scc_size" _scc_y ;; esac; while IFS= read -r _scc_x || exit; [ "$_scc_x" != "$_scc_edge" ]; do _scc_y=$_scc_y$_scc_x$_scc_n; done; eval "$_scc_y"`;

const ON_TERMINAL = `_scc_say() { :; }; _scc_home=$HOME _scc_dir= _scc_log=; ${CHOOSE_SHELL}
trap _scc_tidy EXIT; trap exit USR1; _scc_save "$1" 2>/dev/null; _scc_shell=\${_scc_shell:-$_scc_sh}; (_scc_start)`;

/** By the name of the variable that holds each. Most are the Node runtime's own, so that there is one copy. */
const SCRIPTS: Record<string, () => string> = {
  _loop: () => LOOP,
  _bootstrap: () => BOOTSTRAP,
  _far_carrier: () => farScript('carrier'),
  _far_receiver: () => RECEIVER,
  _far_launch: () => lines(RELAY, CHOOSE_SHELL, `_scc_loop='${LOOP}'`, farScript('launch')),
  _far_prelude: () => lines(farScript('program'), farScript('job'), PRELUDE),
  _far_enter_dash: () => ENTER_DASH,
  _far_in_dash: () => IN_DASH,
  _far_leave_dash: () => LEAVE_DASH,
  _far_stop: () => STOP_TREE,
  _far_become: () => farScript('become').replaceAll('\n', ' '),
  _far_sudo_call: () => farScript('sudo-call'),
  _far_terminal: () => lines(STASH, farScript('program'), ON_TERMINAL),
  _far_askpass: () => farScript('askpass'),
  _far_master: () => farScript('master'),
  _far_sweep: () => farScript('sweep'),
  _far_lock: () => HOLD_LOCK,
  ...TRANSFER_SCRIPTS,
  _far_request: () => farScript('request'),
};

/** The assignments of those that the code reads. */
export function farSideFor(code: string): string {
  const used = Object.entries(SCRIPTS).filter(([name]) => new RegExp(`\\$\\{?${name}\\b`).test(code));
  return used.map(([name, text]) => `${name}='${text().replaceAll("'", "'\\''")}'\n`).join('\n');
}
