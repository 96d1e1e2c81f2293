import { isRoot } from './accounts.ts';

/** A reporter that tells a contributor without root which tests did not run. */
export default class LeftOut {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    const isFiltered = modules.some(({ project }) => project.globalConfig.testNamePattern);
    if (isRoot || isFiltered || skipped.length === 0) return;
    console.log(`\nWithout root, no account or sudoers file was changed. That left out ${skipped.length} tests:`);
    for (const test of skipped) console.log(`  ${test.module.relativeModuleId} > ${test.fullName}`);
  }
}
