import type { UploadAction } from '../../../../program/index.ts';
import { quote } from '../words.ts';
import type { Emit } from './emit.ts';
import { fileOptionWords, sourceWords } from './file-words.ts';
import { withValidation } from './validate.ts';

export const emit: Emit<UploadAction> = (action, code) => {
  const { source, destination, embed, exclude = [] } = action;
  const place = sourceWords(source, code);
  const words = [...place, quote(`${embed ?? ''}`), code.text(destination), ...fileOptionWords(action, code)];
  const call = action.delete ? 'with_option _deletes upload_and_delete upload_files' : 'upload_files';
  code.run(withValidation(call, action.validate, code), ...words, ...exclude.map((pattern) => code.text(pattern)));
};
