// One line an operation, under the name that steps use, which is also its folder's.
export { default as file } from './file/index.ts';
