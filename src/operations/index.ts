// One line an operation, under the name that steps use, which is also its folder's.

export { default as cron } from './cron/index.ts';
export { default as download } from './download/index.ts';
export { default as edit } from './edit/index.ts';
export { default as file } from './file/index.ts';
export { default as find } from './find/index.ts';
export { default as git } from './git/index.ts';
export { default as group } from './group/index.ts';
export { default as mount } from './mount/index.ts';
export { default as package } from './package/index.ts';
export { default as read } from './read/index.ts';
export { default as reboot } from './reboot/index.ts';
export { default as release } from './release/index.ts';
export { default as remote_copy } from './remote_copy/index.ts';
export { default as repository } from './repository/index.ts';
export { default as secret } from './secret/index.ts';
export { default as service } from './service/index.ts';
export { default as stat } from './stat/index.ts';
export { default as sysctl } from './sysctl/index.ts';
export { default as unarchive } from './unarchive/index.ts';
export { default as user } from './user/index.ts';
export { default as wait_for } from './wait_for/index.ts';
