import { RunError } from '../../../values/errors.ts';
import type { PlayModule } from '../definition.ts';
import { expandedOn } from './look.ts';
import { programOfCode, resultOfJob } from './words.ts';

export const raw: PlayModule = {
  options: { executable: { type: 'text' } },
  isFreeForm: true,
  runsCode: true,
  differs: 'It has no terminal, so lines end in LF and `stderr` is apart. It gets `environment`, and needs `sh`.',
  async run(options, host) {
    if (host.isCheck) return host.passOver();
    const code = options.text('_raw_params');
    if (!code) throw new RunError('`raw` needs a command');
    // A login's commands go to its own shell, and sudo's to sh.
    const ofLogin = host.sudo === undefined ? await expandedOn(host, '$SHELL') : '';
    const shell = options.text('executable') || (ofLogin.startsWith('/') ? ofLogin : '/bin/sh');
    return resultOfJob(await host.run(programOfCode(code, shell, host)));
  },
};
