// One line an operation, under the name that steps use, which is also its folder's.

export { default as edit } from './edit/index.ts';
export { default as file } from './file/index.ts';
export { default as find } from './find/index.ts';
export { default as stat } from './stat/index.ts';
export { default as unarchive } from './unarchive/index.ts';
