import type { PlayModule } from '../definition.ts';
import { shownText } from './shown.ts';

export const fail: PlayModule = {
  isLocal: true,
  options: { msg: { type: 'raw', default: 'Failed as requested from task' } },
  run: async (options, { values }) => ({ failed: true, msg: shownText(options.all.get('msg') ?? null, values) }),
};
