import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, PlayModule } from '../definition.ts';
import { momentText } from './times.ts';

export const pause: PlayModule = {
  options: {
    minutes: { type: 'float' },
    seconds: { type: 'float' },
    prompt: { type: 'text' },
    echo: { type: 'boolean', default: true },
  },
  runsOnce: true,
  differs: 'Ctrl-C stops the run, and does not offer to cut the pause short.',
  async run(options, host) {
    const began = new Date();
    const answer = await waitAsTold(options, host);
    const stopped = new Date();
    const seconds = (stopped.getTime() - began.getTime()) / 1000;
    const [length, unit] = options.all.has('seconds') ? [seconds, 'seconds'] : [seconds / 60, 'minutes'];
    return {
      changed: false,
      rc: 0,
      stderr: '',
      stdout: `Paused for ${length.toFixed(2).replace(/0$/, '')} ${unit}`,
      start: momentText(began),
      stop: momentText(stopped),
      delta: Math.floor(seconds),
      echo: options.flag('echo'),
      user_input: answer,
    };
  },
};

/** Gives what the operator typed. */
async function waitAsTold(options: ModuleOptions, host: ModuleHost): Promise<string> {
  const [minutes, seconds, prompt] = [options.number('minutes'), options.number('seconds'), options.text('prompt')];
  if (minutes !== undefined && seconds !== undefined) throw new RunError('give `minutes` or `seconds`, not both');
  if (minutes === undefined && seconds === undefined) {
    const answer = await host.ask(prompt ?? 'Press Enter to go on, or Ctrl-C to stop', !options.flag('echo'));
    if (answer === undefined) host.warn('there is no terminal, so `pause` does not wait for an answer');
    return answer ?? '';
  }
  const length = Math.max(1, Math.trunc(seconds ?? 0) + Math.trunc(minutes ?? 0) * 60);
  host.print(`Pausing for ${length} s${prompt ? `: ${prompt}` : ''}`);
  await sleep(length * 1000, undefined, { signal: host.signal });
  return '';
}
