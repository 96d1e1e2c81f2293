// A command's `ready`, `broken` and `log`.

import type { CommandAction, Probe } from '../../../../program/index.ts';
import { USUAL_INTERVAL_MS } from '../../../../program/probe.ts';
import type { Code } from '../expressions/code.ts';
import { regexWord } from '../expressions/regex.ts';
import { quote } from '../words.ts';

/** Gives the function that fills in their values. */
export function defineWatching({ ready, broken, log }: CommandAction, { script, name, at }: Code): string {
  const write = (code: Code): void => {
    if (ready) {
      code.line(`keep_running ${ready.lastsForRun ? 'run' : 'list'}${ready.orDone ? ' or_done' : ''}`);
      emitProbe('ready', ready, code);
    }
    if (broken) emitProbe('broken', broken, code);
    if (log) code.line(`log_to ${code.text(log)}`);
  };
  return script.define(`${name}_watching`, '', write, at);
}

function emitProbe(option: 'ready' | 'broken', probe: Probe, code: Code): void {
  const { port, host, url, headers = [], body, output, count, file, delay, interval, times, answerWithin } = probe;
  code.line(`start_probe ${USUAL_INTERVAL_MS[option]}`);
  for (const [field, expr] of Object.entries({ port, count, delay, interval, times, answer_within: answerWithin }))
    if (expr) code.run('probe_number', field, code.value(expr));
  if (host) code.run('probe_hosts', code.value(host));
  if (url) {
    const lines = headers.map(({ name, value }) => quote(`${name}: `) + code.text(value));
    code.run('probe_url', code.text(url), ...lines);
  }
  if (body) code.line(`probe_body ${code.text(body)}`);
  if (output) {
    const words = [quote(`/${output.pattern}/`), regexWord(output.pattern, output.flags, code)];
    code.line(['probe_lines', ...words, ...(file ? [code.text(file)] : [])].join(' '));
    if (!file) code.line(`_${option}_reads_output=1`);
  } else code.line('probe_on_host');
  code.line(`_${option}_probe=$_probe`);
}
