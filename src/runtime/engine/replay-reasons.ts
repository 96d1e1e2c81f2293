/** The `reason` of a step that a resumed run does not perform. The views tell finished work from skipped work by it. */
export const DONE_EARLIER = 'done in the earlier run';
export const BYPASSED = 'the run resumes after it';
