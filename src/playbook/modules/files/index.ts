import type { PlayModule } from '../definition.ts';
import { takingTurns } from '../turns.ts';
import { assemble } from './assemble.ts';
import { blockinfile } from './blockinfile.ts';
import { copy } from './copy.ts';
import { fetch } from './fetch.ts';
import { file } from './file.ts';
import { find } from './find.ts';
import { getUrl } from './get_url.ts';
import { iniFile } from './ini_file.ts';
import { lineinfile } from './lineinfile.ts';
import { replace } from './replace.ts';
import { slurp } from './slurp.ts';
import { stat } from './stat.ts';
import { synchronize } from './synchronize.ts';
import { tempfile } from './tempfile.ts';
import { template } from './template.ts';
import { unarchive } from './unarchive.ts';
import { uri } from './uri.ts';

export const FILE_MODULES: Record<string, PlayModule> = {
  assemble,
  blockinfile: takingTurns(blockinfile),
  copy,
  fetch,
  file,
  find,
  get_url: getUrl,
  ini_file: takingTurns(iniFile),
  lineinfile: takingTurns(lineinfile),
  replace: takingTurns(replace),
  slurp,
  stat,
  synchronize,
  tempfile,
  template,
  unarchive,
  uri,
};
