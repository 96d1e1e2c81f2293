import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.ts';

const LOGIN = join(ROOT, 'templates/sh/ssh/login.sh');
const getsPassword = (prompt) =>
  spawnSync('dash', ['-c', '. "$0"; asks_for_no_password "$1"; echo $?', LOGIN, prompt]).stdout.toString() === '1\n';

test("a host's password answers a prompt for it, whatever the names in that prompt, and no other", () => {
  const forPassword = ["ana@code1's password: ", '(ana@verify) Password: ', '(ana@code1) Password for ana@code1:'];
  const others = ['(ana@web) Enter PASSCODE: ', 'TOKEN: ', 'One time password: ', 'Enter pin:', 'NEW password: '];
  expect([...forPassword, ...others].filter(getsPassword)).toEqual(forPassword);
});
