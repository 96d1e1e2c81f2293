import type { FetchAction } from '../../../../program/index.ts';
import type { Emit } from './emit.ts';
import { fileOptionWords } from './file-words.ts';

export const emit: Emit<FetchAction> = (action, code) => {
  const { source, destination, exclude = [] } = action;
  const words = [code.text(source), code.text(destination), ...fileOptionWords(action, code)];
  code.run('fetch_files', ...words, ...exclude.map((pattern) => code.text(pattern)));
};
