import type { LocalPath, Step } from './index.ts';
import { traitsOf } from './traits.ts';

/** The local file that a step uploads or runs. */
export const sourceOf = ({ body }: Step): LocalPath | undefined => traitsOf(body).readsFile;
