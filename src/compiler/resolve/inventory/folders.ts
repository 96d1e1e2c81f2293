export { isFolder } from '../../../files/is-folder.ts';
