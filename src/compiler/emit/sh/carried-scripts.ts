import facts from '#host/facts/gather.sh';
import holdLock from '#host/jobs/hold-lock.sh';
import pathExists from '#host/jobs/path-exists.sh';
import probe from '#host/jobs/probe.sh';
import startLock from '#host/jobs/start-lock.sh';
import stop from '#host/jobs/stop.sh';
import sudoProgram from '#host/jobs/sudo-program.sh';
import preflight from '#host/preflight/look.sh';
import applied from '#host/records/applied.sh';
import notified from '#host/records/notified.sh';
import recorder from '#host/records/recorder.sh';
import recordRequests from '#host/records/requests.sh';
import takeFields from '#host/records/take-fields.sh';
import become from '#host/session/become.sh';
import loop from '#host/session/bootstrap.sh';
import greet from '#host/session/greet.sh';
import load from '#host/session/load.sh';
import loadOnTerminal from '#host/session/load-on-terminal.sh';
import session from '#host/session/main.sh';
import onPipes from '#host/session/on-pipes.sh';
import addKey from '../../../../templates/operator/add-key.sh';
import askpass from '../../../../templates/operator/askpass.sh';
import cancelAllocation from '../../../../templates/operator/cancel-allocation.sh';
import channel from '../../../../templates/operator/channel.sh';
import closeConnections from '../../../../templates/operator/close-connections.sh';
import holdFifo from '../../../../templates/operator/hold-fifo.sh';
import httpRequest from '../../../../templates/operator/http-request.sh';
import sshMaster from '../../../../templates/operator/ssh-master.sh';
import { TRANSFER_SCRIPTS } from './transfer-scripts.ts';

/** The code that a shell bundle gives to other shells, by the name of the variable that holds each. */
const SCRIPTS: Record<string, string> = {
  _code_loop: loop,
  _code_on_pipes: onPipes,
  _code_greet: greet,
  _code_become: become,
  _code_load: load,
  _code_load_on_terminal: loadOnTerminal,
  _code_session: session,
  _code_stop: stop,
  _code_sudo_program: sudoProgram,
  _code_start_lock: startLock,
  _code_hold_lock: holdLock,
  _code_path_exists: pathExists,
  _code_probe: probe,
  _code_facts: facts,
  _code_preflight: preflight,
  _code_applied: applied,
  _code_notified: notified,
  _code_recorder: recorder,
  _code_record_requests: recordRequests,
  _code_take_fields: takeFields,
  _code_channel: channel,
  _code_askpass: askpass,
  _code_add_key: addKey,
  _code_hold_fifo: holdFifo,
  _code_cancel_allocation: cancelAllocation,
  _code_ssh_master: sshMaster,
  _code_close_connections: closeConnections,
  _code_http_request: httpRequest,
  ...TRANSFER_SCRIPTS,
};

/** The assignments of those that the code names. */
export function carriedScripts(code: string): string {
  const used = Object.entries(SCRIPTS).filter(([name]) => new RegExp(`\\b${name}\\b`).test(code));
  return used.map(([name, text]) => `${name}='${text.replaceAll("'", "'\\''")}'\n`).join('\n');
}
