import { ranAsRoot, rootSteps } from '../harness/root-steps.mjs';
import { overSlowLink } from '../harness/round-trips.mjs';

const STEPS = 100;
/** Opening a session, entering sudo, and saying goodbye. */
const SET_UP = 10;

export default {
  work: `${STEPS} sudo steps, 50 ms link`,
  unit: 'round trips after login',
  bar: STEPS + SET_UP,
  aim: 10,
  rounds: 3,
  async setUp(bench) {
    const run = await overSlowLink(bench, rootSteps(STEPS));
    return { scc: async () => ranAsRoot(STEPS, await run()).roundTrips };
  },
};
