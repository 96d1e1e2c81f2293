import { libraryOf } from '../../jinja/filters/index.ts';
import { TEST_SIGNATURES, testTable } from '../../jinja/library/tests.ts';
import { CHANCE_FILTERS } from './filters/chance.ts';
import { DATA_FILTERS } from './filters/data.ts';
import { HASH_FILTERS } from './filters/hashes.ts';
import { LAYOUT_FILTERS } from './filters/layout.ts';
import { OPTIONAL_FILTERS } from './filters/optional.ts';
import { PATH_FILTERS } from './filters/paths.ts';
import { TIME_FILTERS } from './filters/times.ts';
import { PLAY_TESTS } from './tests.ts';

/** The filters and tests of a playbook. Those that no scenario needs are here, so that its bundle does not carry them. */
export const PLAY_LIBRARY = libraryOf(testTable({ ...TEST_SIGNATURES, ...PLAY_TESTS }), {
  ...CHANCE_FILTERS,
  ...DATA_FILTERS,
  ...HASH_FILTERS,
  ...LAYOUT_FILTERS,
  ...OPTIONAL_FILTERS,
  ...PATH_FILTERS,
  ...TIME_FILTERS,
});
