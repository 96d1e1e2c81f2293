import { homedir } from 'node:os';

export const expandHome = (path: string): string => path.replace(/^~(?=\/)/, homedir);
