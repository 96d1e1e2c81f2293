const SECRET_NAME = /password|passwd|passphrase|secret(?!_env)|(?:token|api[_-]?key|(?:^|[_-])pass|authorization)$/i;

/** Whether a variable or a field is named like one that holds a secret. */
export const isSecretName = (name: string): boolean => SECRET_NAME.test(name);
