import type { Program } from './index.ts';
import { runsOnHost, stepsIn } from './walk.ts';

/** Whether a preflight has anything to look at. Otherwise a bundle does not carry it. */
export const hasPreflight = ({ requires, facts, entries }: Program): boolean =>
  (requires ?? facts) !== undefined || stepsIn(...entries).some(({ hosts, body }) => hosts ?? runsOnHost(body));

/** Whether every run begins with it, unless `--no-preflight` is given. */
export const beginsWithPreflight = ({ site, requires }: Program): boolean => (site ?? requires) !== undefined;
