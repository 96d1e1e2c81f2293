import type { UploadAction } from '../../../../program/index.ts';
import { quote } from '../words.ts';
import type { Emit } from './emit.ts';
import { fileOptionWords, sourceWords } from './file-words.ts';

export const emit: Emit<UploadAction> = (action, code) => {
  const { source, destination, embed, exclude = [] } = action;
  const place = sourceWords(source, code);
  const words = [...place, quote(`${embed ?? ''}`), code.text(destination), ...fileOptionWords(action, code)];
  code.run('upload_files', ...words, ...exclude.map((pattern) => code.text(pattern)));
};
