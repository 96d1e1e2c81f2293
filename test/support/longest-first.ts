import { BaseSequencer } from 'vitest/node';

const LONGEST =
  /\/test\/(bundle\/package|examples\/|transfer\/|resume\/kill|operations\/laws|state\/interrupted|shell-target\/(remote-steps|portability))/;

/** In a new clone vitest knows no durations, and a long file that starts last would run alone. */
export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => LONGEST.test(moduleId);
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}
