import { userInfo } from 'node:os';

/** The account as the system has it. In a container it may have no entry. */
export function account(): { username: string; homedir: string } {
  try {
    return userInfo();
  } catch {
    return { username: process.env.USER ?? 'root', homedir: '/' };
  }
}
