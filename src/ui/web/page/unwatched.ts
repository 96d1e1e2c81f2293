// Takes the place of `node:vm` in the page, which checks inputs' patterns too. A browser has its own way with a slow script.

export const createContext = (): object => ({});

class UnwatchedScript {
  runInContext({ work }: { work(): unknown }): unknown {
    return work();
  }
}

export { UnwatchedScript as Script };
