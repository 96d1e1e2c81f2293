// The package has types only for its index, which would bring its stream parser into bundles too.

declare module '@iarna/toml/parse-string.js' {
  export default function parse(text: string): import('./value.ts').Table;
}

declare module '@iarna/toml/stringify.js' {
  export default function stringify(table: import('./value.ts').Value): string;
}
