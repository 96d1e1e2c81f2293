// The test lab's files are named .ts but have no annotations, so Node can load them as they are.
export const load = (url, context, next) => next(url, url.endsWith('.ts') ? { ...context, format: 'module' } : context);
