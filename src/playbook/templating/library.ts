import { libraryOf } from '../../jinja/filters/index.ts';
import { TEST_SIGNATURES, testTable } from '../../jinja/library/tests.ts';
import { PLAY_TESTS } from './tests.ts';

/** The filters and tests of a playbook. Those that no scenario needs are here, so that its bundle does not carry them. */
export const PLAY_LIBRARY = libraryOf(testTable({ ...TEST_SIGNATURES, ...PLAY_TESTS }), {});
